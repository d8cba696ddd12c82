// @ts-check
// The files that the user has added, and what each stands for.

import { Refusal } from "./api.js";
import { find, make } from "./dom.js";

/** @typedef {"voters" | "network" | "delegations"} Role */
/** @typedef {{name: string, role: Role, base64: string}} Upload */

/** @type {Role[]} */
const roles = ["voters", "network", "delegations"];
const list = find("#file-list", HTMLElement);
export const picker = find("#files", HTMLInputElement);

/** @type {Upload[]} */
export let uploads = [];

/**
 * Replaces the files. Of two in one role, the later stays.
 * @param {Upload[]} files
 */
export function setUploads(files) {
  uploads = files.filter((file) => file === files.findLast((other) => other.role === file.role));
  list.replaceChildren(...uploads.map(rowOf));
}

/**
 * @param {File} file
 * @param {Role} [role] guessed if it is left out
 * @returns {Promise<Upload>}
 */
export async function readUpload(file, role) {
  const most = Number(picker.dataset.mostBytes);
  if (file.size > most) {
    throw new Refusal({
      message: `${file.name}: the file is past the page's limit of ${most >> 20} MiB`,
      cure: "pack it with gzip, or use the liquidpower command",
    });
  }
  const address = await new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result);
    reader.onerror = () => reject(new Refusal({ message: `${file.name}: this cannot be read`, cure: "add a file, not a folder" }));
    reader.readAsDataURL(file.slice());
  });
  role ??= guessRole(file.name, await headOf(file));
  return { name: file.name, role, base64: String(address).split(",")[1] ?? "" };
}

/**
 * The start of a file's text, unpacked if it is gzip.
 * @param {File} file
 */
async function headOf(file) {
  const headBytes = 2048;
  let head = new Uint8Array(await file.slice(0, headBytes).arrayBuffer());
  if (head[0] === 0x1f && head[1] === 0x8b) {
    const reader = file.stream().pipeThrough(new DecompressionStream("gzip")).getReader();
    // The server says what is wrong with a damaged file.
    head = await reader.read().then(({ value }) => value ?? head, () => head);
    reader.cancel().catch(() => {});
  }
  const encoding = head[0] === 0xff && head[1] === 0xfe ? "utf-16le" : "utf-8";
  return new TextDecoder(encoding).decode(head.slice(0, headBytes));
}

/**
 * Whether some name stands in both of the first two columns, as those of an edge list do.
 * @param {string[]} lines
 */
function linksNames(lines) {
  const rows = lines.map((line) => line.trim().split(/[,;\t]/.test(line) ? /[,;\t]/ : / +/));
  const firsts = new Set(rows.filter((row) => row[0] !== row[1]).map((row) => row[0]));
  return rows.some((row) => /\p{L}/u.test(row[1] ?? "") && firsts.has(row[1]));
}

/**
 * Only a first guess: the list shows it, and the user can change it.
 * @param {string} name
 * @param {string} head
 * @returns {Role}
 */
function guessRole(name, head) {
  const lines = head.split(/[\r\n]/).filter((line) => /^\s*[^#%\s]/.test(line));
  const [header = "", row = ""] = lines;
  if (/\.(graphml|gexf|gml|dot|gv|net|paj|mtx|edges|edgelist)(\.(gz|bz2))?$/i.test(name)) return "network";
  if (/<(graphml|gexf)|"(links|edges|nodes|directed)"\s*:|^\s*(\*vertices|(strict\s+)?(di)?graph\b[^,]*[{[])/im.test(head)) return "network";
  if (/\bdelegator/i.test(header) && /\b((to)?delegate|validator)/i.test(header)) return "delegations";
  const isEdgeList = /\b(from|source)\b.*\b(to|target)\b/i.test(header) || (row && /^\s*(\d+\s+\d+|\d+,\d+,)/.test(header));
  const isMatrix = /^[^,;]*([,;]\s*[\d.]+){3,}\s*$/.test(row) && /^\s*("")?[,;]/.test(header);
  if (isEdgeList || isMatrix) return "network";
  if (linksNames(lines)) return /delegat/i.test(name + header) ? "delegations" : "network";
  return "voters";
}

/** @param {Upload} upload */
function rowOf(upload) {
  const role = make("select", { ariaLabel: `What ${upload.name} holds` },
    ...roles.map((name) => new Option(name, name, false, name === upload.role)));
  role.oninput = () => {
    const chosen = roles[role.selectedIndex];
    // Two files swap their roles, so that neither is lost.
    setUploads(uploads.map((other) => ({ ...other, role: other === upload ? chosen : other.role === chosen ? upload.role : other.role })));
    list.querySelectorAll("select")[uploads.findIndex((other) => other.role === chosen)].focus();
  };
  const remove = make("button", { type: "button", ariaLabel: `Remove ${upload.name}` }, "×");
  remove.onclick = () => {
    setUploads(uploads.filter((other) => other !== upload));
    picker.focus();
    list.dispatchEvent(new Event("input", { bubbles: true }));
  };
  return make("li", {}, make("span", { title: upload.name }, upload.name.split("/").at(-1) ?? ""), role, remove);
}

/** @returns {import("./api.js").Question} the fields that name the files, and the files */
export function fileFields() {
  /** @type {Record<string, string>} */
  const files = Object.create(null);
  /** @type {import("./api.js").Question} */
  const fields = { files };
  for (const { name, role, base64 } of uploads) {
    const distinct = name in files ? `${role}/${name}` : name;
    files[distinct] = base64;
    fields[role] = distinct;
  }
  return fields;
}
