// @ts-check
// The table of voters, into which one types. It always ends in a blank row.

import { changed, find, make } from "./dom.js";
import { quoted } from "./statements.js";

export const typed = find("#typed", HTMLElement);
const body = find("tbody", HTMLTableSectionElement, typed);
/** The table goes to the server as a file of this name, unless it has no names. */
export const typedFile = "typed.csv";
// As many as the server lists for a file. A longer paste becomes a file.
const mostRows = 300;

/** @param {string[][]} rows each a name and a weight */
export function setRows(rows) {
  if (body.rows.length && JSON.stringify(rows) === JSON.stringify(typedRows())) return;
  body.replaceChildren(...[...rows.slice(0, mostRows), ["", ""]].map(rowOf));
}

function filledRows() {
  return [...body.rows].filter((row) => cellsOf(row).some((cell) => cell.value.trim()));
}

export function typedRows() {
  return filledRows().map((row) => cellsOf(row).map((cell) => cell.value.trim()));
}

/** @param {Element} row */
function cellsOf(row) {
  return [...row.querySelectorAll("input")];
}

/** @param {string[]} values */
function rowOf(values) {
  const cells = [["Name", "Type or paste"], ["Weight", "1"]].map(([ariaLabel, placeholder], column) =>
    make("td", {}, make("input", { type: "text", value: values[column] ?? "", ariaLabel, placeholder, spellcheck: false })));
  return make("tr", {}, ...cells);
}

/** @returns {string | undefined} the weights as a list, if that says all that the table does */
export function typedWeights() {
  const rows = typedRows();
  // In a column, 1,500 is one number, which the reader of tables knows how to take.
  if (rows.some(([name, weight]) => name || (rows.length > 1 && /\d,\d/.test(weight)))) return undefined;
  return rows.map(([, weight]) => weight).join(",").replace(/\s*,\s*|\s+/g, ",");
}

/** A voter without a name is called by their place, and one without a weight has 1, as the blank cell shows. */
export function typedText() {
  const lines = typedRows().map(([name, weight], row) => `${quoted(guarded(name) || String(row + 1))},${quoted(weight || "1")}\n`);
  return `voter,weight\n${lines.join("")}`;
}

/**
 * The table can be saved, so a name must not run as a formula in a spreadsheet. The reader drops the apostrophe.
 * @param {string} name
 */
function guarded(name) {
  return /^[=+\-@＝＋－＠]/.test(name) && !/^-[\d.]+$/.test(name) ? `'${name}` : name;
}

/**
 * Words a fault of the file in terms of the table's rows, and marks the first row that it names.
 * @param {import("./refusal.js").Failure} failure
 * @returns {import("./refusal.js").Failure}
 */
export function inRows({ message, cure, field }) {
  const row = filledRows()[Number(/^[^:]*line (\d+)/.exec(message)?.[1]) - 2];
  for (const cell of row ? cellsOf(row) : []) cell.setAttribute("aria-invalid", "true");
  return {
    message: message.slice(typedFile.length + 2).replace(/"(?:[^"\\]|\\.)*"|\bline (\d+)/g, (written, line) => (line ? `row ${line - 1}` : written)),
    // The other cures are settings for files.
    cure: field === "duplicates" ? "give each voter a name of their own" : cure?.includes("--") ? "write each weight as a plain number, such as 1500 or 2.5" : cure,
  };
}

/**
 * @param {HTMLInputElement} cell
 * @returns {[row: number, column: number]}
 */
function placeOf(cell) {
  return [cell.closest("tr")?.sectionRowIndex ?? 0, cell.closest("td")?.cellIndex ?? 0];
}

/**
 * Fills cells from the one pasted into, as a spreadsheet does.
 * @param {HTMLInputElement} cell
 * @param {string} text
 * @returns {boolean} false if the text is rather a whole table, to be read as a file
 */
export function pasteCells(cell, text) {
  const [top, left] = placeOf(cell);
  const lines = text.replace(/\s+$/, "").split(/\r?\n/).map((line) => line.split("\t"));
  const isColumn = lines.every((cells) => cells.length === 1 && (left === 1 ? !/\p{L}{2}/u.test(cells[0]) : !/\d/.test(cells[0])));
  const isAddition = (top > 0 || lines.length === 1) && left === 0 && lines.every((cells) => cells.length === 2);
  if (top + lines.length > mostRows || !(isColumn || isAddition)) return false;
  lines.forEach((cells, line) => {
    if (top + line === body.rows.length - 1) body.append(rowOf([]));
    cells.forEach((value, column) => (cellsOf(body.rows[top + line])[left + column].value = value.trim()));
  });
  changed(cell);
  return true;
}

body.addEventListener("input", () => {
  if (filledRows().at(-1) === body.lastChild && body.rows.length <= mostRows) body.append(rowOf([]));
});
/** @type {Element | undefined} a weight that Tab led to from its name. Enter there starts the next voter, as in a spreadsheet. */
let tabbedTo;
body.addEventListener("focusout", ({ target }) => {
  if (target === tabbedTo) tabbedTo = undefined;
});
body.addEventListener("keydown", (event) => {
  if (event.key === "Tab" && !event.shiftKey && event.target instanceof HTMLInputElement) {
    tabbedTo = event.target.closest("td")?.nextElementSibling?.children[0];
  }
  const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step || event.isComposing || !(event.target instanceof HTMLInputElement)) return;
  event.preventDefault();
  const [row, column] = placeOf(event.target);
  const next = body.rows[row + step]?.querySelectorAll("input")[event.key === "Enter" && event.target === tabbedTo ? 0 : column];
  next?.focus();
  next?.select();
});
setRows([]);
