// @ts-check
// Lists of short statements on voters, such as "Ann has the weight 3". Each ends in a blank line.

import { changed, find, make } from "./dom.js";

/** @typedef {[voter: string, kind: string, object: string]} Statement */
/**
 * @typedef {object} Kind
 * @property {string} words
 * @property {"voter" | "weight"} [object] what follows the words
 * @property {string} [choice] is set for the kinds that go into the field "assume"; the others are named as their fields
 */

/** @type {Record<string, Kind>} */
const kinds = {
  "set-weight": { words: "has the weight", object: "weight" },
  "merge": { words: "merges with", object: "voter" },
  "with": { words: "is a member" },
  "without": { words: "is no member" },
  "remove-voter": { words: "leaves" },
  "add-arc": { words: "may delegate to", object: "voter" },
  "remove-arc": { words: "may no longer delegate to", object: "voter" },
  "move": { words: "moves their delegation to", object: "voter" },
  "apart": { words: "will not act with", object: "voter" },
  "yes": { words: "votes yes", choice: "yes" },
  "no": { words: "votes no", choice: "no" },
  "abstain": { words: "abstains", choice: "abstain" },
};

export const lists = [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".statements"))];

/**
 * @param {HTMLElement} list
 * @param {Statement[]} statements
 */
export function setStatements(list, statements) {
  list.replaceChildren(...statements.map((statement) => lineOf(list, statement)), lineOf(list));
}

/**
 * @param {HTMLElement} list
 * @returns {Statement[]} those that are complete
 */
export function statementsOf(list) {
  return [...list.children].flatMap((line) => {
    const [voter, object] = [...line.querySelectorAll("input")].map((input) => input.value.trim());
    const kind = find("select", HTMLSelectElement, line).value;
    return voter && (object || !kinds[kind].object) ? [/** @type {Statement} */ ([voter, kind, object])] : [];
  });
}

/**
 * @param {Statement[]} statements
 * @returns {Record<string, string[]>} their fields in the API
 */
export function fieldsOf(statements) {
  /** @type {Record<string, string[]>} */
  const fields = {};
  /** @type {string[][]} */
  let mergers = [];
  for (const [voter, kind, other] of statements) {
    const { object, choice } = kinds[kind];
    const values = (fields[choice ? "assume" : kind] ??= []);
    if (kind === "merge") mergers = merged(mergers, [voter, other]);
    else if (object === "voter") values.push([voter, other].map(quoted).join(","));
    else values.push(object || choice ? `${voter}=${choice ?? other}` : voter);
  }
  if (mergers.length) fields.merge = mergers.map((group) => group.map(quoted).join(","));
  return fields;
}

/**
 * Two lines that share a voter are one merger of three.
 * @param {string[][]} groups
 * @param {string[]} pair
 */
function merged(groups, pair) {
  const joining = groups.filter((group) => group.some((voter) => pair.includes(voter)));
  return [...groups.filter((group) => !joining.includes(group)), joining.length ? [...new Set([...joining.flat(), ...pair])] : pair];
}

/** @param {string} cell of CSV */
export function quoted(cell) {
  return /[",;\t]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

/**
 * @param {HTMLElement} list
 * @param {Statement} statement
 */
function lineOf(list, [voterText, kindName, objectText] = ["", "", ""]) {
  const voter = make("input", { type: "text", value: voterText, placeholder: "Voter", ariaLabel: "Voter" });
  voter.setAttribute("list", "names");
  const offered = (list.dataset.kinds ?? "").split(" ");
  const kind = make("select", { ariaLabel: "What they do", hidden: offered.length === 1 }, ...offered.map((name) => new Option(kinds[name].words, name, false, name === kindName)));
  const object = make("input", { type: "text", value: objectText });
  const remove = make("button", { type: "button", className: "remove", ariaLabel: "Remove this line" }, "×");
  const line = make("div", { className: "sentence" }, voter, kind, object, remove);
  const fitObject = () => {
    const wanted = kinds[kind.value].object;
    object.hidden = !wanted;
    object.placeholder = object.ariaLabel = wanted === "weight" ? "Weight" : "Other voter";
    object.setAttribute("list", wanted === "voter" ? "names" : "");
  };
  fitObject();
  kind.oninput = () => {
    object.value = "";
    fitObject();
  };
  voter.oninput = () => line.nextSibling || list.append(lineOf(list));
  remove.onclick = () => {
    line.nextElementSibling?.querySelector("input")?.focus();
    line.remove();
    changed(list);
  };
  return line;
}
