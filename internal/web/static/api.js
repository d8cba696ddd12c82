// @ts-check
// Talking to the server. docs/web.md describes the API.

/** @typedef {{message: string, cure?: string, field?: string, choices?: string[]}} Failure */
/** @typedef {{id: string, command: string, notes: string[], html: string}} Result */
/** @typedef {{count: number, ids: string[]}} Neighbours */
/**
 * @typedef {{id: string, rank: number, weight: string, power: string, share: string,
 *   exercised?: string, carries?: string, delegators: Neighbours, delegates: Neighbours}} Voter
 */
/** @typedef {Record<string, string | string[] | number | boolean | Record<string, string>>} Question */
/** @typedef {{signal?: AbortSignal, onProgress?: (done: number) => void}} Watch */

export class Refusal extends Error {
  /** @param {Failure} failure */
  constructor(failure) {
    super(failure.message);
    this.failure = failure;
  }
}

/**
 * @param {unknown} error what a request threw
 * @returns {Failure}
 */
export function failureOf(error) {
  if (error instanceof Refusal) return error.failure;
  return { message: "The server did not answer", cure: "check that liquidpower serve is still running" };
}

/**
 * @param {Question} question
 * @param {Watch} watch
 * @returns {Promise<Result>}
 */
export function measure(question, watch) {
  return ask("api/power", question, watch);
}

/**
 * @param {string} result
 * @param {{id: string} | {position: string}} which
 * @returns {Promise<Voter>}
 */
export function lookUp(result, which) {
  return ask(`api/results/${result}/voter?${new URLSearchParams(which)}`, undefined, {});
}

/**
 * @param {string} result
 * @param {Question} edits
 * @param {Watch} watch
 * @returns {Promise<{html: string}>}
 */
export function whatIf(result, edits, watch) {
  return ask(`api/results/${result}/whatif`, edits, watch);
}

/**
 * @template Answer
 * @param {string} path
 * @param {Question | undefined} question
 * @param {Watch} watch
 * @returns {Promise<Answer>}
 */
async function ask(path, question, { signal, onProgress }) {
  const response = await fetch(path, {
    method: question ? "POST" : "GET",
    headers: { "Accept": "application/x-ndjson", "Content-Type": "application/json" },
    body: JSON.stringify(question),
    signal,
  });
  for await (const line of linesOf(response)) {
    const message = JSON.parse(line);
    if (message.error) throw new Refusal(message.error);
    if (!("progress" in message)) return message;
    onProgress?.(message.progress);
  }
  throw new Error("the answer broke off");
}

/** @param {Response} response */
async function* linesOf(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop() ?? "";
    yield* lines;
  }
}
