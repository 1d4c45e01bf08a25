// The first view, and the switch between it and the others.

/**
 * What a document hides, or else the words around its first blank or invisible character.
 * @param {Entry} side
 */
function hiddenText(side) {
  const unseen = /[\u115f\u1160\u200a\u200b\u2060\u3164\ufeff\uffa0]/g, at = side.text.search(unseen);
  const text = side.hidden || (at < 0 || !side.notes.some((note) => note.startsWith("hidden")) ? "" : side.text.slice(Math.max(at - 40, 0), at + 120).replace(unseen, "␣"));
  return text ? [element("blockquote", { tabIndex: 0 }, text)] : [];
}

function drawSummary() {
  const own = documents.filter((side) => !side.isSource).length;
  const compared = hasSources
    ? `${counted(own, "document")} checked against ${counted(documents.length - own + data.unlistedSources, "source")}`
    : `${counted(own, "document")} compared`;
  const found = pairs.length ? counted(pairs.length, "pair") : "No pair";
  const floor = data.minShare > 0 ? ` and a share of ${+(data.minShare * 100).toFixed(4)}% or more` : "";
  $("#summary").textContent = `${compared}. ${found} with a passage of ${counted(data.minWords, "word")} or more${floor}.`;

  $("#problems").hidden = data.problems.length === 0;
  $("#problems strong").textContent = `${counted(data.problems.length, "file")} could not be checked in full.`;
  const problem = ([path, cause]) => element("li", {}, element("b", {}, fileName(path)), `: ${cause}`);
  $("#problems ul").replaceChildren(...data.problems.map(problem));
  const short = documents.filter((side) => side.words < data.minWords).map((side) => side.name);
  const more = short.length > 10 ? ` and ${numeral(short.length - 10)} more` : "";
  const remarks = [
    ...data.remarks,
    ...(short.length ? [`Too short to hold a passage: ${short.slice(0, 10).join(", ")}${more}.`] : []),
    ...documents.filter((side) => side.notes.length).map((side) => [`${side.name} has ${side.notes.join(", and ")}.`, ...hiddenText(side)]),
    ...data.fileRemarks.map(([path, remark]) => `${fileName(path)}: ${remark}.`),
  ];
  $("#remarks").hidden = remarks.length === 0;
  $("#remarks").replaceChildren(...remarks.map((remark) => element("li", {}, remark)));

  $("footer").textContent = [
    folder && !hidesNames() && `The documents are in ${folder.replace(/\{$/, "")}.`,
    data.templates.length && `Passages of ${hidesNames() ? "the template" : data.templates.join(", ")} are discounted.`,
    data.discountQuoted && "Quotations and references are discounted.",
    data.discountCommon && `Passages that more than ${data.discountCommon} documents hold are discounted.`,
    data.maxGap && `A passage may go on over ${counted(data.maxGap, "changed word")} at a time; only its equal words count.`,
    data.groupByFolder && "Documents in one author's folder were not compared.",
    data.unlistedSources && `Sources that share nothing and are not listed: ${numeral(data.unlistedSources)}.`,
    "Case, punctuation and line breaks are ignored.",
    `Made by igla ${data.version}. This file holds the full text of every document in a listed pair${hasSources ? ", and of long sources the shared passages with some text around them" : ""}.`,
  ].filter(Boolean).join(" ");
}

function pairName(pair, side) {
  const cited = passagesOf(pair).filter((passage) => passage.places[side].cited).length;
  const note = cited === pair.count ? (cited === 1 ? "cites it" : "cites them") : `cites ${numeral(cited)} of ${numeral(pair.count)}`;
  return [link(pair.view, nameOf(pair.sides[side])), ...(cited ? [" ", element("span", { className: "hint cites" }, note)] : [])];
}

