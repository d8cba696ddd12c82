// @ts-check
// Turning the forms into a request.

import { chosenPanel, chosenTab, controlsIn, omitted, usedUploads } from "./controls.js";
import { control, find } from "./dom.js";
import { fileFields, uploadOf } from "./files.js";
import { Refusal } from "./refusal.js";
import { asShare, restOf, valueOf } from "./shares.js";
import { fieldsOf, lists, statementsOf } from "./statements.js";
import { typedFile, typedText, typedWeights } from "./typed.js";

/** @import { Question } from "./api.js" */

/** @returns {{command: string, question: Question}} power, as long as the chosen question is not complete */
export function request() {
  const tab = chosenTab().value;
  const own = ownFields(tab);
  for (const remark of chosenPanel().querySelectorAll("[data-unasked]")) remark.toggleAttribute("hidden", Boolean(own));
  const question = { ...voterFields(), ...behaviourFields(), ...ruleField(), ...publishingFields() };
  for (const list of lists.filter(isInUse)) Object.assign(question, fieldsOf(statementsOf(list)));
  question.index = [...document.querySelectorAll("[name=index]:checked")].map((box) => box.getAttribute("value") ?? "");
  question.samples = Number(control("samples").value);
  for (const name of omitted()) delete question[name];
  return { command: !own ? "power" : tab === "ballots" ? control("counted").value : tab, question: { ...question, ...own } };
}

/** @param {HTMLElement} element */
function isInUse(element) {
  return !element.closest(".field[hidden], [data-panel][hidden]");
}

/**
 * @param {string} tab
 * @returns {Question | undefined}
 */
function ownFields(tab) {
  switch (tab) {
    case "whatif":
      return statementsOf(find("#edits", HTMLElement)).length ? {} : undefined;
    case "sweep":
      return { vary: [`${control("varied").value}=${control("values").value.replace(/\s+/g, "")}`] };
    case "design":
      return designFields();
    case "ballots":
      return uploadOf("ballots") && plainFields("#reading-ballots");
    default:
      return {};
  }
}

/**
 * @param {string} field also the id of its control
 * @param {string} things that it counts
 * @returns {number} 0 if the field is blank
 */
function count(field, things) {
  const text = control(field).value.trim();
  if (!/^([1-9]\d{0,14})?$/.test(text)) throw new Refusal({ message: `"${text}" is no number of ${things}`, cure: "give a whole number, such as 100", field });
  return Number(text);
}

/** @returns {Question} */
function publishingFields() {
  const [title, source, size] = ["report-title", "report-source", "chart-size"].map((id) => control(id).value.trim());
  return { title, source, size, top: count("top", "voters") };
}

/** @returns {Question} */
function designFields() {
  return { "target": control("target").value, "index": [control("aim").value].filter(Boolean), "sum": count("sum", "seats"), "free-quota": control("free-quota").checked };
}

/**
 * @param {string} selector holds controls whose ids are their fields in the API
 * @returns {Question}
 */
function plainFields(selector) {
  return Object.fromEntries(controlsIn(selector).filter(isInUse).map((input) => {
    if (input.type === "textarea") return [input.id, input.value.split("\n").filter((line) => line.trim())];
    return [input.id, input.type === "checkbox" ? input.checked : input.value.trim()];
  }));
}

/** @returns {Question} */
function voterFields() {
  const family = control("family").value;
  const used = usedUploads().filter(({ role }) => role !== "network" || family === "file");
  const fields = { ...plainFields("#unlisted"), ...(used.length ? plainFields("#reading") : {}) };
  // Beside a file of voters, the table only shows what that holds.
  if (!uploadOf("voters") && !omitted().includes("voters")) {
    const weights = typedWeights();
    if (weights === undefined) used.push({ name: typedFile, role: "voters", base64: base64Of(new TextEncoder().encode(typedText())) });
    else fields.weights = weights;
  }
  if (family !== "none" && family !== "file") fields.network = family.split("$").join(family.includes("$") ? required("size") : "");
  return { ...fields, ...fileFields(used) };
}

/** @param {Uint8Array} bytes */
export function base64Of(bytes) {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/**
 * An empty field is a slip, for which the command would quietly take its default.
 * @param {string} id
 */
function required(id) {
  const text = control(id).value.trim();
  const field = control(id).closest(".field")?.getAttribute("data-for")?.split(" ")[0];
  if (!text && isInUse(control(id))) throw new Refusal({ message: "This needs a value", field });
  return text;
}

/** @param {string} id */
function share(id) {
  return asShare(required(id));
}

function behaviourFields() {
  const fields = plainFields("[data-for=system], [data-for=undelegated], [data-for=must-delegate]");
  if (isInUse(control("delegate"))) fields.delegate = control("uniform").checked ? "uniform" : share("delegate");
  if (valueOf(share("turnout")) !== 1) fields.abstain = restOf(share("turnout"));
  if (valueOf(share("lean")) !== 0.5) fields.lean = share("lean");
  return fields;
}

/** @returns {Question} */
function ruleField() {
  const kind = control("rule-kind").value;
  if (kind === "rule") return { rule: required("rule") };
  const quorum = control("quorum").disabled ? "quorum of total" : control("quorum").value.trim();
  if ((kind === "amount" && control("amount").value.includes(",")) || quorum.includes(",")) {
    throw new Refusal({ message: "A comma in a number can be read in two ways", cure: "write it as 400000 or 2.5", field: "rule" });
  }
  const needed = kind === "share" ? share("share") : "";
  // No share is more than all.
  const comparison = valueOf(needed) === 1 ? ">=" : control("comparison").value;
  if (comparison === ">" && !quorum && valueOf(needed) < 1) return { quota: needed };
  const tests = [needed ? `yes ${comparison} ${needed} of cast` : `yes >= ${required("amount")}`];
  // A plain number is a weight here, and no percentage.
  const isShare = Number.isNaN(Number(quorum)) && valueOf(asShare(quorum)) >= 0;
  if (quorum) tests.push(`${control("quorum-of").value} >= ${isShare ? `${asShare(quorum)} of total` : quorum}`);
  return { rule: tests.join(" and ") };
}
