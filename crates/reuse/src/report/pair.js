// Two documents side by side. Choosing a passage in one brings its twin level with it in the other.

const HUES = [45, 200, 130, 330, 265, 20, 170];
const hueOf = (passage) => `--hue: ${HUES[passage.index % HUES.length]}`;

/** Runs together the lines of text that was wrapped at a fixed width. No offset moves. */
const unwrapped = (text) => text.replace(/\r\n/g, "\u200b\n").replace(/\r/g, "\n").replace(/^(.{50,130})\n(?=[^\s\u200b*#•-])/gm, "$1 ");

/** One document, cut at both ends of each passage. Passages may overlap; a piece belongs to the first in `order`. */
class Side {
  constructor(own, shared, side, passages, choose, order = (a, b) => b.words - a.words) {
    const bytes = new TextEncoder().encode(own.text), decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    const cuts = [...new Set([0, bytes.length, ...passages.flatMap((passage) => passage.ranges[side])])].sort((a, b) => a - b);
    const pieceAt = new Map(cuts.map((cut, piece) => [cut, piece]));
    this.piecesOf = (passage) => passage.ranges[side].map((cut) => pieceAt.get(cut));

    const owners = [];
    const ordered = [...passages].sort(order);
    for (const passage of ordered) {
      const [first, end] = this.piecesOf(passage);
      for (let piece = first; piece < end; ) {
        if (owners[piece]) piece = this.piecesOf(owners[piece])[1];
        else owners[piece++] = passage;
      }
    }

    const numbers = [];
    for (const passage of passages) (numbers[this.piecesOf(passage)[0]] ??= []).push(passage.index + 1);

    const text = unwrapped(own.text), strip = element("div", { className: "strip" });
    let offset = 0;
    this.pieces = cuts.slice(1).map((end, piece) => {
      const start = cuts[piece], owner = owners[piece];
      const content = text.slice(offset, (offset += decoder.decode(bytes.subarray(start, end)).length));
      if (!owner) return content;
      const mark = element("mark", { style: hueOf(owner), className: owner.cited && "cited", title: owner.cited }, content);
      if (numbers[piece]) mark.dataset.number = numbers[piece].slice(0, 3).join(", ") + (numbers[piece].length > 3 ? "…" : "");
      const over = () => ordered.filter(({ ranges }) => ranges[side][0] <= start && end <= ranges[side][1]);
      mark.onclick = () => choose(over(), side);
      const place = `left: ${(100 * start) / bytes.length}%; width: ${(100 * (end - start)) / bytes.length}%`;
      strip.append(element("i", { style: `${hueOf(owner)}; ${place}`, onclick: () => choose(over()) }));
      return mark;
    });

    this.pane = element("div", { className: "text", tabIndex: 0 }, this.pieces);
    const facts = `${percent(shared / own.words)} shared: ${numeral(shared)} of ${counted(own.words, "word")}`;
    this.element = element("section", { className: "side" },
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

function showPair(pair, first) {
  const passages = passagesOf(pair);
  let current;

  /** Chooses the next of `twins`, the passages over one spot. The side that was clicked stays where it is. */
  function choose(twins, clicked) {
    current = twins[(twins.indexOf(current) + 1) % twins.length];
    for (const side of sides) side.highlight(current);
    const height = sides[0].pane.clientHeight;
    const depth = clicked === undefined ? height / 4 : Math.min(Math.max(sides[clicked].depth, 16), height - 80);
    sides.forEach((side, index) => index === clicked || (side.depth = depth));
    const others = twins.length > 1 ? `; click again for ${twins.length === 2 ? "its other twin" : `the next of ${twins.length} twins`}` : "";
    $("#passage-place").textContent = `Passage ${numeral(current.index + 1)} of ${numeral(pair.count)}: ${counted(current.words, "word")}${current.cited && `, ${current.cited}`}${others}`;
  }

  const sides = [0, 1].map((side) => new Side(pair.sides[side], pair.shared[side], side, passages, choose));
  $("#sides").replaceChildren(...sides.map((side) => side.element));
  $("#capped").hidden = !pair.capped;
  $("#pair-place").textContent = `Pair ${numeral(pair.rank + 1)} of ${numeral(pairs.length)}`;
  for (const [direction, step] of [["previous", -1], ["next", 1]]) {
    const neighbour = pairs[pair.rank + step];
    Object.assign($(`#${direction}-pair`), { disabled: !neighbour, onclick: () => (location.hash = neighbour.link) });
    $(`#${direction}-passage`).onclick = () => choose([passages.at((current.index + step) % pair.count)]);
  }
  choose([passages[first] ?? passages[0]]);
}

for (const button of document.querySelectorAll(".print")) button.onclick = () => print();
addEventListener("keydown", (event) => {
  if (!$("#overview").hidden || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "Escape") location.hash = "";
  if ($("#pair").hidden) return;
  if (event.key === "n") $("#next-passage").click();
  if (event.key === "p") $("#previous-passage").click();
});
