// @ts-check
// Shares and chances as people write them: 60%, 60, 0.6, 3/5, ⅗ or three fifths.

const counts = ["one", "two", "three", "four"];
const parts = ["half", "third", "quarter", "fifth"];

/**
 * @param {string} written
 * @returns {string} as the command takes it, or unchanged if it is no share
 */
export function asShare(written) {
  const text = written.normalize("NFKC").replace("⁄", "/").replace(/\s*([/%])\s*/, "$1").trim();
  const [, count = "one", part = ""] = /^(?:an? |(\w+)[ -])?([a-z]+?)s?$/.exec(text.toLowerCase()) ?? [];
  if (counts.includes(count) && parts.includes(part)) return `${counts.indexOf(count) + 1}/${parts.indexOf(part) + 2}`;
  return Number(text) > 1 ? `${text}%` : text;
}

/**
 * @param {string} share
 * @returns {[part: number, whole: number]} NaN if it is none
 */
function ratioOf(share) {
  const [, part, percent, whole] = /^([\d.]+)(?:(%)|\/([\d.]+))?$/.exec(share) ?? [];
  return [Number(part), percent ? 100 : Number(whole ?? 1)];
}

/** @param {string} share */
export function valueOf(share) {
  const [part, whole] = ratioOf(share);
  return part / whole;
}

/**
 * @param {string} share
 * @returns {string} one less that share. What is no share stays, for the server to refuse in the user's own words.
 */
export function restOf(share) {
  const [part, whole] = ratioOf(share);
  if (!(part <= whole)) return share;
  // Twelve places drop the noise of floats, by which 100 - 99.9 is not 0.1.
  const rest = Number((whole - part).toFixed(12));
  return whole === 1 ? String(rest) : whole === 100 ? `${rest}%` : `${rest}/${whole}`;
}
