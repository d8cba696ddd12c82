// @ts-check
// All that the forms hold, as data: for the examples, for a reload, and for a link.

import { controlsIn, reconcile, reset } from "./controls.js";
import { isExample, readUpload, roles, setUploads, uploadOf, uploads } from "./files.js";
import { base64Of } from "./question.js";
import { Refusal } from "./refusal.js";
import { lists, setStatements, statementsOf } from "./statements.js";
import { setRows, typedRows } from "./typed.js";

/**
 * Links that people have shared hold this, so its members and the ids of the controls must stay.
 * @typedef {object} State
 * @property {Record<string, string | boolean>} [settings] by the ids of the controls, where they are not as at first
 * @property {string[][]} [rows] of the table of voters
 * @property {Record<string, import("./statements.js").Statement[]>} [statements] by the ids of their lists
 * @property {{name: string, role: import("./files.js").Role, base64?: string}[]} [files] those of examples without their content
 */

const controls = controlsIn("#game, #asking").filter(({ type }) => type !== "file" && type !== "range");
const storageKey = `liquidpower ${location.pathname}`;
const linkPrefix = "#game=";
// Many chat and mail programs break an address past about this length.
const longestLink = 8000;

/** @param {HTMLInputElement} input */
function settingOf(input) {
  return input.type === "checkbox" || input.type === "radio" ? input.checked : input.value;
}

/** @param {HTMLInputElement} input */
function firstSettingOf(input) {
  if (input instanceof HTMLSelectElement) return input.options[0].value;
  return typeof settingOf(input) === "boolean" ? input.defaultChecked : input.defaultValue;
}

/** @returns {State} */
function capture() {
  return {
    settings: Object.fromEntries(controls.filter((input) => settingOf(input) !== firstSettingOf(input)).map((input) => [input.id, settingOf(input)])),
    rows: uploadOf("voters") ? [] : typedRows(),
    statements: Object.fromEntries(lists.map((list) => [list.id, statementsOf(list)])),
    files: uploads.map((file) => (isExample(file) ? { name: file.name, role: file.role } : file)),
  };
}

/**
 * Fetches the files of a state. The function returned puts it in the forms, and names the files that it lacks.
 * @param {State} state
 */
export async function prepare({ settings = {}, rows = [], statements = {}, files = [] }) {
  const lost = files.filter((file) => file.base64 === undefined && !isExample(file));
  const fetched = await Promise.all(files.filter((file) => roles.includes(file.role) && !lost.includes(file)).map(async ({ name, role, base64 }) => {
    if (base64 !== undefined) return { name: String(name), role, base64: String(base64) };
    return readUpload(new File([await (await fetch(name)).blob()], name), role);
  }));
  return () => {
    setUploads(fetched);
    setRows(rows);
    for (const list of lists) setStatements(list, statements[list.id] ?? []);
    applySettings(settings);
    return lost.map(({ name }) => name);
  };
}

/** @param {Record<string, string | boolean>} settings */
export function applySettings(settings) {
  // Whether the terms are explained is up to the reader, whatever the game.
  const ofGame = controls.filter(({ id }) => id !== "explain");
  ofGame.forEach(reset);
  for (const input of controls.filter(({ id }) => Object.hasOwn(settings, id))) {
    Object.assign(input, typeof settingOf(input) === "boolean" ? { checked: settings[input.id] } : { value: settings[input.id] });
    if (input instanceof HTMLSelectElement && input.selectedIndex < 0) reset(input);
  }
  if (!document.querySelector("[name=command]:checked")) ofGame.filter(({ type }) => type === "radio").forEach(reset);
  // A fold that hides what was set would make the result look wrong.
  for (const fold of document.querySelectorAll(":is(#game, #asking) details")) {
    fold.toggleAttribute("open", ofGame.some((input) => fold.contains(input) && settingOf(input) !== firstSettingOf(input)) || Boolean(fold.querySelector(".sentence + .sentence")));
  }
  reconcile();
}

/**
 * Keeps the state for as long as the tab lives. Files that do not fit leave only their names.
 * @param {string} example the name of the one that is chosen, if any is
 */
export function remember(example) {
  const state = capture();
  for (const files of [state.files, state.files?.map(({ name, role }) => ({ name, role }))]) {
    try {
      sessionStorage.setItem(storageKey, JSON.stringify({ ...state, files, example }));
      return;
    } catch {
      // The storage is full, or the browser allows none.
    }
  }
}

/** @returns {Promise<State & {example?: string} | undefined>} that of the page's address, or else the one before a reload */
export async function recall() {
  if (location.hash.startsWith(linkPrefix)) {
    const packed = location.hash.slice(linkPrefix.length, longestLink);
    // Otherwise a reload would undo the changes made since.
    history.replaceState(null, "", location.pathname + location.search);
    return unpack(packed).catch(() => Promise.reject(damagedLink()));
  }
  try {
    return JSON.parse(sessionStorage.getItem(storageKey) ?? "");
  } catch {
    return undefined;
  }
}

export function damagedLink() {
  return new Refusal({ message: "The link is damaged or cut short", cure: "ask for it again, or choose an example", field: "files" });
}

/** @param {string} packed */
async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

/** The game stands after the #, which browsers do not send to the host. */
export async function link() {
  const packed = await new Response(new Blob([JSON.stringify(capture())]).stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const text = base64Of(new Uint8Array(packed.slice(0, longestLink))).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const address = new URL(linkPrefix + text, location.href).href;
  if (address.length > longestLink) throw new Refusal({ message: "This game is too large for a link", cure: "share the report, or the files" });
  return address;
}
