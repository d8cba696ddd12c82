// @ts-check
// Errors, shown beside the field that caused them.

import { changed, make } from "./dom.js";
import { failureOf } from "./refusal.js";

/** @import { Failure } from "./refusal.js" */

/** @param {HTMLElement} form */
export function clearErrors(form) {
  form.querySelectorAll(".error").forEach((error) => error.remove());
  for (const control of form.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-describedby");
  }
}

/**
 * Shows a failure in a field. Its choices, if it has any, become buttons that fill the field in.
 * @param {HTMLElement} field
 * @param {Failure} failure
 * @param {HTMLInputElement} [settling] the control to fill in, if it is not the field's own
 */
export function showError(field, { message, cure, choices = [] }, settling) {
  field.querySelector(".error")?.remove();
  const error = make("div", { className: "error", role: "alert", id: `error-${field.dataset.for?.split(" ")[0]}` }, make("p", {}, withLabels(message)));
  // In a table or a list, marking every cell would hide the one at fault.
  const inputs = settling ? [settling] : /** @type {HTMLInputElement[]} */ ([...field.querySelectorAll(":is(input, select, textarea)[id]")]);
  if (choices.length && inputs.length === 1) {
    const hasOtherWays = cure?.match(/--[a-z-]+/g)?.some((flag) => flag !== `--${inputs[0].id}`);
    const buttons = choices.map((choice) => make("button", { type: "button", onclick: () => fill(inputs[0], choice) }, choice));
    error.append(make("p", {}, hasOtherWays ? withLabels(cure ?? "") : "Choose one:"), make("div", { className: "chips" }, ...buttons));
  } else if (cure) {
    error.append(make("p", {}, withLabels(cure)));
  }
  for (const input of inputs) {
    input.setAttribute("aria-invalid", "true");
    input.setAttribute("aria-describedby", error.id);
  }
  field.append(error);
  field.hidden = false;
  const fold = field.closest("details");
  if (fold) Object.assign(fold, { open: true, hidden: false });
  // Scrolling away from a field that is being typed in would be worse than a hidden error.
  if (!document.activeElement?.matches("textarea, [type=text], [type=range]")) error.scrollIntoView({ block: "nearest" });
  return error;
}

/**
 * Shows why a further question on a result failed. A result that is no longer kept is computed again.
 * @param {HTMLElement} field
 * @param {unknown} error
 */
export function showFailure(field, error) {
  const failure = failureOf(error);
  if (failure.field !== "result") {
    showError(field, failure);
    return;
  }
  showError(document.getElementById("taking") ?? field, { message: "The result had to be computed again", cure: "repeat your last step" });
  document.dispatchEvent(new Event("resultlost"));
}

/**
 * The server names fields as flags, which the page knows by their labels. The user's own text stays
 * as it is, in quotes or in a file's name, and so does a flag that only the command has.
 * @param {string} text a cause or a cure
 */
export function withLabels(text) {
  return text.replace(/"(?:[^"\\]|\\.)*"|(?<=^|[\s(])(?<!the command's )--([a-z][a-z-]*)(?![\w-]|\.\w)/g, (written, flag) => {
    if (!flag) return written;
    const label = document.querySelector(`label[for="${flag}"], label:has(> #${flag}[type=checkbox])`);
    return `“${label?.textContent ?? flag}”`;
  });
}

/**
 * @param {HTMLInputElement} input
 * @param {string} value
 */
function fill(input, value) {
  input.value = value;
  if (input.checkVisibility()) input.focus();
  changed(input);
}
