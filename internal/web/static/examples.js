// @ts-check
// The games that the page offers ready-made.

import { control, form } from "./controls.js";
import { readUpload, setUploads } from "./files.js";

/**
 * @typedef {object} Example
 * @property {string} name
 * @property {[import("./files.js").Role, string][]} files
 * @property {Record<string, string | boolean>} settings by the ids of the controls
 */

/** @type {Example[]} */
export const examples = [
  {
    name: "The paper’s 13 voters",
    files: [["voters", "examples/paper/voters.csv"], ["network", "examples/paper/arcs.csv"]],
    settings: { family: "file", uniform: true },
  },
  { name: "A proxy vote", files: [], settings: { weights: "5, 3, 2, 20x1", family: "proxy:$", size: "3" } },
  { name: "The EEC Council, 1958", files: [["voters", "examples/eec/council.csv"]], settings: { "rule-kind": "amount", amount: "12" } },
  { name: "A DAO", files: [["delegations", "examples/dao/delegations.csv"]], settings: { delegate: "100" } },
  { name: "A DAO on Snapshot", files: [["delegations", "examples/dao/delegations.csv"]], settings: { system: "snapshot", delegate: "100" } },
];

/**
 * Fetches an example's files, and returns a function that puts it in the form.
 * @param {Example} example
 */
export async function fetchExample({ files, settings }) {
  const uploads = await Promise.all(files.map(async ([role, path]) => {
    const response = await fetch(path);
    return readUpload(new File([await response.blob()], path), role);
  }));
  return () => {
    form.reset();
    control("reading").removeAttribute("open");
    setUploads(uploads);
    for (const [id, value] of Object.entries(settings)) {
      Object.assign(control(id), typeof value === "boolean" ? { checked: value } : { value });
    }
  };
}
