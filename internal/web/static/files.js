// @ts-check
// The files that the user has added, and what each stands for.

import { changed, find, make } from "./dom.js";
import { guessRole, headOf } from "./guess.js";
import { previewOf } from "./preview.js";
import { Refusal } from "./refusal.js";

/** @typedef {"voters" | "network" | "delegations" | "ballots"} Role */
/** @typedef {{name: string, role: Role, base64: string}} Upload */

/** @type {Role[]} */
export const roles = ["voters", "network", "delegations", "ballots"];
export const fileList = find("#file-list", HTMLElement);
export const picker = find("#files", HTMLInputElement);

/** @type {Upload[]} */
export let uploads = [];

/**
 * Replaces the files. Of two in one role, the later stays.
 * @param {Upload[]} files
 */
export function setUploads(files) {
  uploads = files.filter((file) => file === files.findLast((other) => other.role === file.role));
  fileList.replaceChildren(...uploads.map(rowOf));
}

/** @param {Role} role */
export function uploadOf(role) {
  return uploads.find((upload) => upload.role === role);
}

/** @param {{name: string}} file */
export function isExample({ name }) {
  return /^examples\/\w+\/\w+\.csv$/.test(name);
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
  const content = await packedIfLarge(file).catch(() => file);
  const address = await new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result);
    reader.onerror = () => reject(new Refusal({ message: `${file.name}: this cannot be read`, cure: "add a file, not a folder" }));
    reader.readAsDataURL(content.slice());
  });
  role ??= guessRole(file.name, await headOf(file));
  return { name: file.name, role, base64: String(address).split(",")[1] ?? "" };
}

/**
 * Packed, a list of 40,000 addresses fits in the storage that outlasts a reload. The readers unpack it.
 * @param {File} file
 */
async function packedIfLarge(file) {
  const isPacked = /^(PK|BZh|\x1f)/.test(await file.slice(0, 3).text());
  return isPacked || file.size < 1 << 20 ? file : new Response(file.stream().pipeThrough(new CompressionStream("gzip"))).blob();
}

/** @param {Upload} upload */
function rowOf(upload) {
  const role = make("select", { ariaLabel: `What ${upload.name} holds` },
    ...roles.map((name) => new Option(name, name, false, name === upload.role)));
  role.oninput = (event) => {
    event.stopPropagation();
    const chosen = roles[role.selectedIndex];
    // Two files swap their roles, so that neither is lost.
    setUploads(uploads.map((other) => (other === upload ? { ...other, role: chosen } : other.role === chosen ? { ...other, role: upload.role } : other)));
    find(`[data-role=${chosen}] select`, HTMLElement, fileList).focus();
    changed(fileList);
  };
  const remove = make("button", { type: "button", ariaLabel: `Remove ${upload.name}`, className: "remove" }, "×");
  remove.onclick = () => {
    setUploads(uploads.filter((other) => other !== upload));
    picker.focus();
    changed(fileList);
  };
  const top = make("div", { className: "preview", hidden: true });
  const name = make("button", { type: "button", className: "choose", title: upload.name, ariaExpanded: "false" }, upload.name.split("/").at(-1) ?? "");
  name.onclick = async () => {
    top.hidden = !top.hidden;
    name.ariaExpanded = String(!top.hidden);
    if (!top.hidden) top.replaceChildren(...await previewOf(upload));
  };
  const row = make("li", {}, name, role, remove, top);
  row.dataset.role = upload.role;
  return row;
}

/** @param {Upload} upload one of the files */
export function showPreview({ role }) {
  fileList.querySelector(`[data-role=${role}] [aria-expanded=false]`)?.dispatchEvent(new Event("click"));
}

/**
 * @param {Upload[]} used
 * @returns {import("./api.js").Question} the fields that name some files, and the files
 */
export function fileFields(used) {
  /** @type {Record<string, string>} */
  const files = Object.create(null);
  /** @type {import("./api.js").Question} */
  const fields = { files };
  for (const { name, role, base64 } of used) {
    const distinct = name in files ? `${role}/${name}` : name;
    files[distinct] = base64;
    fields[role] = distinct;
  }
  return fields;
}
