// @ts-check
// Keeping the two forms, of the game and of the question, in line with themselves.

import { control, find } from "./dom.js";
import { fileList, uploadOf, uploads } from "./files.js";
import { asShare, valueOf } from "./shares.js";
import { lists, setStatements } from "./statements.js";
import { typedRows } from "./typed.js";

export const forms = [find("#game", HTMLFormElement), find("#asking", HTMLFormElement)];
const family = find("#family", HTMLSelectElement);
const system = find("#system", HTMLSelectElement);
const varied = find("#varied", HTMLSelectElement);

/** @param {string} selector */
export function controlsIn(selector) {
  return [.../** @type {NodeListOf<HTMLInputElement>} */ (document.querySelectorAll(`:is(${selector}) :is(input, select, textarea)[id]`))];
}

/** @param {HTMLInputElement} input */
export function reset(input) {
  if (input instanceof HTMLSelectElement) input.selectedIndex = 0;
  else Object.assign(input, { value: input.defaultValue, checked: input.defaultChecked });
}

/** Drops all that was said of one body of voters, such as a fixed quota, and would mislead for the next. */
export function forgetVoters() {
  control("rule-kind").value = "share";
  controlsIn("#game, #asking").filter((input) => "ofVoters" in input.dataset).forEach(reset);
  control("values").value = varied.selectedOptions[0].dataset.start ?? "";
  for (const list of lists) setStatements(list, []);
}

/** Other rows or columns of the same file, such as those of another election, have another total. */
export function forgetFixedWeights() {
  if (control("rule-kind").value === "amount") control("rule-kind").value = "share";
  reset(control("amount"));
  if (Number(control("quorum").value)) reset(control("quorum"));
}

export function chosenTab() {
  return find("[name=command]:checked", HTMLInputElement);
}

export function chosenPanel() {
  return find(`[data-panel=${chosenTab().value}]`, HTMLElement);
}

/** @returns {string[]} the fields of the game that the chosen question does not take */
export function omitted() {
  const choices = [chosenTab(), ...chosenPanel().querySelectorAll(":checked")];
  if (chosenTab().value === "ballots" && !uploadOf("ballots")) return [];
  const names = choices.flatMap((choice) => choice.getAttribute("data-omits")?.split(" ") ?? []);
  return chosenTab().value === "ballots" ? names : [...names, "ballots"];
}

export function usedUploads() {
  return uploads.filter(({ role }) => !omitted().includes(role));
}

/**
 * @param {string} name of a field of the API
 * @returns {HTMLElement | null}
 */
export function fieldFor(name) {
  const inFile = name === "network" ? family.value === "file" : name === "voters" && uploadOf("voters");
  return document.querySelector(`:is(#game, #asking) [data-for~="${CSS.escape(inFile ? "files" : name)}"]:not([hidden], [data-panel][hidden] *)`);
}

/** @param {EventTarget | null} [changed] the control that the user has just changed */
export function reconcile(changed) {
  reconcileNetwork(changed);
  reconcileSliders(changed);
  // For coalitions, that fold holds nothing but the refusals.
  if (changed === control("ask-coalitions")) control("voting").toggleAttribute("open", true);
  if (changed === varied) control("values").value = varied.selectedOptions[0].dataset.start ?? "";
  for (const part of document.querySelectorAll("[data-kind]")) {
    part.toggleAttribute("hidden", !part.matches(`[data-kind~=${control("rule-kind").value}]`));
  }
  control("quorum").disabled = chosenTab().value === "sweep" && varied.value === "quorum";
  control("quorum-of").hidden = !control("quorum").value.trim() && !control("quorum").disabled;
  control("reading").hidden = !uploads.length;
  for (const panel of document.querySelectorAll("[data-panel]")) panel.toggleAttribute("hidden", panel !== chosenPanel());
  hideIdleFields();
}

/** @param {EventTarget | null | undefined} changed */
function reconcileNetwork(changed) {
  const linked = Boolean(uploadOf("network") ?? uploadOf("delegations"));
  const fromFile = find("[value=file]", HTMLOptionElement, family);
  // A network file may be set aside for a generated network; observed delegations may not.
  family.disabled = Boolean(uploadOf("delegations"));
  if (linked && (fromFile.disabled || family.disabled) && changed === fileList) family.value = "file";
  if (!linked && family.value === "file") family.value = "none";
  fromFile.hidden = fromFile.disabled = !linked;
  const { label, start } = family.selectedOptions[0].dataset;
  if (changed === family) control("size").value = start ?? "";
  find("#size-row", HTMLElement).hidden = !label;
  find("[for=size]", HTMLElement).textContent = label ?? "";
  if (!uploadOf("delegations")) system.value = "";
}

/**
 * A slider only sets the text beside it, which may also hold a fraction.
 * @param {EventTarget | null | undefined} changed
 */
function reconcileSliders(changed) {
  for (const id of ["share", "delegate", "turnout", "lean"]) {
    const [text, slider] = [control(id), control(`${id}-slider`)];
    if (changed === slider) text.value = `${slider.value}%`;
    else slider.value = String(100 * valueOf(asShare(text.value)));
    if (id === "delegate" && (changed === slider || changed === text)) control("uniform").checked = false;
  }
}

/** A hidden field is no part of the question. */
function hideIdleFields() {
  const systemHas = (system.selectedOptions[0].dataset.has ?? "").split(" ");
  const proxies = family.value.startsWith("proxy");
  const idle = Object.entries({
    "weights": usedUploads().length > 0 && !typedRows().length,
    "system": !uploadOf("delegations"),
    "undelegated": !systemHas.includes("undelegated"),
    "must-delegate": !proxies,
    "delegate": family.value === "none" || !systemHas.includes("delegate") || (proxies && control("must-delegate").checked),
  }).filter(([, isIdle]) => isIdle).map(([name]) => name).concat(omitted());
  for (const field of forms[0].querySelectorAll("[data-for]")) {
    field.toggleAttribute("hidden", idle.includes(field.getAttribute("data-for")?.split(" ")[0] ?? ""));
  }
  for (const row of fileList.querySelectorAll("li")) row.classList.toggle("unused", omitted().includes(row.dataset.role ?? ""));
}
