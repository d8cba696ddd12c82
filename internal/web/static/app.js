// @ts-check
// Joins the forms to the server and the result.

import { Activity } from "./activity.js";
import { compute } from "./api.js";
import { controlsIn, fieldFor, forgetFixedWeights, forgetVoters, forms, reconcile, reset, usedUploads } from "./controls.js";
import { changed, control, find, make } from "./dom.js";
import { clearErrors, showError, withLabels } from "./errors.js";
import { examples } from "./examples.js";
import { fileList, isExample, picker, readUpload, setUploads, showPreview, uploadOf, uploads } from "./files.js";
import { headOf, namesProposals } from "./guess.js";
import { offerDates } from "./preview.js";
import { request } from "./question.js";
import { failureOf } from "./refusal.js";
import { setStale, showResult } from "./result.js";
import { applySettings, damagedLink, prepare, recall, remember } from "./state.js";
import { inRows, pasteCells, setRows, typed, typedFile, typedRows, typedWeights } from "./typed.js";

/** @import { Role, Upload } from "./files.js" */
/** @import { State } from "./state.js" */

const typingMilliseconds = 300;
const activity = new Activity(find("#activity", HTMLElement));
const ofTotal = find("#of-total", HTMLElement);
const exampleButtons = Object.entries(examples).map(([name, state]) => make("button", { onclick: () => open(state, name) }, name));

/** The name of the example whose voters the form holds, if it does. */
let example = "";
/** @type {State | undefined} the one that was opened last */
let opened;
/** @type {Upload | undefined} the file that gives the voters, if one does */
let source;
/** @type {Upload[]} the files before the latest change */
let known = [];
let isFilled = false;
/** @type {string[]} the names of the files that the settings are for, but that a reload did not keep */
let lostFiles = [];
/** @type {number | undefined} the timer of a run that waits its turn */
let waiting;
let waitsForRun = false;

async function update() {
  clearTimeout(waiting);
  waitsForRun = false;
  if (!usedUploads().length && !typedRows().length) {
    showEmpty();
    return;
  }
  try {
    const { command, question } = request();
    const voters = uploadOf("voters");
    const result = await activity.run((watch) => compute(command, question, watch), {
      onSlow: () => {
        forms.forEach(clearErrors);
        setStale(true);
      },
      onCancel: () => {
        clearTimeout(waiting);
        activity.offer("Cancelled.", "Compute again", update);
      },
    });
    if (!result) return;
    forms.forEach(clearErrors);
    if (voters && voters === uploadOf("voters") && question.voters) setRows(result.table ?? []);
    reconcile();
    showResult(command, result);
    ofTotal.textContent = result.total ? `of ${result.total}` : "";
    // What was assumed of the user's own files must be seen before the result is believed.
    find("#answer", HTMLElement)[uploads.every(isExample) ? "append" : "prepend"](find("#notes", HTMLElement));
  } catch (error) {
    fail(failureOf(error));
  }
  if (waitsForRun) update();
}

function showEmpty() {
  activity.stop();
  forms.forEach(clearErrors);
  setStale(true);
  activity.offer("Type or paste some voters, or drop a file.", "Show where", () => find("input", HTMLElement, typed).focus());
}

/** @param {import("./refusal.js").Failure} failure */
function fail(failure) {
  // An older run must not replace this with its result.
  activity.stop();
  forms.forEach(clearErrors);
  setStale(true);
  const isTyped = failure.message.startsWith(typedFile);
  // A choice on how to read a file is offered beside the file, rather than deep in the fold that keeps it.
  const settling = failure.choices && !isTyped ? controlsIn("#reading, #reading-ballots").find(({ id }) => id === failure.field) : undefined;
  const field = fieldFor(isTyped ? "voters" : settling ? "files" : failure.field ?? "");
  if (!field) {
    activity.offer(withLabels([failure.message, failure.cure].filter(Boolean).join("; ")), "Try again", update);
    return;
  }
  const error = showError(field, isTyped ? inRows(failure) : failure, settling);
  const repeating = failure.field === "duplicates" && uploads.find(({ name }) => failure.message.startsWith(name));
  if (repeating) offerDates(repeating, error);
  activity.offer("The input needs a change.", "Show where", () => {
    error.scrollIntoView({ block: "center" });
    const best = ["td [aria-invalid]", ".error button"].find((selector) => field.querySelector(selector));
    find(best ?? "input, select:enabled, textarea", HTMLElement, field).focus();
  });
}

/** @param {string} name */
function setExample(name) {
  example = name;
  for (const button of exampleButtons) button.ariaPressed = String(button.textContent === name);
}

function sourceOfVoters() {
  return uploadOf("voters") ?? (typedRows().length ? undefined : uploadOf("delegations") ?? uploadOf("network") ?? uploadOf("ballots"));
}

/**
 * @param {State} state
 * @param {string} [name] if it is an example
 */
