// The findings, and the small parts that every view is built from.

/** @type {(selector: string) => HTMLInputElement} The richest kind of element that is asked for. */
const $ = (selector) => document.querySelector(selector);
/** @type {(selector: string) => HTMLInputElement[]} */
const everyOne = (selector) => Array.from(document.querySelectorAll(selector));

/** Makes an element. Strings among the children become text, never markup. */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  for (const child of children.flat()) made.append(child);
  return made;
}

/**
 * A link to a view. `address` keeps it up to date.
 * @param {string} view
 * @returns {HTMLAnchorElement}
 */
function link(view, ...children) {
  const made = element("a", { href: address.of(view) }, ...children);
  made.dataset.view = view;
  return made;
}

/**
 * Moves the keyboard's focus to any element.
 * @param {HTMLElement} target
 * @param {FocusOptions} [options]
 */
function focusOn(target, options) {
  if (target.tabIndex < 0) target.tabIndex = -1;
  target.focus(options);
}

const data = JSON.parse($("#data").textContent);
const hasSources = data.firstSource !== null;

/** The folder or archive that all documents are in: it is said once, and left out of their names. */
const folder = data.documents.reduce((common, { path }) => {
  while (!path.startsWith(common)) common = common.replace(/[^/{]*[/{]?$/, "");
  return common;
}, data.documents[0]?.path.replace(/[^/{]*$/, "") ?? "");

/** Whether the page is being shown to others. */
const hidesNames = () => address.get("hide") !== "";

const MOODLE = /([^/{]*)_(\d+)_assignsubmission_(?:file|onlinetext)_?\/?/;
const moodleNumbers = new Map();
for (const path of [...data.documents.map(({ path }) => path), ...data.problems.map(([path]) => path)]) {
  const [, student, number] = path.match(MOODLE) ?? [];
  if (number) moodleNumbers.set(student, (moodleNumbers.get(student) ?? new Set()).add(number));
}

/** A path without the common folder and the braces of archives. Moodle's number stays if two students have one name. */
const shortened = (path) => path.slice(path.startsWith(folder) ? folder.length : 0)
  .replace(MOODLE, (_, student, number) => (moodleNumbers.get(student)?.size > 1 ? `${student} (${number})/` : `${student}/`))
  .replace(/\}?\{(?=.*\}$)/g, "/").replace(/\}$/, "");

/**
 * @typedef {object} Entry A document or a source.
 * @property {string} path
 * @property {string} ownName
 * @property {string} alias What stands for its name while names are hidden.
 * @property {string} name Whichever of the two is shown.
 * @property {string} view
 * @property {string} text
 * @property {string} hidden
 * @property {string[]} notes
 * @property {number} words
 * @property {number} shared
 * @property {number} share
 * @property {boolean} partial
 * @property {boolean} isSource
 * @property {any[]} pairs
 */

/** @type {Entry[]} */
const documents = data.documents.map((entry, index) => ({
  ...entry,
  ownName: shortened(entry.path),
  get alias() {
    return `${this.isSource ? "Source" : "Document"} ${index + 1}`;
  },
  get name() {
    return hidesNames() ? this.alias : this.ownName;
  },
  view: `document-${index + 1}`,
  share: entry.shared / Math.max(entry.words, 1),
  isSource: hasSources && index >= data.firstSource,
  pairs: [],
}));

/** The name of a file that need not have become a document. */
const fileName = (path) => documents.find((side) => side.path === path)?.name ?? (hidesNames() ? "A file" : shortened(path));

// Whatever a pair has two of is an array, indexed by side. `numbers` has six for each passage:
// its start and end on each side, in bytes of UTF-8, its words, and how the two sides cite it, as two digits in base 3.
// `changed` has the start and end of each stretch of a side's own words inside its passages.
const pairs = data.pairs.map((row, rank) => {
  const sides = [documents[row[0]], documents[row[1]]];
  const shared = [row[2], row[3]];
  const numbers = row.slice(5);
  const pair = {
    rank, sides, shared, numbers,
    view: `pair-${rank + 1}`,
    changed: data.changed[rank] ?? [[], []],
    shares: sides.map((side, index) => shared[index] / side.words),
    capped: row[4] === 1,
    count: numbers.length / 6,
    longest: numbers.reduce((most, number, index) => (index % 6 === 4 ? Math.max(most, number) : most), 0),
  };
  for (const side of sides) side.pairs.push(pair);
  return pair;
});

const CITATIONS = ["", "in quotation marks", "in a list of references"];

/**
 * The place of the first number above `least` in a list that ascends.
 * @param {number[]} numbers
 * @param {number} least
 */
function firstAbove(numbers, least) {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (numbers[middle] > least) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A passage's place on one side: its `range`, the `equal` parts of that, and how this side has `cited` it. */
function placeOf(pair, side, [start, end], cited) {
  const changed = pair.changed[side];
  // A passage begins and ends with equal words, so whole stretches lie between its ends.
  const cuts = [start, ...changed.slice(firstAbove(changed, start), firstAbove(changed, end - 1)), end];
  const equal = Array.from({ length: cuts.length / 2 }, (_, part) => cuts.slice(2 * part, 2 * part + 2));
  return { range: [start, end], equal, cited: CITATIONS[cited] };
}

function passagesOf(pair) {
  return Array.from({ length: pair.count }, (_, index) => {
    const [aStart, aEnd, bStart, bEnd, words, cited] = pair.numbers.slice(6 * index, 6 * index + 6);
    return { index, words, places: [placeOf(pair, 0, [aStart, aEnd], cited % 3), placeOf(pair, 1, [bStart, bEnd], Math.floor(cited / 3))] };
  });
}

/** A long name takes several lines, since any part of it may be what tells it from another. */
const nameOf = (side) => element("span", { className: "whole-name", title: hidesNames() ? "" : side.path }, side.name);

const documentLink = (side) => (side.pairs.length ? link(side.view, nameOf(side)) : nameOf(side));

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
