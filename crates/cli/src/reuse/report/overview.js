// The first view, and the switch between it and a pair.

function drawSummary() {
  const own = documents.filter((side) => !side.isSource).length;
  const compared = hasSources
    ? `${counted(own, "document")} checked against ${counted(documents.length - own, "source")}`
    : `${counted(own, "document")} compared`;
  const found = pairs.length ? counted(pairs.length, "pair") : "No pair";
  const floor = data.minShare > 0 ? ` and a share of ${+(data.minShare * 100).toFixed(4)}% or more` : "";
  $("#summary").textContent = `${compared}. ${found} with a passage of ${counted(data.minWords, "word")} or more${floor}.`;

  $("#problems").hidden = data.problems.length === 0;
  $("#problems strong").textContent = `${counted(data.problems.length, "file")} could not be checked in full.`;
  for (const [path, cause] of data.problems) $("#problems ul").append(element("li", {}, element("b", {}, path), `: ${cause}`));
  $("#remarks").hidden = data.remarks.length === 0;
  for (const remark of data.remarks) $("#remarks").append(element("li", {}, remark));

  $("footer").textContent = [
    folder && `The documents are in ${folder}.`,
    data.templates.length && `Passages of ${data.templates.join(", ")} are discounted.`,
    data.groupByFolder && "Documents in one author's folder were not compared.",
    "Case, punctuation and line breaks are ignored.",
    `Made by igla ${data.version}. This file holds the full text of every document in a listed pair.`,
  ].filter(Boolean).join(" ");
}

function drawLists() {
  const sideColumns = (side, title) => [
    { title, kind: "name", value: (pair) => pair.sides[side].name, cell: (pair) => element("a", { href: pair.link }, pair.sides[side].name) },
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
    { title: "Document", kind: "name", value: (side) => side.name, cell: (side) => [side.name, ...flags(side)] },
    { title: "Total share", kind: "bar", value: (side) => side.share, cell: (side) => shareBar(side.share), sorted: -1 },
    { title: "Shared words", kind: "number", value: (side) => side.shared },
    { title: "All words", kind: "number", value: (side) => side.words },
    { title: "Listed in", kind: "number", value: (side) => side.pairs.length, cell: pairsLink },
  ])(documents);
}

let overviewScroll = 0;

function route() {
  const pair = pairs[location.hash.match(/^#pair-(\d+)$/)?.[1] - 1];
  const wasOnPair = !$("#pair").hidden;
  if (!wasOnPair) overviewScroll = scrollY;
  $("#overview").hidden = Boolean(pair);
  $("#pair").hidden = !pair;
  document.title = pair ? pair.sides.map((side) => side.name).join(" and ") : "Shared passages";
  if (pair) showPair(pair);
  else if (wasOnPair) scrollTo(0, overviewScroll);
}

history.scrollRestoration = "manual";
addEventListener("hashchange", route);
drawSummary();
drawLists();
drawMatrix($("#matrix"));
route();
