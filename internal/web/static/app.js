// @ts-check
// Joins the form to the server and the result.

import { Activity } from "./activity.js";
import { failureOf, measure } from "./api.js";
import { control, fieldFor, form, question, reconcile, resetReading } from "./controls.js";
import { find, make } from "./dom.js";
import { clearErrors, showError, withLabels } from "./errors.js";
import { examples, fetchExample } from "./examples.js";
import { picker, readUpload, setUploads, uploads } from "./files.js";
import { setStale, showResult } from "./result.js";

const typingMilliseconds = 300;
const activity = new Activity(find("#activity", HTMLElement));
const exampleButtons = examples.map((example) => make("button", { onclick: () => pick(example) }, example.name));

/** @type {import("./examples.js").Example | undefined} whose voters the form holds */
let example;
/** @type {number | undefined} the timer of a run that waits its turn */
let waiting;
let waitsForRun = false;

async function update() {
  clearTimeout(waiting);
  waitsForRun = false;
  try {
    const result = await activity.run((watch) => measure(question(), watch), {
      onSlow: () => {
        clearErrors(form);
        setStale(true);
      },
      onCancel: () => {
        clearTimeout(waiting);
        activity.offer("Cancelled.", "Compute again", update);
      },
    });
    if (!result) return;
    clearErrors(form);
    showResult(result);
    // What was assumed of the user's own files must be seen before the result is believed.
    find("#report", HTMLElement)[example ? "after" : "before"](find("#notes", HTMLElement));
  } catch (error) {
    fail(failureOf(error));
  }
  if (waitsForRun) update();
}

/** @param {import("./api.js").Failure} failure */
function fail(failure) {
  clearErrors(form);
  setStale(true);
  const field = fieldFor(failure.field ?? "");
  if (!field) {
    activity.offer(withLabels([failure.message, failure.cure].filter(Boolean).join("; ")), "Try again", update);
    return;
  }
  showError(field, failure);
  activity.offer("The input needs a change.", "Show where", () => {
    field.scrollIntoView({ block: "center" });
    find("input, select:enabled, textarea", HTMLElement, field).focus();
  });
}

/** @param {import("./examples.js").Example} [chosen] */
function setExample(chosen) {
  example = chosen;
  exampleButtons.forEach((button, i) => button.setAttribute("aria-pressed", String(examples[i] === chosen)));
}

/** @param {import("./examples.js").Example} chosen */
async function pick(chosen) {
  setExample(chosen);
  try {
    const fillForm = await fetchExample(chosen);
    if (example !== chosen) return;
    fillForm();
    reconcile();
    update();
  } catch (error) {
    fail(failureOf(error));
  }
}

/** The user's own voters replace an example's, along with the settings that suit only those. */
function leaveExample() {
  if (!example) return;
  setExample();
  setUploads([]);
  control("rule-kind").value = "share";
  control("system").value = "";
}

/**
 * @param {File[]} files
 * @param {import("./files.js").Role} [role] guessed if it is left out
 */
async function addFiles(files, role) {
  try {
    const added = await Promise.all(files.map((file) => readUpload(file, role)));
    if (example) {
      control("weights").value = "";
      control("family").value = "none";
    }
    leaveExample();
    // Files dropped together may look alike; none may push out another unseen.
    if (added.length === 2 && added[0].role === added[1].role) [added[0].role, added[1].role] = ["voters", "network"];
    setUploads([...uploads, ...added]);
    if (added.some(({ role }) => role !== "network")) control("weights").value = "";
    if (added.some(({ role }) => role === "network")) {
      control("family").value = "file";
      control("uniform").checked = true;
    }
    if (added.some(({ role }) => role === "delegations")) {
      control("uniform").checked = false;
      control("delegate").value = "100";
    }
    resetReading();
    reconcile();
    update();
  } catch (error) {
    fail({ ...failureOf(error), field: "files" });
  }
}

form.addEventListener("input", ({ target }) => {
  if (target === picker) return;
  if (target === control("weights")) leaveExample();
  reconcile(target);
  clearTimeout(waiting);
  // Under a moving slider a quick run may finish, or no result would ever show. A slow one is cancelled.
  const typing = target instanceof Element && target.matches("textarea, [type=text]");
  waitsForRun = !typing;
  waiting = setTimeout(update, typing ? typingMilliseconds : activity.quickFor);
});
control("weights").addEventListener("paste", (event) => {
  const text = event.clipboardData?.getData("text") ?? "";
  const lines = text.trim().split(/\r?\n/);
  const hasWords = /\p{L}{2}/u.test(text);
  // As a list of weights, two columns of numbers or a column such as 1,500 would make twice the voters.
  const hasCells = lines.some((line) => /\S\t\S/.test(line)) || (text.includes(",") && lines.every((line) => /^[\d.]+(,[\d.]+|(,\d{3})+(\.\d+)?)?$/.test(line.trim())));
  if (lines.length < 2 || !(hasWords || hasCells)) return;
  event.preventDefault();
  addFiles([new File([text], "pasted.txt")], hasWords ? undefined : "voters");
});
form.addEventListener("submit", (event) => event.preventDefault());
picker.addEventListener("change", () => {
  const files = [...(picker.files ?? [])];
  picker.value = "";
  if (files.length) addFiles(files);
});
for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") addFiles([...event.dataTransfer.files]);
  });
}

find("#examples", HTMLElement).append(...exampleButtons);
reconcile();
pick(examples[0]);
