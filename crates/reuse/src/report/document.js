// One document against all that it shares with. Each of those has a colour, and a passage opens its pair.

function showDocument(own) {
  const others = own.pairs.map((pair) => {
    const side = pair.sides.indexOf(own);
    return { pair, side, other: pair.sides[1 - side], share: pair.shares[side] };
  }).sort((a, b) => b.share - a.share);
  // Where two have the same words, the one that shares more is shown.
  const passages = others.flatMap(({ pair, side }, index) =>
    passagesOf(pair).map((passage) => ({ ...passage, index, places: [passage.places[side]], view: `${pair.view}-${passage.index + 1}` })));
  const view = new Side(own, own.shared, 0, passages, (over) => address.open(over[0].view), (a, b) => a.index - b.index || b.words - a.words);

  const entry = ({ pair, other, share }, index) => element("li", {},
    link(pair.view, element("mark", { style: hueOf({ index }) }, String(index + 1)), nameOf(other), shareBar(share)));
  const list = element("section", { className: "side card" },
    element("header", {}, element("h2", {}, `Shared with ${counted(others.length, hasSources && !own.isSource ? "source" : "document")}`),
      element("div", { className: "hint" }, "Choose one, or a passage, to read the pair side by side.")),
    element("ol", {}, others.map(entry)));
  $("#sources").replaceChildren(view.element, list);
}
