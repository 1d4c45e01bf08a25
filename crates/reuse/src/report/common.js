// The findings, and the small parts that every view is built from.

const $ = (selector) => document.querySelector(selector);

/** Makes an element. Strings among the children become text, never markup. */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  for (const child of children.flat()) made.append(child);
  return made;
}

const data = JSON.parse($("#data").textContent);
const hasSources = data.firstSource !== null;

/** The folder or archive that all documents are in: it is said once, and left out of their names. */
const folder = data.documents.reduce((common, { path }) => {
  while (!path.startsWith(common)) common = common.replace(/[^/{]*[/{]?$/, "");
  return common;
}, data.documents[0]?.path.replace(/[^/{]*$/, "") ?? "");

/** Whether the page is being shown to others. */
let hidesNames = false;

/** A path without the common folder, what Moodle adds to a student's name, and the braces of archives. */
const shortened = (path) => path.slice(folder.length)
  .replace(/_\d+_assignsubmission_(file|onlinetext)_?\/?/, "/").replace(/\}?\{(?=.*\}$)/g, "/").replace(/\}$/, "");

const documents = data.documents.map((entry, index) => ({
  ...entry,
  get name() {
    return hidesNames ? `${this.isSource ? "Source" : "Document"} ${index + 1}` : shortened(entry.path);
  },
  link: `#document-${index + 1}`,
  share: entry.shared / Math.max(entry.words, 1),
  isSource: hasSources && index >= data.firstSource,
  pairs: [],
}));

// Whatever a pair has two of is an array, indexed by side. `numbers` has six for each passage:
// its start and end on each side, in bytes of UTF-8, its words, and how it is cited.
const pairs = data.pairs.map((row, rank) => {
  const sides = [documents[row[0]], documents[row[1]]];
  const shared = [row[2], row[3]];
  const numbers = row.slice(5);
  const pair = {
    rank, sides, shared, numbers,
    link: `#pair-${rank + 1}`,
    shares: sides.map((side, index) => shared[index] / side.words),
    capped: row[4] === 1,
    count: numbers.length / 6,
    longest: numbers.reduce((most, number, index) => (index % 6 === 4 ? Math.max(most, number) : most), 0),
  };
  for (const side of sides) side.pairs.push(pair);
  return pair;
});

const CITATIONS = ["", "in quotation marks", "in a list of references"];

function passagesOf(pair) {
  return Array.from({ length: pair.count }, (_, index) => {
    const [aStart, aEnd, bStart, bEnd, words, cited] = pair.numbers.slice(6 * index, 6 * index + 6);
    return { index, words, cited: CITATIONS[cited], ranges: [[aStart, aEnd], [bStart, bEnd]] };
  });
}

/** A name on one line. If it is too long it loses its middle, since either end may tell it from others. */
function nameOf(side) {
  const letters = [...side.name], cut = Math.max(letters.length - 10, 0);
  const parts = [letters.slice(0, cut), letters.slice(cut)].map((part) => element("span", {}, part.join("")));
  return element("span", { className: "whole-name", title: hidesNames ? "" : side.path }, parts);
}

const documentLink = (side) => (side.pairs.length ? element("a", { href: side.link }, nameOf(side)) : nameOf(side));

const numeral = (number) => number.toLocaleString("en");
const counted = (number, noun) => `${numeral(number)} ${noun}${number === 1 ? "" : "s"}`;

/** Only the whole is 100%, and only nothing is 0%. */
function percent(share) {
  if (share > 0 && share < 0.01) return "<1%";
  return `${Math.min(Math.round(share * 100), share < 1 ? 99 : 100)}%`;
}

function shareBar(share) {
  const bar = element("i", { style: `--share: ${share * 100}%` });
  return element("span", { className: "share" }, element("b", {}, percent(share)), bar);
}

/**
 * Adds a sortable table to `parent` and returns a function that sets its rows. Only the first rows
 * are drawn until more are asked for. A column has a `title`, a `kind`, a `value` to sort by and,
 * unless that is a number to show as it is, a `cell`.
 */
function sortableList(parent, columns, linkOf) {
  const FIRST_ROWS = 25;
  const collator = new Intl.Collator(undefined, { numeric: true });
  const body = element("tbody");
  const more = element("p", { className: "more hint" });
  let rows = [], shown = FIRST_ROWS, sorted = columns.find((column) => column.sorted), sign = sorted.sorted;

  const heads = columns.map((column) => {
    const onclick = () => {
      sign = column === sorted ? -sign : column.sorted ?? (column.kind === "name" ? 1 : -1);
      sorted = column;
      draw();
    };
    return element("th", { className: column.kind, scope: "col" }, element("button", { onclick }, column.title));
  });

  function drawRow(row) {
    const cell = (column) => (column.cell ? column.cell(row) : numeral(column.value(row)));
    const line = element("tr", {}, columns.map((column) => element("td", { className: column.kind }, cell(column))));
    if (linkOf) {
      line.className = "opens";
      line.onclick = (event) => event.target.closest("a") || (location.hash = linkOf(row));
    }
    return line;
  }

  function draw() {
    const compare = sorted.kind === "name" ? collator.compare : (a, b) => a - b;
    const ordered = [...rows].sort((a, b) => sign * compare(sorted.value(a), sorted.value(b)));
    heads.forEach((head, index) => {
      if (columns[index] === sorted) head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      else head.removeAttribute("aria-sort");
    });
    body.replaceChildren(...ordered.slice(0, shown).map(drawRow));
    const step = Math.min(rows.length - shown, 500);
    const onclick = () => { shown += step; draw(); };
    more.replaceChildren(rows.length ? "" : "None.");
    if (step > 0) more.append(`The first ${numeral(shown)} of ${numeral(rows.length)}.`, element("button", { onclick }, `Show ${step} more`));
  }

  const table = element("table", { className: "list" }, element("thead", {}, element("tr", {}, heads)), body);
  parent.append(element("div", { className: "scroll" }, table), more);
  return (newRows) => { rows = newRows; shown = FIRST_ROWS; draw(); };
}
