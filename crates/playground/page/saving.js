// The results on a long text, as files for a lab report.

/**
 * @param {{name: string}[]} algorithms
 * @param {Record<string, Partial<Record<"build" | "search" | "comparisons" | "lookups" | "matches" | "cutOff", number> & {error: string}>>} results
 */
function resultsAsCsv(algorithms, results) {
  const rows = algorithms.filter(({ name }) => results[name]).map(({ name }) => {
    const { build, search, comparisons, lookups, matches, cutOff, error } = results[name];
    return [name, build, search, comparisons, lookups, matches, cutOff, error && `"${error.replaceAll('"', '""')}"`].join();
  });
  return ["algorithm,build_seconds,search_seconds,comparisons,lookups,matches,cut_off_after,error", ...rows, ""].join("\n");
}

/**
 * @param {string} title
 * @param {{ticks: {place: number, label: string}[], rows: {name: string, label: string, isCut: boolean, place: number}[]}} layout
 */
function plotAsSvg(title, { ticks, rows }) {
  const [LEFT, WIDTH, TOP, ROW, INK] = [130, 400, 40, 20, "#2456c9"];
  const bottom = TOP + ROW * rows.length;
  /** @type {(parent: Node, tag: string, attributes: Record<string, string | number>, text?: string) => Element} */
  const draw = (parent, tag, attributes, text = "") => {
    const made = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
    return Object.assign(made, { textContent: text });
  };
  const size = { width: LEFT + WIDTH + 130, height: bottom + 30 };
  const svg = draw(new DocumentFragment(), "svg", { ...size, "font-family": "sans-serif", "font-size": 13 });
  draw(svg, "rect", { ...size, fill: "white" });
  draw(svg, "text", { x: 10, y: 22, "font-weight": "bold" }, title);
  for (const { place, label } of ticks) {
    draw(svg, "path", { d: `M${LEFT + WIDTH * place} ${TOP}V${bottom}`, stroke: "#ccc" });
    draw(svg, "text", { x: LEFT + WIDTH * place, y: bottom + 18, "text-anchor": "middle" }, label);
  }
  for (const [number, { name, label, isCut, place }] of rows.entries()) {
    const y = TOP + ROW * (number + 0.5);
    draw(svg, "path", { d: `M${LEFT} ${y}h${WIDTH}`, stroke: "#eee" });
    draw(svg, "text", { x: 10, y: y + 4 }, name);
    draw(svg, "circle", { cx: LEFT + WIDTH * place, cy: y, r: 4, stroke: INK, "stroke-width": 2, fill: isCut ? "white" : INK });
    draw(svg, "text", { x: size.width - 10, y: y + 4, "text-anchor": "end" }, label);
  }
  return new XMLSerializer().serializeToString(svg);
}
