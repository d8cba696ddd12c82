// @ts-check
// Answering requests without a server: loads the program, and runs it in worker.js.

import { find } from "./dom.js";
import { Refusal } from "./refusal.js";

/** @import { Question, Watch } from "./api.js" */

// A run looks for a cancellation whenever it reports progress. One that stays silent this long is ended by force.
const patienceMilliseconds = 1000;

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;
/** @type {Worker | undefined} */
let worker;
/** @type {Promise<unknown>} settles when the requests so far have ended */
let queue = Promise.resolve();
/** @type {Watch["onProgress"]} that of the latest request, which is the one that the user waits for */
let showLoading;

/**
 * @param {string} path
 * @param {Question | undefined} question
 * @param {Watch} watch
 * @returns {Promise<Blob>}
 */
export function askProgram(path, question, watch) {
  showLoading = watch.onProgress ?? showLoading;
  const answer = queue.then(async () => {
    const program = await (compiled ??= load());
    // Only the titles of downloaded pictures are bold, also in a report, so that font is no part of a first visit.
    const font = /\/(chart\d+\.\w+|report\.html)$/.test(path) ? new Uint8Array(await (await fetch(new URL("bold.ttf", import.meta.url))).arrayBuffer()) : undefined;
    watch.signal?.throwIfAborted();
    watch.onProgress?.();
    if (!worker) {
      worker = new Worker(new URL("worker.js", import.meta.url));
      worker.postMessage(program);
    }
    return exchange(worker, { method: question ? "POST" : "GET", path, body: new TextEncoder().encode(JSON.stringify(question)), font }, watch);
  });
  queue = answer.catch(() => {});
  return answer;
}

async function load() {
  const { content: path, dataset } = find("meta[name=program]", HTMLMetaElement);
  try {
    if (!globalThis.WebAssembly) throw new Refusal({ message: "This browser does not run WebAssembly", cure: "use another, or the liquidpower command" });
    let bytes = 0;
    const counter = new TransformStream({
      transform(chunk, out) {
        showLoading?.((bytes += chunk.length) / Number(dataset.bytes), "Loading…");
        out.enqueue(chunk);
      },
    });
    const content = await unpacked(await fetch(path));
    return await WebAssembly.compileStreaming(new Response(content.pipeThrough(counter), { headers: { "Content-Type": "application/wasm" } }));
  } catch (error) {
    compiled = undefined;
    throw error;
  }
}

/**
 * Some hosts have the browser unpack a file named .gz, and some do not.
 * @param {Response} response
 */
async function unpacked({ ok, body }) {
  if (!ok || !body) throw new Error("the program is missing");
  const [head, whole] = body.tee();
  const reader = head.getReader();
  const { value } = await reader.read();
  reader.cancel().catch(() => {});
  return value?.[0] === 0x1f ? whole.pipeThrough(new DecompressionStream("gzip")) : whole;
}

/**
 * @param {Worker} running
 * @param {{method: string, path: string, body: Uint8Array, font?: Uint8Array}} request
 * @param {Watch} watch
 * @returns {Promise<Blob>}
 */
function exchange(running, request, { signal, onProgress }) {
  /** @type {number | undefined} */
  let force;
  const over = new AbortController();
  return new Promise((resolve, reject) => {
    const abandon = (reason = "perhaps for lack of memory") => {
      // The results that it kept go with it.
      running.terminate();
      worker = undefined;
      reject(new Refusal({ message: `The computation broke off (${reason})`, cure: "make the game smaller, or use the liquidpower command" }));
    };
    running.onerror = (event) => abandon(event.message);
    running.onmessage = ({ data }) => {
      if (data === "ended") abandon();
      else if ("progress" in data) onProgress?.(data.progress);
      else resolve(new Blob([data.content], { type: data.type }));
    };
    signal?.addEventListener("abort", () => {
      running.postMessage("cancel");
      force = setTimeout(abandon, patienceMilliseconds);
    }, { signal: over.signal });
    running.postMessage(request);
  }).finally(() => {
    clearTimeout(force);
    over.abort();
  });
}
