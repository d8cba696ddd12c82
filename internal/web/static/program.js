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
    watch.signal?.throwIfAborted();
    watch.onProgress?.();
    if (!worker) {
      worker = new Worker(new URL("worker.js", import.meta.url));
      worker.postMessage(program);
    }
    return exchange(worker, path, question, watch);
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
 * @param {string} path
 * @param {Question | undefined} question
 * @param {Watch} watch
 * @returns {Promise<Blob>}
 */
function exchange(running, path, question, { signal, onProgress }) {
  /** @type {number | undefined} */
  let force;
  const over = new AbortController();
  return new Promise((resolve, reject) => {
    const abandon = () => {
      // The results that it kept go with it.
      running.terminate();
      worker = undefined;
      reject(new Refusal({ message: "The computation broke off, perhaps for lack of memory", cure: "make the game smaller, or use the liquidpower command" }));
    };
    running.onerror = abandon;
    running.onmessage = ({ data }) => {
      if (data === "ended") abandon();
      else if ("progress" in data) onProgress?.(data.progress);
      else resolve(new Blob([data.content], { type: data.type }));
    };
    signal?.addEventListener("abort", () => {
      running.postMessage("cancel");
      force = setTimeout(abandon, patienceMilliseconds);
    }, { signal: over.signal });
    running.postMessage({ method: question ? "POST" : "GET", path, body: new TextEncoder().encode(JSON.stringify(question)) });
  }).finally(() => {
    clearTimeout(force);
    over.abort();
  });
}
