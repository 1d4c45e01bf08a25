// Two documents side by side. Choosing a passage in one brings its twin level with it in the other.

const HUES = [45, 200, 130, 330, 265, 20, 170];
const hueOf = (passage) => `--hue: ${HUES[passage.index % HUES.length]}`;

/** Runs together the lines of text that was wrapped at a fixed width. No offset moves. */
const unwrapped = (text) => text.replace(/\r\n/g, "\u200b\n").replace(/\r/g, "\n").replace(/^(.{50,130})\n(?=[^\s\u200b*#•-])/gm, "$1 ");

/**
 * One document, cut at both ends of each passage and of its own words inside one. Passages may overlap; a piece belongs to
 * the first in `order` that has the same words there, or else to the first that passes over it.
 */
class Side {
  constructor(own, shared, side, passages, choose, order = (a, b) => b.words - a.words) {
    const bytes = new TextEncoder().encode(own.text), decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    const cuts = [...new Set([0, bytes.length, ...passages.flatMap((passage) => passage.places[side].equal.flat())])].sort((a, b) => a - b);
    const pieceAt = new Map(cuts.map((cut, piece) => [cut, piece]));
    this.piecesOf = (passage) => passage.places[side].range.map((cut) => pieceAt.get(cut));

    const claims = [];
    const claim = (owner, range, isEqual) => {
      const [first, end] = range.map((cut) => pieceAt.get(cut));
      for (let piece = first; piece < end; ) {
        if (claims[piece]) piece = claims[piece].end;
        else claims[piece++] = { owner, end, isEqual };
      }
    };
    const ordered = [...passages].sort(order);
    for (const passage of ordered) for (const part of passage.places[side].equal) claim(passage, part, true);
    for (const passage of ordered) claim(passage, passage.places[side].range, false);

    const numbers = [];
    for (const passage of passages) {
      const [first] = this.piecesOf(passage);
      numbers[first] ??= [];
      numbers[first].push(`${passage.index + 1}${passage.places[side].cited && " cited"}`);
    }

    const text = unwrapped(own.text), strip = element("div", { className: "strip" });
    let offset = 0;
    this.pieces = cuts.slice(1).map((end, piece) => {
      const start = cuts[piece], { owner, isEqual } = claims[piece] ?? {};
      const content = text.slice(offset, offset + decoder.decode(bytes.subarray(start, end)).length);
      offset += content.length;
      if (!owner) return content;
      const { cited } = owner.places[side];
      const look = isEqual ? { className: cited && "cited", title: cited } : { className: "changed", title: "These words differ, and do not count as shared." };
      const mark = element("mark", { style: hueOf(owner), ...look }, content);
      if (numbers[piece]) mark.dataset.number = numbers[piece].slice(0, 3).join(", ") + (numbers[piece].length > 3 ? "…" : "");
      const over = () => ordered.filter(({ places }) => places[side].range[0] <= start && end <= places[side].range[1]);
      mark.onclick = () => choose(over(), side);
      const place = `left: ${(100 * start) / bytes.length}%; width: ${(100 * (end - start)) / bytes.length}%`;
      if (isEqual) strip.append(element("i", { style: `${hueOf(owner)}; ${place}`, onclick: () => choose(over()) }));
      return mark;
    });

    this.pane = element("div", { className: "text", tabIndex: 0 }, this.pieces);
    const facts = `${percent(shared / own.words)} shared: ${numeral(shared)} of ${counted(own.words, "word")}`;
    this.element = element("section", { className: "side card" },
      element("header", {}, element("h2", {}, documentLink(own)), element("div", { className: "hint" }, facts, ...flags(own)), strip), this.pane);
    this.chosen = [];
  }

  highlight(passage) {
    for (const mark of this.chosen) mark.classList.remove("chosen");
    this.chosen = this.pieces.slice(...this.piecesOf(passage));
    for (const mark of this.chosen) mark.classList.add("chosen");
  }

  /** How far below the top of the pane the highlighted passage starts. */
  get depth() {
    return this.chosen[0].getBoundingClientRect().top - this.pane.getBoundingClientRect().top;
  }

  set depth(wanted) {
    this.pane.scrollTop += this.depth - wanted;
  }
}

function flags(side) {
  const facts = [...(side.partial ? ["read only in part"] : []), ...side.notes];
  return [side.isSource ? " (source)" : "", ...facts.map((fact) => element("span", { className: "flag", title: fact }, ` (${fact.split(":")[0]})`))];
}

/** Says who cites a passage. The other may have copied it from there. */
function citing(pair, { places: [a, b] }) {
  if (a.cited && a.cited === b.cited) return `, ${a.cited} in both`;
  return [a, b].map(({ cited }, side) => cited && `, ${cited} in ${pair.sides[side].name}`).join("");
}

/** The buttons for other pairs go through `listed`, the pairs as the overview has them. */
function showPair(pair, first, listed) {
  const passages = passagesOf(pair);
  let current;

  /** Chooses the next of `twins`, the passages over one spot. The side that was clicked stays where it is. */
  function choose(twins, clicked) {
    current = twins[(twins.indexOf(current) + 1) % twins.length];
    for (const side of sides) side.highlight(current);
    const height = sides[0].pane.clientHeight;
    const depth = clicked === undefined ? height / 4 : Math.min(Math.max(sides[clicked].depth, 16), height - 80);
    for (const side of sides) if (side !== sides[clicked]) side.depth = depth;
    const others = twins.length > 1 ? `; click again for ${twins.length === 2 ? "its other twin" : `the next of ${twins.length} twins`}` : "";
    $("#passage-place").textContent = `Passage ${numeral(current.index + 1)} of ${numeral(pair.count)}: ${counted(current.words, "word")}${citing(pair, current)}${others}`;
    address.replaceView(`${pair.view}-${current.index + 1}`);
  }

  const sides = [0, 1].map((side) => new Side(pair.sides[side], pair.shared[side], side, passages, choose));
  $("#sides").replaceChildren(...sides.map((side) => side.element));
  $("#capped").hidden = !pair.capped;
  $("#changed").hidden = !pair.changed.some((stretches) => stretches.length);
  const walk = listed.includes(pair) ? listed : pairs, place = walk.indexOf(pair);
  $("#pair-place").textContent = `Pair ${numeral(place + 1)} of ${numeral(walk.length)}${walk.length < pairs.length ? " filtered" : ""}`;
  for (const [direction, step] of [["previous", -1], ["next", 1]]) {
    const neighbour = walk[place + step];
    // A button that is disabled would lose the focus.
    $(`#${direction}-pair`).setAttribute("aria-disabled", String(!neighbour));
    $(`#${direction}-pair`).onclick = () => neighbour && address.open(neighbour.view);
    $(`#${direction}-passage`).onclick = () => choose([passages.at((current.index + step) % pair.count)]);
  }
  choose([passages[first] ?? passages[0]]);
}

for (const button of everyOne(".print")) button.onclick = () => print();
addEventListener("keydown", (event) => {
  if (!$("#overview").hidden || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "Escape") address.open("");
  if ($("#pair").hidden) return;
  if (event.key === "n") $("#next-passage").click();
  if (event.key === "p") $("#previous-passage").click();
});
