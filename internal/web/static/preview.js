// @ts-check
// The top of a file, and the dates that it covers.

import { preview } from "./api.js";
import { changed, control, make } from "./dom.js";
import { withLabels } from "./errors.js";
import { failureOf } from "./refusal.js";

/** @import { Upload } from "./files.js" */

/** @param {Upload} upload */
function read({ name, base64 }) {
  return preview(name, base64, control("sheet").value);
}

/**
 * @param {Upload} upload
 * @returns {Promise<HTMLElement[]>}
 */
export async function previewOf(upload) {
  /** @type {(text: string) => HTMLElement} */
  const remark = (text) => make("p", { className: "muted" }, text);
  try {
    const { header, rows, count } = await read(upload);
    if (!count) return [remark(header.length ? "The file has no rows." : "This is a network, not a table.")];
    /** @type {(tag: "th" | "td", cells: string[]) => HTMLElement} */
    const line = (tag, cells) => make("tr", {}, ...cells.map((cell) => make(tag, { title: cell }, cell)));
    const table = make("table", {}, make("thead", {}, line("th", header)), make("tbody", {}, ...rows.map((row) => line("td", row))));
    const shown = make("div", { className: "scroll", tabIndex: 0, role: "region", ariaLabel: `The top of ${upload.name}` }, table);
    return rows.length < count ? [shown, remark(`The first ${rows.length} of ${count.toLocaleString("en")} rows.`)] : [shown];
  } catch (error) {
    return [remark(withLabels(failureOf(error).message))];
  }
}

/**
 * @param {string} date
 * @returns {number} 0 unless it is written in four digits
 */
function yearOf(date) {
  return Number(/\b\d{4}\b/.exec(date)?.[0] ?? 0);
}

/**
 * @param {string} date
 * @returns {number} NaN if it is none. Browsers would read a plain count, such as that of a term, as a month or a year.
 */
function timeOf(date) {
  const time = new Date(/^\d+$/.test(date) ? NaN : date);
  // Browsers take 14-Aug-49 for a day in 2049.
  if (!yearOf(date) && time > new Date()) time.setFullYear(time.getFullYear() - 100);
  return time.getTime();
}

/**
 * Rows that repeat a voter are mostly those of several dates, whose sum would mean nothing.
 * @param {Upload} upload the file with such rows
 * @param {HTMLElement} error which offers the other ways out
 */
export async function offerDates(upload, error) {
  const { dates } = await read(upload).catch(() => ({ dates: undefined }));
  const where = control("where");
  if (!dates || where.value.split("\n").some((test) => test.startsWith(`${dates.column}=`))) return;
  /** @type {(value: string) => HTMLElement} */
  const choice = (value) => make("button", {
    type: "button",
    onclick() {
      where.value = `${where.value}\n${dates.column}=${value}`.trim();
      changed(where);
    },
  }, value);
  const byTime = dates.values.every(timeOf);
  dates.values.sort((a, b) => (byTime ? timeOf(b) - timeOf(a) : yearOf(b) - yearOf(a) || b.localeCompare(a, "en", { numeric: true })));
  const [cause, otherwise] = error.children;
  otherwise.textContent = "Or take the rows of all dates:";
  cause.after(make("p", {}, `Pick one date, from the column “${dates.column}”:`), make("div", { className: "chips dates" }, ...dates.values.map(choice)));
  error.scrollIntoView({ block: "nearest" });
}