async function open(state, name = "") {
  opened = state;
  setExample(name);
  const fill = await prepare(state).catch((error) => fail(failureOf(error)));
  if (!fill || opened !== state) return;
  lostFiles = fill();
  ofTotal.textContent = "";
  noteFiles();
  isFilled = true;
  if (lostFiles.length) fail({ message: `${lostFiles.join(" and ")} did not fit in the browser’s storage`, cure: "add that again, and your settings will stay", field: "files" });
  else update();
}

/** What was said of one body of voters, such as a fixed quota, rarely suits the next. */
function filesChanged() {
  const hadVoters = Boolean(source) || typedRows().length > 0;
  if (uploadOf("voters") !== known.find(({ role }) => role === "voters")) setRows([]);
  const isReplaced = hadVoters && source !== sourceOfVoters() && !(source && uploads.includes(source));
  if (isReplaced) forgetVoters();
  if (isReplaced || !uploads.length) controlsIn("#reading, #reading-ballots").forEach(reset);
  for (const { role } of uploads.filter((upload) => !known.includes(upload) && !lostFiles.includes(upload.name))) {
    if (role === "network") [control("family").value, control("uniform").checked] = ["file", true];
    if (role === "delegations") [control("delegate").value, control("uniform").checked] = ["100%", false];
    if (role === "ballots") control("ask-ballots").checked = true;
  }
  noteFiles();
}

function noteFiles() {
  [known, source] = [uploads, sourceOfVoters()];
}

/** An edit of the table makes it the source of the voters, in place of the file that it showed. */
function tableChanged() {
  if (uploadOf("voters")) {
    setUploads(uploads.filter(({ role }) => role !== "voters"));
    controlsIn("#reading").filter(({ id }) => !uploads.length || ["id-column", "weight-column", "decimals"].includes(id)).forEach(reset);
  }
  noteFiles();
}

/**
 * @param {File[]} files
 * @param {Role} [role] guessed if it is left out
 */
async function addFiles(files, role) {
  try {
    const added = await Promise.all(files.map((file) => readUpload(file, role)));
    // Files dropped together may look alike; none may push out another unseen.
    if (added.length === 2 && added[0].role === added[1].role) [added[0].role, added[1].role] = ["voters", "network"];
    const ballots = added.findIndex((upload) => upload.role === "ballots");
    const isHistory = ballots >= 0 && namesProposals(await headOf(files[ballots]));
    if (example) applySettings({});
    // Weights without names cannot go with the names in a file of delegations.
    if (example || (typedWeights() && added.some((upload) => upload.role === "delegations"))) {
      setRows([]);
      forgetVoters();
    }
    setUploads([...uploads.filter((upload) => !isExample(upload)), ...added]);
    if (ballots >= 0) control("counted").value = isHistory ? "history" : "tally";
    changed(fileList);
    added.filter((upload) => uploads.includes(upload)).forEach(showPreview);
  } catch (error) {
    fail({ ...failureOf(error), field: "files" });
  }
}

/** @param {Event} event */
function formChanged({ target }) {
  if (!(target instanceof Element) || target === picker || target === control("explain")) return;
  if (target === fileList) filesChanged();
  if (typed.contains(target)) tableChanged();
  if (target === fileList || typed.contains(target)) setExample("");
  if (target.matches("#where, #sheet, #weight-column")) forgetFixedWeights();
  if (target.closest("#electorate")) ofTotal.textContent = "";
  reconcile(target);
  clearTimeout(waiting);
  // Under a moving slider a quick run may finish, or no result would ever show. A slow one is cancelled.
  const typing = target.matches("textarea, [type=text]");
  waitsForRun = !typing;
  waiting = setTimeout(update, typing ? typingMilliseconds : activity.quickFor);
}

async function start() {
  const [name, first] = Object.entries(examples)[0];
  try {
    const state = await recall();
    await open(state ?? first, state ? state.example : name).catch(() => Promise.reject(damagedLink()));
  } catch (error) {
    await open({});
    fail(failureOf(error));
  }
}

for (const form of forms) {
  form.addEventListener("input", formChanged);
  form.addEventListener("submit", (event) => event.preventDefault());
}
typed.addEventListener("paste", (event) => {
  const text = event.clipboardData?.getData("text") ?? "";
  if (!/[\n\t]/.test(text.trim()) || !(event.target instanceof HTMLInputElement)) return;
  event.preventDefault();
  if (!pasteCells(event.target, text)) addFiles([new File([text], "pasted.txt")], /\p{L}{2}/u.test(text) ? undefined : "voters");
});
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
find("#clear", HTMLElement).onclick = () => open({}).then(() => find("input", HTMLElement, typed).focus());
document.addEventListener("resultlost", update);
// A phone may discard a tab that is out of view, without another word.
document.addEventListener("visibilitychange", () => isFilled && remember(example));
addEventListener("pagehide", () => isFilled && remember(example));
addEventListener("hashchange", () => location.hash.startsWith("#game=") && start());

find("#examples", HTMLElement).append(...exampleButtons);
applySettings({});
start();
