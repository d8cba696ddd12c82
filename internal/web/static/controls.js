// @ts-check
// The form that describes a game.

import { find } from "./dom.js";
import { fileFields, uploads } from "./files.js";

export const form = find("#game", HTMLFormElement);
const family = find("#family", HTMLSelectElement);
const system = find("#system", HTMLSelectElement);
/** The server makes these from its table of inputs. The id of each is its field in the API. */
const readingControls = /** @type {NodeListOf<HTMLInputElement>} */ (form.querySelectorAll("#reading :is(input, select, textarea)"));

/** @param {string} id */
export function control(id) {
  return /** @type {HTMLInputElement} */ (find(`#${id}`, HTMLElement));
}

/**
 * @param {string} name of a field of the API
 * @returns {HTMLElement | null}
 */
export function fieldFor(name) {
  const inFile = name === "network" ? family.value === "file" : name === "voters" && uploads.length > 0;
  return form.querySelector(`[data-for~="${CSS.escape(inFile ? "files" : name)}"]`);
}

/** Choices made for one file rarely suit the next. */
export function resetReading() {
  for (const input of readingControls) {
    if (input.type === "checkbox") input.checked = false;
    else input.value = "";
  }
}

/**
 * @param {HTMLInputElement} input
 * @returns {string | string[] | boolean} a list for a text area, with an item a line
 */
function valueOf(input) {
  if (input.type === "textarea") return input.value.split("\n").filter((line) => line.trim());
  return input.type === "checkbox" ? input.checked : input.value;
}

/**
 * Brings the controls into line with each other.
 * @param {EventTarget | null} [changed] the one that the user has just changed
 */
export function reconcile(changed) {
  const linked = uploads.some((upload) => upload.role !== "voters");
  const fromFile = find("[value=file]", HTMLOptionElement, family);
  // A network file may be set aside for a generated network; observed delegations may not.
  family.disabled = isObserved();
  if (linked && (fromFile.disabled || family.disabled)) family.value = "file";
  if (!linked && family.value === "file") family.value = "none";
  fromFile.hidden = fromFile.disabled = !linked;
  const { label, start } = family.selectedOptions[0].dataset;
  if (changed === family) control("size").value = start ?? "";
  find("#size-row", HTMLElement).hidden = !label;
  find("[for=size]", HTMLElement).textContent = label ?? "";
  find("#reading", HTMLElement).hidden = !uploads.length;

  if (changed === control("delegate")) control("uniform").checked = false;
  const proxies = family.value.startsWith("proxy");
  if (!proxies) control("must-delegate").checked = false;
  find("[data-for=must-delegate]", HTMLElement).hidden = !proxies;
  if (!isObserved()) system.value = "";
  if (!systemHas("undelegated")) control("undelegated").value = "";
  find("[data-for=system]", HTMLElement).hidden = !isObserved();
  find("[data-for=undelegated]", HTMLElement).hidden = !systemHas("undelegated");
  find("[data-for=delegate]", HTMLElement).hidden = !hasChanceToDelegate();
  for (const part of form.querySelectorAll("[data-kind]")) {
    part.toggleAttribute("hidden", part.getAttribute("data-kind") !== control("rule-kind").value);
  }

  describe("delegate", control("uniform").checked ? "by degree" : percent("delegate"));
  describe("abstain", percent("abstain"));
  describe("lean", percent("lean"));
  describe("share", percent("share") === "100%" ? "all" : `more than ${percent("share")}`);
}

function isObserved() {
  return uploads.some((upload) => upload.role === "delegations");
}

/** @param {"delegate" | "undelegated"} setting one that only some systems have */
function systemHas(setting) {
  return (system.selectedOptions[0].dataset.has ?? "").split(" ").includes(setting);
}

function hasChanceToDelegate() {
  return family.value !== "none" && systemHas("delegate") && !control("must-delegate").checked;
}

/** @param {string} slider */
function percent(slider) {
  return `${control(slider).value}%`;
}

/**
 * @param {string} slider
 * @param {string} text
 */
function describe(slider, text) {
  find(`output[for=${slider}]`, HTMLOutputElement).textContent = text;
  control(slider).setAttribute("aria-valuetext", text);
}

/** @returns {import("./api.js").Question} */
export function question() {
  const asked = fileFields();
  // A column pasted from a spreadsheet becomes one line of a command.
  asked.weights = control("weights").value.trim().replace(/\s*,\s*|\s+/g, ",");
  if (uploads.length) {
    for (const input of readingControls) asked[input.id] = valueOf(input);
  }
  if (family.value === "none") delete asked.network;
  else if (family.value !== "file") asked.network = family.value.split("$").join(control("size").value.trim());
  if (hasChanceToDelegate()) asked.delegate = control("uniform").checked ? "uniform" : percent("delegate");
  asked["must-delegate"] = control("must-delegate").checked;
  if (percent("abstain") !== "0%") asked.abstain = percent("abstain");
  if (percent("lean") !== "50%") asked.lean = percent("lean");
  for (const id of ["system", "undelegated", "total", "rest"]) asked[id] = control(id).value.trim();
  asked.assume = valueOf(control("assume"));
  asked.index = new FormData(form).getAll("index").map(String);
  asked.samples = Number(control("samples").value);
  return { ...asked, ...ruleField() };
}

/** @returns {import("./api.js").Question} */
function ruleField() {
  switch (control("rule-kind").value) {
    case "share":
      return { quota: percent("share") };
    case "amount":
      // As a quota, an amount of 1 or less would be taken for a share.
      return { rule: `yes >= ${control("amount").value.trim()}` };
    default:
      return { rule: control("rule").value };
  }
}
