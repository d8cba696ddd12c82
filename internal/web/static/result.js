// @ts-check
// Showing a result, and taking it away.

import { download, namesWith, save } from "./api.js";
import { control, find, make } from "./dom.js";
import { showFailure } from "./errors.js";
import { link } from "./state.js";
import { enliven } from "./table.js";
import { typedFile, typedText } from "./typed.js";
import { openVoter } from "./voter.js";

const answer = find("#answer", HTMLElement);
const report = find("#report", HTMLElement);
const toolbar = find(".toolbar", HTMLElement);
const glance = find("#glance", HTMLElement);
const lookup = find("#lookup", HTMLFormElement);
/** Holds what went wrong in taking a result away, or what must be copied by hand. */
const taking = find("#taking", HTMLElement);

let shownId = "";

/**
 * @param {string} name of the command
 * @param {import("./api.js").Result} result
 */
export function showResult(name, { id, title, command, notes, html }) {
  shownId = id;
  // The server escapes all of the user's text, as it does for the report.
  report.innerHTML = html;
  Object.assign(find("#title", HTMLElement), { textContent: title, hidden: name === "power" && !control("report-title").value.trim() });
  lookup.hidden = name !== "power";
  report.onclick = null;
  if (name === "power") offerVoters(id);
  offerPictures(name, id);
  if (command.includes(` ${typedFile}`)) offerTypedFile();

  const worthNoting = notes.filter((note) => !note.startsWith(`${typedFile}: columns used`));
  find("#notes", HTMLElement).hidden = !worthNoting.length;
  find("#notes ul", HTMLElement).replaceChildren(...worthNoting.map((note) => make("li", {}, note)));
  for (const button of toolbar.querySelectorAll("button")) {
    const { extension } = button.dataset;
    if (extension) button.onclick = () => take(() => download(id, `${["html", "md"].includes(extension) ? "report" : name}.${extension}`));
  }
  copyOnClick("#copy", async () => command);
  glance.textContent = report.querySelector(".lead")?.textContent ?? title;
  setStale(false);
}

/** @param {string} id of a result of power */
function offerVoters(id) {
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
  lookup.onsubmit = (event) => {
    event.preventDefault();
    openVoter(id, { id: find("#lookup-id", HTMLInputElement).value });
  };
}

/**
 * @param {string} name of the command
 * @param {string} id
 */
function offerPictures(name, id) {
  report.querySelectorAll("figcaption").forEach((caption, place) => {
    /** @type {(format: string) => string} */
    const file = (format) => `chart${place + 1}.${format.toLowerCase()}`;
    const buttons = ["SVG", "PNG"].map((format) => make("button", {
      type: "button",
      className: "choose",
      ariaLabel: `Download “${caption.firstChild?.textContent}” as ${format}`,
      onclick: () => take(() => download(id, file(format), `${name}-${file(format)}`)),
    }, `↓ ${format}`));
    caption.prepend(make("span", { className: "pictures" }, ...buttons));
  });
}

/** The command names the table as a file, and is of no use without it. */
function offerTypedFile() {
  const content = new Blob([typedText()], { type: "text/csv" });
  report.querySelector(".command")?.after(make("button", { type: "button", className: "choose", onclick: () => save(content, typedFile) }, `↓ ${typedFile}`));
}

/** @param {() => Promise<void>} action */
async function take(action) {
  taking.replaceChildren();
  toolbar.ariaBusy = "true";
  try {
    await action();
  } catch (error) {
    showFailure(taking, error);
  }
  toolbar.ariaBusy = "false";
}

/**
 * @param {string} selector of a button
 * @param {() => Promise<string>} textOf
 */
function copyOnClick(selector, textOf) {
  const button = find(selector, HTMLButtonElement);
  const label = (button.dataset.label ??= button.textContent ?? "");
  button.onclick = () => take(async () => {
    const text = await textOf();
    try {
      await navigator.clipboard.writeText(text);
      button.textContent = "Copied";
      setTimeout(() => (button.textContent = label), 2000);
    } catch {
      // Browsers grant the clipboard only to localhost and HTTPS.
      const shown = taking.appendChild(make("input", { type: "text", readOnly: true, value: text, ariaLabel: "Copy this" }));
      shown.focus();
      shown.select();
    }
  });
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

/** @param {Event} event */
async function completeName({ target }) {
  if (!(target instanceof HTMLInputElement) || target.list?.id !== "names" || !shownId) return;
  const text = target.value;
  // Without an answer, the name can still be typed in full.
  const { names } = await namesWith(shownId, text).catch(() => ({ names: [] }));
  if (target.value === text) target.list?.replaceChildren(...names.map((name) => new Option(name)));
}

document.addEventListener("input", completeName);
document.addEventListener("focusin", completeName);
for (const form of document.querySelectorAll("#game, #asking")) form.addEventListener("input", () => taking.replaceChildren());
copyOnClick("#link", link);
new IntersectionObserver(([results]) => (glance.hidden = results.isIntersecting)).observe(find("#results", HTMLElement));
setStale(true);
