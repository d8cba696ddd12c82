// @ts-check
// Guessing what a file holds, from its name and its start.

/**
 * The start of a file's text, unpacked if it is gzip.
 * @param {File} file
 */
export async function headOf(file) {
  const headBytes = 2048;
  let head = new Uint8Array(await file.slice(0, headBytes).arrayBuffer());
  if (head[0] === 0x1f && head[1] === 0x8b) {
    const reader = file.stream().pipeThrough(new DecompressionStream("gzip")).getReader();
    // The server says what is wrong with a damaged file.
    head = await reader.read().then(({ value }) => value ?? head, () => head);
    reader.cancel().catch(() => {});
  }
  const encoding = head[0] === 0xff && head[1] === 0xfe ? "utf-16le" : "utf-8";
  return new TextDecoder(encoding).decode(head.slice(0, headBytes));
}

/**
 * Whether some name stands in both of the first two columns, as those of an edge list do.
 * @param {string[]} lines
 */
function linksNames(lines) {
  const rows = lines.map((line) => line.trim().split(/[,;\t]/.test(line) ? /[,;\t]/ : / +/));
  const firsts = new Set(rows.filter((row) => row[0] !== row[1]).map((row) => row[0]));
  return rows.some((row) => /\p{L}/u.test(row[1] ?? "") && firsts.has(row[1]));
}

/** @param {string} header */
function holdsBallots(header) {
  return /(^|[,;\t"])\s*(choice|support|ballot)\s*($|[,;\t"])/i.test(header);
}

/**
 * Whether a file of ballots seems to cover several proposals.
 * @param {string} head
 */
export function namesProposals(head) {
  return /proposal/i.test(head.split("\n")[0]);
}

/**
 * Only a first guess: the list shows it, and the user can change it.
 * @param {string} name
 * @param {string} head
 * @returns {import("./files.js").Role}
 */
export function guessRole(name, head) {
  const lines = head.split(/[\r\n]/).filter((line) => /^\s*[^#%\s]/.test(line));
  const [header = "", row = ""] = lines;
  if (/\.(graphml|gexf|gml|dot|gv|net|paj|mtx|edges|edgelist)(\.(gz|bz2))?$/i.test(name)) return "network";
  if (/<(graphml|gexf)|"(links|edges|nodes|directed)"\s*:|^\s*(\*vertices|(strict\s+)?(di)?graph\b[^,]*[{[])/im.test(head)) return "network";
  if (/\bdelegator/i.test(header) && /\b((to)?delegate|validator)/i.test(header)) return "delegations";
  if (holdsBallots(header)) return "ballots";
  const isEdgeList = /\b(from|source)\b.*\b(to|target)\b/i.test(header) || (row && /^\s*(\d+\s+\d+|\d+,\d+,)/.test(header));
  const isMatrix = /^[^,;]*([,;]\s*[\d.]+){3,}\s*$/.test(row) && /^\s*("")?[,;]/.test(header);
  if (isEdgeList || isMatrix) return "network";
  if (linksNames(lines)) return /delegat/i.test(name + header) ? "delegations" : "network";
  return "voters";
}
