// A table that can be sorted, and draws only its first rows until more are asked for.

/**
 * @typedef {object} Column
 * @property {string} title
 * @property {string} kind `name`, `number` or `portion`.
 * @property {(row: any) => any} value What it is sorted by.
 * @property {(row: any) => any} [cell] What is shown, unless the value is a number to show as it is.
 * @property {number} [sorted] 1 or -1, if the list is sorted by it at first.
 */

/**
 * Adds the table to a section, under whose id the address keeps its order and length.
 * @param {HTMLElement} section
 * @param {Column[]} columns
 * @param {(row: any) => string} [viewOf] The view that a row opens.
 */
function sortableList(section, columns, viewOf) {
  const FIRST_ROWS = 25;
  const collator = new Intl.Collator(undefined, { numeric: true });
  const [sortKey, rowsKey] = [`${section.id}-sort`, `${section.id}-rows`];
  const body = element("tbody");
  const more = element("p", { className: "more hint" });
  let rows = [];

  /**
   * The column that is sorted by, and 1 or -1. The address has its number from 1, with that sign.
   * @returns {[Column, number]}
   */
  function sorting() {
    const chosen = Number(address.get(sortKey)), column = columns[Math.abs(chosen) - 1];
    const usual = columns.find((column) => column.sorted);
    return column ? [column, Math.sign(chosen)] : [usual, usual.sorted];
  }

  const heads = columns.map((column, index) => {
    const onclick = () => {
      const [sorted, sign] = sorting();
      address.set(sortKey, String((index + 1) * (column === sorted ? -sign : column.sorted ?? (column.kind === "name" ? 1 : -1))));
      draw();
    };
    return element("th", { className: column.kind, scope: "col" }, element("button", { onclick }, column.title));
  });

  function drawRow(row) {
    const line = element("tr", {}, columns.map((column) => {
      const cell = element("td", { className: column.kind }, column.cell ? column.cell(row) : numeral(column.value(row)));
      cell.dataset.title = column.title;
      return cell;
    }));
    if (viewOf) {
      line.className = "opens";
      line.onclick = (event) => event.target.closest("a") || address.open(viewOf(row));
    }
    return line;
  }

  function ordered() {
    const [sorted, sign] = sorting();
    const compare = sorted.kind === "name" ? collator.compare : (a, b) => a - b;
    return [...rows].sort((a, b) => sign * compare(sorted.value(a), sorted.value(b)));
  }

  function draw() {
    const [sorted, sign] = sorting(), shown = Math.max(Math.floor(Number(address.get(rowsKey))) || 0, FIRST_ROWS);
    heads.forEach((head, index) => {
      if (columns[index] === sorted) head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      else head.removeAttribute("aria-sort");
    });
    body.replaceChildren(...ordered().slice(0, shown).map(drawRow));
    table.hidden = rows.length === 0;
    const step = Math.min(rows.length - shown, 500);
    const onclick = () => {
      address.set(rowsKey, String(shown + step));
      draw();
      focusOn(body.rows[shown].querySelector("a") ?? body.rows[shown]);
    };
    more.replaceChildren();
    if (step > 0) more.append(`The first ${numeral(shown)} of ${numeral(rows.length)}.`, element("button", { onclick }, `Show ${step} more`));
  }

  const table = element("table", { className: "list" }, element("thead", {}, element("tr", {}, heads)), body);
  section.append(element("div", { className: "scroll" }, table), more);
  return {
    ordered,
    show(newRows) {
      rows = newRows;
      draw();
    },
  };
}
