// @ts-check
// The dialog on one voter: who delegates to them or may, and what an edit would change.

import { Activity } from "./activity.js";
import { lookUp, whatIf } from "./api.js";
import { find, make } from "./dom.js";
import { clearErrors, showFailure } from "./errors.js";
import { fieldsOf } from "./statements.js";

/** @import { Neighbours, Question, Voter } from "./api.js" */

const dialog = find("#voter", HTMLDialogElement);
const lookup = find("#lookup", HTMLFormElement);
const edit = find("#edit", HTMLFormElement);
const kind = find("#edit-kind", HTMLSelectElement);
const value = find("#edit-value", HTMLInputElement);
const effect = find("#effect", HTMLElement);
const activity = new Activity(find("#edit-activity", HTMLElement));

/**
 * @param {string} result the id of the result on the page
 * @param {{id: string} | {position: string}} which
 */
export async function openVoter(result, which) {
  clearErrors(lookup);
  try {
    show(result, await lookUp(result, which));
  } catch (error) {
    dialog.close();
    showFailure(lookup, error);
  }
}

/**
 * @param {string} result
 * @param {Voter} voter
 */
function show(result, voter) {
  find("#voter-name", HTMLElement).textContent = voter.name === voter.id ? `Voter ${voter.id}` : voter.name;
  find("#voter-id", HTMLElement).textContent = voter.name === voter.id ? "" : voter.id;
  for (const fact of /** @type {const} */ (["rank", "power", "share", "weight", "exercised", "carries"])) {
    find(`#voter-${fact}`, HTMLElement).textContent = String(voter[fact] ?? "");
    find(`div:has(> #voter-${fact})`, HTMLElement).hidden = voter[fact] === undefined;
  }
  const verb = isObserved(voter) ? "delegated" : "can delegate";
  list(result, "#delegators", voter.delegators, (count) => `${count || "Nobody"} ${verb} to them`);
  list(result, "#delegates", voter.delegates, (count) => `They ${verb} to ${count || "nobody"}`);
  kind.onchange = () => prepare(voter);
  edit.onsubmit = (event) => {
    event.preventDefault();
    tryEdit(result, voter);
  };
  kind.value = "weight";
  prepare(voter);
  if (!dialog.open) dialog.showModal();
  find("button", HTMLElement, dialog).focus();
}

/**
 * @param {string} result
 * @param {string} selector
 * @param {Neighbours} neighbours
 * @param {(count: string) => string} heading
 */
function list(result, selector, { count, ids, names }, heading) {
  const counted = count ? `${count.toLocaleString("en")} ${count === 1 ? "voter" : "voters"}` : "";
  find(`${selector} h3`, HTMLElement).textContent = heading(counted) + (ids.length < count ? `; the strongest ${ids.length} are` : "");
  find(`${selector} .chips`, HTMLElement).replaceChildren(
    ...ids.map((id, place) => make("button", { title: id, onclick: () => openVoter(result, { id }) }, names[place])));
}

/** @param {Voter} voter */
function prepare(voter) {
  activity.stop();
  clearErrors(edit);
  effect.replaceChildren();
  value.hidden = value.disabled = kind.value === "leave";
  value.placeholder = kind.value === "weight" ? "Weight" : "Name of a voter";
  value.value = kind.value === "weight" ? voter.weight : "";
  value.setAttribute("list", kind.value === "gain" ? "names" : "edit-names");
  find("#edit-names", HTMLElement).replaceChildren(...(kind.value === "lose" ? voter.delegators.names : []).map((name) => new Option(name)));
}

/** @param {Voter} voter */
function isObserved(voter) {
  return voter.exercised !== undefined;
}

/**
 * @param {Voter} voter
 * @returns {Question}
 */
function editsOf(voter) {
  const { id } = voter;
  switch (kind.value) {
    case "weight":
      return fieldsOf([[id, "set-weight", value.value]]);
    case "gain":
      // A delegator who has delegated already comes by leaving their present delegate.
      return fieldsOf([[value.value, isObserved(voter) ? "move" : "add-arc", id]]);
    case "lose":
      return fieldsOf([[value.value, "remove-arc", id]]);
    default:
      return fieldsOf([[id, "remove-voter", ""]]);
  }
}

/**
 * @param {string} result
 * @param {Voter} voter
 */
async function tryEdit(result, voter) {
  clearErrors(edit);
  effect.replaceChildren();
  try {
    const answer = await activity.run((watch) => whatIf(result, { ...editsOf(voter), for: voter.id }, watch), {});
    if (answer) effect.innerHTML = answer.html;
  } catch (error) {
    showFailure(edit, error);
  }
}

dialog.addEventListener("close", () => activity.stop());
document.addEventListener("resultlost", () => dialog.close());
