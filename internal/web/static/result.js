// @ts-check
// Showing a result, and taking it away.

import { find, make } from "./dom.js";
import { enliven } from "./table.js";
import { openVoter } from "./voter.js";

const answer = find("#answer", HTMLElement);
const report = find("#report", HTMLElement);
const toolbar = find(".toolbar", HTMLElement);
const glance = find("#glance", HTMLElement);
const copy = find("#copy", HTMLButtonElement);

/** @param {import("./api.js").Result} result */
export function showResult({ id, command, notes, html }) {
  // The server escapes all of the user's text, as it does for the report.
  report.innerHTML = html;
  const voters = find(".voters", HTMLElement, report);
  for (const row of voters.querySelectorAll("tr[data-voter]")) {
    const position = row.getAttribute("data-voter") ?? "";
    const name = row.children[1];
    name.append(make("button", { className: "choose", onclick: () => openVoter(id, { position }) }, ...name.childNodes));
  }
  enliven(voters);
  report.onclick = ({ target }) => {
    const name = target instanceof SVGElement && target.parentElement?.querySelector("g > title:first-child");
    if (name && name.parentElement === target.parentElement) openVoter(id, { id: name.textContent ?? "" });
  };
  find("#lookup", HTMLFormElement).onsubmit = (event) => {
    event.preventDefault();
    openVoter(id, { id: find("#lookup-id", HTMLInputElement).value });
  };

  find("#notes", HTMLElement).hidden = !notes.length;
  find("#notes ul", HTMLElement).replaceChildren(...notes.map((note) => make("li", {}, note)));
  for (const link of toolbar.querySelectorAll("a")) link.href = `api/results/${id}/${link.dataset.file}`;
  copy.onclick = () => copyCommand(command);
  glance.textContent = find(".lead", HTMLElement, report).textContent;
  setStale(false);
}

/**
 * Marks the result as no longer that of the form, so that it is neither trusted nor downloaded.
 * @param {boolean} stale
 */
export function setStale(stale) {
  answer.classList.toggle("stale", stale);
  answer.inert = toolbar.inert = stale;
  glance.classList.toggle("unseen", stale);
}

/** @param {string} command */
async function copyCommand(command) {
  try {
    await navigator.clipboard.writeText(command);
    copy.textContent = "Copied";
  } catch {
    // Browsers grant the clipboard only to localhost and HTTPS.
    const shown = find(".command", HTMLElement, report);
    shown.focus();
    getSelection()?.selectAllChildren(shown);
    copy.textContent = "Selected below";
  }
  setTimeout(() => (copy.textContent = "Copy command"), 2000);
}

new IntersectionObserver(([results]) => (glance.hidden = results.isIntersecting)).observe(find("#results", HTMLElement));
setStale(true);
