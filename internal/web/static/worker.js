// @ts-check
// Runs the Go program of internal/web/worker, away from the page's own thread. program.js sends it
// first the compiled program, and then one request at a time, or "cancel".

/** @typedef {{method: string, path: string, body: Uint8Array, font?: Uint8Array}} Sent */
/** @typedef {{type: string, content: Uint8Array<ArrayBuffer>}} Answered */
/**
 * @typedef {object} Scope
 * @property {(path: string) => void} importScripts
 * @property {(message: Answered | {progress: number} | "ended") => void} postMessage
 * @property {new () => {importObject: WebAssembly.Imports, run: (instance: WebAssembly.Instance) => Promise<void>}} Go
 * @property {(content: Uint8Array) => void} setBoldFont
 * @property {(method: string, path: string, body: Uint8Array, onProgress: (done: number) => void,
 *   onAnswer: (type: string, content: Uint8Array<ArrayBuffer>) => void) => () => void} ask
 */

const scope = /** @type {Scope} */ (/** @type {unknown} */ (self));
scope.importScripts("wasm_exec.js");

/** @type {(() => void) | undefined} */
let cancel;

/** @param {MessageEvent<WebAssembly.Module | Sent | "cancel">} event */
self.onmessage = ({ data }) => {
  if (data instanceof WebAssembly.Module) {
    const go = new scope.Go();
    go.run(new WebAssembly.Instance(data, go.importObject)).finally(() => scope.postMessage("ended"));
  } else if (data === "cancel") {
    cancel?.();
  } else {
    if (data.font) scope.setBoldFont(data.font);
    cancel = scope.ask(data.method, data.path, data.body, (progress) => scope.postMessage({ progress }), (type, content) => {
      cancel = undefined;
      scope.postMessage({ type, content });
    });
  }
};
