// @ts-check
// One request at a time, with its progress and a way to cancel it.

import { find } from "./dom.js";

/** @import { Watch } from "./api.js" */

// A run that ends sooner than this shows no progress, so the page does not flicker under a slider.
const quietMilliseconds = 350;
const computing = "Computing…";

export class Activity {
  /** @type {AbortController | undefined} */
  #current;
  #started = 0;
  #panel;
  #text;
  #bar;
  #button;

  /** @param {HTMLElement} panel */
  constructor(panel) {
    this.#panel = panel;
    this.#text = find("span", HTMLElement, panel);
    this.#bar = find("progress", HTMLProgressElement, panel);
    this.#button = find("button", HTMLButtonElement, panel);
  }

  /** How much longer the run under way still counts as quick. */
  get quickFor() {
    return this.#current ? Math.max(0, this.#started + quietMilliseconds - performance.now()) : 0;
  }

  /**
   * Cancels the run under way, and starts another. A cancelled run gives undefined.
   * @template Answer
   * @param {(watch: Watch) => Promise<Answer>} request
   * @param {{onSlow?: () => void, onCancel?: () => void}} hooks onCancel is for the user's cancelling only
   * @returns {Promise<Answer | undefined>}
   */
  async run(request, { onSlow, onCancel }) {
    this.#current?.abort();
    const run = (this.#current = new AbortController());
    this.#started = performance.now();
    this.#bar.removeAttribute("value");
    let [label, revealed] = [computing, false];
    /** @type {Watch["onProgress"]} */
    const onProgress = (done, doing = computing) => {
      if (run.signal.aborted) return;
      if (done === undefined) this.#bar.removeAttribute("value");
      else this.#bar.value = done;
      if (revealed && doing !== label) this.#text.textContent = doing;
      label = doing;
    };
    const reveal = setTimeout(() => {
      revealed = true;
      this.#show(label, true, "Cancel", () => {
        this.stop();
        onCancel?.();
      });
      onSlow?.();
    }, quietMilliseconds);
    run.signal.addEventListener("abort", () => clearTimeout(reveal));
    try {
      const answer = await request({ signal: run.signal, onProgress });
      return run.signal.aborted ? undefined : answer;
    } catch (error) {
      if (run.signal.aborted) return undefined;
      throw error;
    } finally {
      if (this.#current === run) this.stop();
    }
  }

  stop() {
    this.#current?.abort();
    this.#current = undefined;
    this.#panel.hidden = true;
  }

  /**
   * Says why there is no answer, and offers a way on.
   * @param {string} text
   * @param {string} label
   * @param {() => void} action
   */
  offer(text, label, action) {
    this.#show(text, false, label, action);
  }

  /**
   * @param {string} text
   * @param {boolean} running
   * @param {string} label
   * @param {() => void} action
   */
  #show(text, running, label, action) {
    this.#panel.hidden = false;
    this.#bar.hidden = !running;
    this.#text.textContent = text;
    this.#button.textContent = label;
    this.#button.onclick = action;
  }
}
