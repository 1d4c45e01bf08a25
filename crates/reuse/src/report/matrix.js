// The matrix of shares: a table while its numbers can be read, a picture beyond that.

const TABLE_SIDE = 30;
const PICTURE_SIDE = 1000;

/** Small shares must still be seen beside none at all. */
const heat = (share) => 0.08 + 0.92 * share ** 0.75;

function drawMatrix(section) {
  // In the order of the ranking, so that documents which share much stand together.
  const ranked = [...new Set(pairs.flatMap((pair) => pair.sides))];
  const [allRows, allColumns] = [false, true].map((source) => ranked.filter((side) => !hasSources || side.isSource === source));
  const [rows, columns] = [allRows, allColumns].map((sides) => sides.slice(0, PICTURE_SIDE));
  const columnOf = new Map(columns.map((side, index) => [side, index]));
  const cells = rows.map((side) => {
    const line = [];
    for (const pair of side.pairs) {
      const own = pair.sides.indexOf(side), other = pair.sides[1 - own];
      if (columnOf.has(other)) line[columnOf.get(other)] = { pair, side, other, share: pair.shares[own] };
    }
    return line;
  });

  const isCut = rows.length < allRows.length || columns.length < allColumns.length;
  section.hidden = $('a[data-view="matrix"]').hidden = pairs.length === 0;
  section.querySelector(".hint").textContent =
    `Each cell is the share of its row's document that is also in its column's${hasSources ? " source" : ""}. ` +
    (isCut ? `The first ${numeral(PICTURE_SIDE)} documents of the ranking are shown.` : "Documents in no listed pair are left out.");
  const fits = Math.max(rows.length, columns.length) <= TABLE_SIDE;
  section.lastElementChild.replaceChildren(...(fits ? matrixTable : matrixPicture)(rows, columns, cells));
}

const describeCell = ({ side, other, share }) => `${percent(share)} of ${side.name} is also in ${other.name}`;

function matrixTable(rows, columns, cells) {
  const isRoomy = columns.length <= 16;
  const drawCell = (cell, isSelf) => {
    if (!cell) return element("td", { className: isSelf ? "self" : "" });
    const label = isRoomy ? percent(cell.share) : percent(cell.share).slice(0, -1);
    return element("td", { className: cell.share > 0.6 ? "dark" : "", style: `background: rgb(var(--heat) / ${heat(cell.share)})` },
      Object.assign(link(cell.pair.view, label), { title: describeCell(cell) }));
  };
  const head = columns.map((side, index) => element("th", { scope: "col", title: side.name }, index + 1));
  const lines = rows.map((side, y) => element("tr", {},
    element("th", { scope: "row", title: side.name }, side.name, hasSources ? [] : element("b", {}, y + 1)),
    columns.map((other, x) => drawCell(cells[y][x], other === side))));
  const table = element("table", { className: "grid", style: `--cell: ${isRoomy ? 44 : 26}px` },
    element("tr", {}, element("th"), head), lines);
  const key = hasSources ? [element("ol", { className: "hint" }, columns.map((side) => element("li", {}, side.name)))] : [];
  return [element("div", { className: "scroll" }, table), ...key];
}

function matrixPicture(rows, columns, cells) {
  const canvas = element("canvas", { width: columns.length, height: rows.length });
  const cell = Math.min(26, 896 / Math.max(rows.length, columns.length));
  canvas.style = `max-width: ${Math.max(cell, 14 / Math.sqrt(columns.length)) * columns.length}px`;
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", "The shares of the list of pairs, as a picture");
  const context = canvas.getContext("2d");
  const image = context.createImageData(canvas.width, canvas.height);
  const colour = getComputedStyle(document.body).getPropertyValue("--heat").trim().split(" ").map(Number);
  for (const [y, line] of cells.entries()) {
    line.forEach(({ share }, x) => {
      image.data.set([...colour, 255 * heat(share)], 4 * (y * canvas.width + x));
    });
  }
  context.putImageData(image, 0, 0);

  const INVITATION = "Point at a cell to see its pair; click to read it.";
  const readout = element("p", { className: "readout" }, INVITATION);
  const cellAt = ({ offsetX, offsetY }) =>
    cells[Math.floor((offsetY / canvas.clientHeight) * rows.length)]?.[Math.floor((offsetX / canvas.clientWidth) * columns.length)];
  canvas.onmousemove = (event) => (readout.textContent = cellAt(event) ? describeCell(cellAt(event)) : INVITATION);
  canvas.onclick = (event) => cellAt(event) && address.open(cellAt(event).pair.view);
  return [readout, canvas];
}
