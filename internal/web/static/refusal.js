// @ts-check
// Why there is no answer.

/** @typedef {{message: string, cure?: string, field?: string, choices?: string[]}} Failure */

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
  if (document.querySelector("meta[name=program]")) return { message: "The page could not load all its parts", cure: "check your connection" };
  return { message: "The server did not answer", cure: "check that liquidpower serve is still running" };
}