const sideColumns = (side, title) => [
  { title, kind: "name", value: (pair) => pair.sides[side].name, cell: (pair) => pairName(pair, side) },
  { title: "Its share", kind: "portion", value: (pair) => pair.shares[side], cell: (pair) => shareBar(pair.shares[side]) },
];
const pairList = sortableList($("#pairs"), [
  { title: "Rank", kind: "number", value: (pair) => pair.rank + 1, sorted: 1 },
  ...sideColumns(0, "Document"),
  ...sideColumns(1, hasSources ? "Source" : "Other document"),
  { title: "Passages", kind: "number", value: (pair) => pair.count, cell: (pair) => numeral(pair.count) + (pair.capped ? "+" : "") },
  { title: "Longest", kind: "number", value: (pair) => pair.longest, cell: (pair) => counted(pair.longest, "word").replace(" ", "\u00a0") },
], (pair) => pair.view);

function filterBy(typed) {
  address.filter = typed;
  drawFilter(pairList);
}

function pairsButton(side) {
  const onclick = () => {
    filterBy(side.name);
    $("#pairs").scrollIntoView();
    focusOn($("#pairs h2"));
  };
  return side.pairs.length ? element("button", { className: "link", onclick }, counted(side.pairs.length, "pair")) : "none";
}

const documentList = sortableList($("#documents"), [
  { title: "Document", kind: "name", value: (side) => side.name, cell: (side) => [documentLink(side), ...flags(side)] },
  { title: "Total share", kind: "portion", value: (side) => side.share, cell: (side) => shareBar(side.share), sorted: -1 },
  { title: "Shared words", kind: "number", value: (side) => side.shared },
  { title: "All words", kind: "number", value: (side) => side.words },
  { title: "Listed in", kind: "number", value: (side) => side.pairs.length, cell: pairsButton },
]);
const drawGroups = groupList($("#groups"));

/** The settings that the overview was drawn under, and the way back to where the reader left it. */
let drawnUnder, overviewScroll = 0, leftView = "";

function drawOverview() {
  if (drawnUnder === String(address.settings)) return;
  drawnUnder = String(address.settings);
  drawSummary();
  drawFilter(pairList);
  documentList.show(documents);
  drawGroups();
  drawMatrix($("#matrix"));
}

function route() {
  const [, kind, number, passage] = address.view.match(/^(pair|document)-(\d+)(?:-(\d+))?$/) ?? [];
  const pair = kind === "pair" && pairs[Number(number) - 1];
  const own = kind === "document" && documents[Number(number) - 1]?.pairs.length && documents[Number(number) - 1];
  const [before, shown] = [$("main:not([hidden])"), $(pair ? "#pair" : own ? "#document" : "#overview")];
  if (before === $("#overview")) overviewScroll = scrollY;
  drawOverview();
  for (const view of everyOne("main")) view.hidden = view !== shown;
  for (const box of everyOne(".hide-names input")) box.checked = hidesNames();
  for (const made of ["#sides", "#sources", "#passage-place"]) $(made).replaceChildren();
  document.title = pair ? pair.sides.map((side) => side.name).join(" and ") : own ? own.name : "Shared passages";
  if (pair) showPair(pair, Number(passage) - 1, pairList.ordered());
  else if (own) showDocument(own);
  if (pair || own) leftView = (pair || own).view;
  if (!before || before === shown) return;
  const isBack = !pair && !own;
  scrollTo(0, isBack ? overviewScroll : 0);
  const list = leftView.startsWith("pair") ? "#pairs" : "#documents";
  focusOn((isBack && $(`${list} [data-view="${leftView}"]`)) || shown, { preventScroll: true });
}

function arrive() {
  // The lists draw themselves when they change a setting, so what was drawn last is what the address said last.
  if (drawnUnder !== undefined) drawnUnder = String(address.settings);
  address.read();
  route();
  const section = everyOne("#overview > section").find(({ id }) => id === address.view);
  if (!section) return;
  const jump = () => {
    section.scrollIntoView();
    focusOn(section, { preventScroll: true });
    address.replaceView("");
  };
  // Chromium goes back to the top if the address loses its section while the page loads.
  if (document.readyState === "complete") jump();
  else addEventListener("load", () => setTimeout(jump));
}

$("#filter").oninput = () => filterBy($("#filter").value);
for (const box of everyOne(".hide-names input")) {
  box.onchange = () => {
    address.set("hide", box.checked ? "1" : "");
    drawnUnder = undefined;
    route();
  };
}
history.scrollRestoration = "manual";
addEventListener("hashchange", arrive);
arrive();
