// @ts-check
// Asking the server, or the program that takes its place. docs/web.md describes the API.

import { make } from "./dom.js";
import { askProgram } from "./program.js";
import { Refusal } from "./refusal.js";

/** @typedef {{id: string, title: string, command: string, notes: string[], total?: string, table?: string[][], html: string}} Result */
/** @typedef {{header: string[], rows: string[][], count: number, dates?: {column: string, values: string[]}}} Preview */
/** @typedef {{count: number, ids: string[], names: string[]}} Neighbours */
/**
 * @typedef {{id: string, name: string, rank: number, weight: string, power: string, share: string,
 *   exercised?: string, carries?: string, delegators: Neighbours, delegates: Neighbours}} Voter
 */
/** @typedef {Record<string, string | string[] | number | boolean | Record<string, string>>} Question */
/** @typedef {{signal?: AbortSignal, onProgress?: (done?: number, doing?: string) => void}} Watch */

const send = document.querySelector("meta[name=program]") ? askProgram : askServer;

/**
 * @param {string} command
 * @param {Question} question
 * @param {Watch} watch
 * @returns {Promise<Result>}
 */
export function compute(command, question, watch) {
  return ask(`api/${command}`, question, watch);
}

/**
 * @param {string} file its name
 * @param {string} base64
 * @param {string} sheet
 * @returns {Promise<Preview>}
 */
export function preview(file, base64, sheet) {
  return ask("api/preview", { file, sheet, files: { [file]: base64 } }, {});
}

/**
 * @param {string} result
 * @param {{id: string} | {position: string}} which
 * @returns {Promise<Voter>}
 */
export function lookUp(result, which) {
  return ask(`api/results/${result}/voter?${new URLSearchParams(which)}`, undefined, {});
}

/**
 * @param {string} result
 * @param {string} text
 * @returns {Promise<{names: string[]}>}
 */
export function namesWith(result, text) {
  return ask(`api/results/${result}/names?${new URLSearchParams({ with: text })}`, undefined, {});
}

/**
 * @param {string} result
 * @param {Question} edits
 * @param {Watch} watch
 * @returns {Promise<{html: string}>}
 */
export function whatIf(result, edits, watch) {
  return ask(`api/results/${result}/whatif`, edits, watch);
}

/**
 * @param {string} result
 * @param {string} file
 * @param {string} [savedAs]
 */
export async function download(result, file, savedAs = file) {
  const content = await send(`api/results/${result}/${file}`, undefined, {});
  if (!content.type) await parsed(content);
  save(content, savedAs);
}

/**
 * @param {Blob} content
 * @param {string} name
 */
export function save(content, name) {
  const href = URL.createObjectURL(content);
  make("a", { href, download: name }).click();
  // A browser may ask where to save a file before it reads it.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @template Answer
 * @param {string} path
 * @param {Question | undefined} question
 * @param {Watch} watch
 * @returns {Promise<Answer>}
 */
async function ask(path, question, watch) {
  return parsed(await send(path, question, watch));
}

/** @param {Blob} content */
async function parsed(content) {
  const answer = JSON.parse(await content.text());
  if (answer.error) throw new Refusal(answer.error);
  return answer;
}

/**
 * @param {string} path
 * @param {Question | undefined} question
 * @param {Watch} watch
 * @returns {Promise<Blob>} a file, or without a type one JSON object
 */
async function askServer(path, question, { signal, onProgress }) {
  const response = await fetch(path, {
    method: question ? "POST" : "GET",
    headers: { "Accept": "application/x-ndjson", "Content-Type": "application/json" },
    body: JSON.stringify(question),
    signal,
  });
  if (response.headers.has("Content-Disposition")) return response.blob();
  for await (const line of linesOf(response)) {
    if (!line.startsWith('{"progress"')) return new Blob([line]);
    onProgress?.(JSON.parse(line).progress);
  }
  throw new Error("the answer broke off");
}

/** @param {Response} response */
async function* linesOf(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop() ?? "";
    yield* lines;
  }
}
