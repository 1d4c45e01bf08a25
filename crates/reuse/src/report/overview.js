// The first view, and the switch between it and the others.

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
  for (const [path, cause] of data.problems) {
    const name = hidesNames ? documents.find((side) => side.path === path)?.name ?? "A file" : path;
    $("#problems ul").append(element("li", {}, element("b", {}, name), `: ${cause}`));
  }
  const short = documents.filter((side) => side.words < data.minWords).map((side) => side.name);
  const more = short.length > 10 ? ` and ${numeral(short.length - 10)} more` : "";
  const remarks = [
    ...data.remarks,
    ...(short.length ? [`Too short to hold a passage: ${short.slice(0, 10).join(", ")}${more}.`] : []),
    ...documents.flatMap((side) => side.notes.map((note) => `${side.name} has ${note}.`)),
  ];
  $("#remarks").hidden = remarks.length === 0;
  for (const remark of remarks) $("#remarks").append(element("li", {}, remark));

  $("footer").textContent = [
    folder && !hidesNames && `The documents are in ${folder.replace(/\{$/, "")}.`,
    data.templates.length && `Passages of ${hidesNames ? "the template" : data.templates.join(", ")} are discounted.`,
    data.discountQuoted && "Quotations and references are discounted.",
    data.discountCommon && `Passages that more than ${data.discountCommon} documents hold are discounted.`,
    data.maxGap && `A passage may go on over ${counted(data.maxGap, "changed word")} at a time; only its equal words count.`,
    data.groupByFolder && "Documents in one author's folder were not compared.",
    data.unlistedSources && `Sources that share nothing and are not listed: ${numeral(data.unlistedSources)}.`,
    "Case, punctuation and line breaks are ignored.",
    `Made by igla ${data.version}. This file holds the full text of every document in a listed pair${hasSources ? ", and of long sources the shared passages with some text around them" : ""}.`,
  ].filter(Boolean).join(" ");
}

function drawLists() {
  const sideColumns = (side, title) => [
    { title, kind: "name", value: (pair) => pair.sides[side].name, cell: (pair) => element("a", { href: pair.link }, nameOf(pair.sides[side])) },
    { title: "Its share", kind: "bar", value: (pair) => pair.shares[side], cell: (pair) => shareBar(pair.shares[side]) },
  ];
  const setPairs = sortableList($("#pairs"), [
    { title: "Rank", kind: "number", value: (pair) => pair.rank + 1, sorted: 1 },
    ...sideColumns(0, "Document"),
    ...sideColumns(1, hasSources ? "Source" : "Other document"),
    { title: "Passages", kind: "number", value: (pair) => pair.count, cell: (pair) => numeral(pair.count) + (pair.capped ? "+" : "") },
    { title: "Longest", kind: "number", value: (pair) => pair.longest, cell: (pair) => counted(pair.longest, "word").replace(" ", "\u00a0") },
  ], (pair) => pair.link);

  function filter(typed) {
    // A whole name means that document alone, though other names may contain it.
    const exact = documents.filter((side) => side.name === typed);
    const wanted = new Set(exact.length ? exact : documents.filter((side) => side.name.toLowerCase().includes(typed.toLowerCase())));
    setPairs(pairs.filter((pair) => pair.sides.some((side) => wanted.has(side))));
  }
  $("#filter").oninput = (event) => filter(event.target.value);
  filter("");

  const pairsLink = (side) => {
    const onclick = (event) => {
      event.preventDefault();
      filter(($("#filter").value = side.name));
      $("#pairs").scrollIntoView();
    };
    return side.pairs.length ? element("a", { href: "#", onclick }, counted(side.pairs.length, "pair")) : "none";
  };
  sortableList($("#documents"), [
    { title: "Document", kind: "name", value: (side) => side.name, cell: (side) => element("div", { className: "named" }, documentLink(side), flags(side)) },
    { title: "Total share", kind: "bar", value: (side) => side.share, cell: (side) => shareBar(side.share), sorted: -1 },
    { title: "Shared words", kind: "number", value: (side) => side.shared },
    { title: "All words", kind: "number", value: (side) => side.words },
    { title: "Listed in", kind: "number", value: (side) => side.pairs.length, cell: pairsLink },
  ])(documents);
}

const emptyOverview = $("#overview").cloneNode(true);

function drawOverview() {
  $("#overview").replaceChildren(...emptyOverview.cloneNode(true).childNodes);
  drawSummary();
  drawLists();
  drawGroups($("#groups"));
  drawMatrix($("#matrix"));
}

let overviewScroll = 0;

function route() {
  const [, kind, number, passage] = location.hash.match(/^#(pair|document)-(\d+)(?:-(\d+))?$/) ?? [];
  const pair = kind === "pair" && pairs[number - 1];
  const own = kind === "document" && documents[number - 1]?.pairs.length && documents[number - 1];
  const wasAway = !$("#pair").hidden || !$("#document").hidden;
  if (!wasAway) overviewScroll = scrollY;
  $("#overview").hidden = Boolean(pair || own);
  $("#pair").hidden = !pair;
  $("#document").hidden = !own;
  $("#sides").replaceChildren();
  $("#sources").replaceChildren();
  document.title = pair ? pair.sides.map((side) => side.name).join(" and ") : own ? own.name : "Shared passages";
  if (pair) showPair(pair, passage - 1);
  else if (own) showDocument(own);
  else if (wasAway) scrollTo(0, overviewScroll);
  for (const box of document.querySelectorAll(".hide-names input")) box.checked = hidesNames;
}

addEventListener("change", ({ target }) => {
  if (!target.closest(".hide-names")) return;
  hidesNames = target.checked;
  drawOverview();
  route();
});
history.scrollRestoration = "manual";
addEventListener("hashchange", route);
drawOverview();
route();
