// @ts-check
// Sorting and searching the table of voters. Without this script the table shows all its rows.

const firstRows = 15;
const names = new Intl.Collator(undefined, { numeric: true });

/**
 * @param {HTMLElement} section holds the table and its tools
 * @returns {void}
 */
export function enliven(section) {
  const table = /** @type {HTMLTableElement} */ (section.querySelector("table"));
  const search = /** @type {HTMLInputElement} */ (section.querySelector("input"));
  const more = /** @type {HTMLButtonElement} */ (section.querySelector(".more"));
  const count = /** @type {HTMLElement} */ (section.querySelector(".count"));
  const headers = [...table.rows[0].cells];
  const ranked = [...table.tBodies[0].rows];
  let rows = ranked;
  let limit = firstRows;

  function show() {
    const wanted = search.value.trim().toLowerCase();
    const found = rows.filter((row) => nameOf(row).toLowerCase().includes(wanted));
    const shown = found.slice(0, limit);
    table.tBodies[0].replaceChildren(...shown);
    more.hidden = shown.length === found.length;
    count.textContent = found.length
      ? `Showing ${shown.length.toLocaleString("en")} of ${found.length.toLocaleString("en")}`
      : "No voter in this table has that name";
  }

  /** @param {HTMLTableCellElement} header */
  function sortBy(header) {
    const column = header.cellIndex;
    const ascending = header.ariaSort ? header.ariaSort === "descending" : column < 2;
    headers.forEach((other) => other.removeAttribute("aria-sort"));
    header.setAttribute("aria-sort", ascending ? "ascending" : "descending");
    const sign = ascending ? 1 : -1;
    rows = [...ranked].sort((a, b) =>
      sign * (column === 1 ? names.compare(nameOf(a), nameOf(b)) : keyOf(a, column) - keyOf(b, column)));
    show();
  }

  for (const header of headers) {
    header.querySelector("button")?.addEventListener("click", () => sortBy(header));
  }
  search.addEventListener("input", show);
  more.addEventListener("click", () => {
    limit *= 5;
    show();
  });
  search.hidden = false;
  show();
}

/** @param {HTMLTableRowElement} row */
function nameOf(row) {
  return row.cells[1].textContent ?? "";
}

/**
 * A cell's place in its column, which the server worked out from the unrounded values.
 * @param {HTMLTableRowElement} row
 * @param {number} column
 */
function keyOf(row, column) {
  return Number(row.cells[column].dataset.place);
}

for (const section of document.querySelectorAll(".voters")) {
  enliven(/** @type {HTMLElement} */ (section));
}
