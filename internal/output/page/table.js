// @ts-check
// Sorting and searching the table of voters. Without this script the table shows all its rows.

const firstRows = 15;
const names = new Intl.Collator(undefined, { numeric: true });

// The reader's choices outlast the table, which the local page replaces at each move of a slider.
const view = { search: "", column: 0, ascending: true, limit: firstRows };

/** @param {HTMLElement} section holds the table and its tools */
export function enliven(section) {
  const table = /** @type {HTMLTableElement} */ (section.querySelector("table"));
  const search = /** @type {HTMLInputElement} */ (section.querySelector("input"));
  const more = /** @type {HTMLButtonElement} */ (section.querySelector(".more"));
  const count = /** @type {HTMLElement} */ (section.querySelector(".count"));
  const headers = [...table.rows[0].cells];
  const ranked = [...table.tBodies[0].rows];

  function show() {
    const column = view.column < headers.length ? view.column : 0;
    headers.forEach((header) => header.removeAttribute("aria-sort"));
    headers[column].setAttribute("aria-sort", view.ascending ? "ascending" : "descending");
    const wanted = view.search.trim().toLowerCase();
    const found = ranked.filter((row) => nameOf(row).toLowerCase().includes(wanted));
    found.sort((a, b) =>
      (view.ascending ? 1 : -1) * (column === 1 ? names.compare(nameOf(a), nameOf(b)) : keyOf(a, column) - keyOf(b, column)));
    const shown = found.slice(0, view.limit);
    table.tBodies[0].replaceChildren(...shown);
    more.hidden = shown.length === found.length;
    count.textContent = found.length
      ? `Showing ${shown.length.toLocaleString("en")} of ${found.length.toLocaleString("en")}`
      : "No voter in this table has that name";
  }

  /** @param {number} column */
  function sortBy(column) {
    view.ascending = column === view.column ? !view.ascending : column < 2;
    view.column = column;
    show();
  }

  for (const header of headers) {
    header.querySelector("button")?.addEventListener("click", () => sortBy(header.cellIndex));
  }
  search.addEventListener("input", () => {
    view.search = search.value;
    show();
  });
  more.addEventListener("click", () => {
    view.limit *= 5;
    show();
  });
  search.value = view.search;
  search.hidden = false;
  show();
}

/** @param {HTMLTableRowElement} row */
function nameOf(row) {
  return row.cells[1].textContent ?? "";
}

/**
 * A cell's place in its column, which was worked out from the unrounded values.
 * @param {HTMLTableRowElement} row
 * @param {number} column
 */
function keyOf(row, column) {
  return Number(row.cells[column].dataset.place);
}

for (const section of document.querySelectorAll(".voters")) {
  enliven(/** @type {HTMLElement} */ (section));
}
