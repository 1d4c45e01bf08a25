// Lays out and draws a trie, automaton or suffix tree, left to right.

const RADIUS = 14;
const LONGEST_LABEL = 12;
// With more nodes than this, only the link in use is drawn.
const CROWDED = 60;
const POINT = "◆";
let drawings = 0;

function svgElement(parent, tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return parent.appendChild(element);
}

// The symbols of an edge's label when the suffix tree holds only the first `grown` symbols of the text.
function edgeLabel(edge, text, grown) {
  if (!edge.span) return [edge.label];
  const end = Math.min(edge.span.end, grown ?? Infinity);
  const shown = Math.min(end, edge.span.start + LONGEST_LABEL);
  return text.slice(edge.span.start, shown).concat(shown < end ? ["…"] : []);
}

function labelWidth(label) {
  return [...label.join("")].reduce((sum, symbol) => sum + (symbol.codePointAt(0) >= 0x2e80 ? 17 : 10), 0);
}

// Gives each node its place in the finished tree: a row for each leaf, and parents midway between their children.
function layOut(graph, text) {
  const below = graph.nodes.map(() => []);
  for (const edge of graph.edges) if (edge.kind === "tree" && edge.until === null) below[edge.from].push(edge);
  const places = [];
  const leaves = below.filter((edges) => edges.length === 0).length;
  const pitch = leaves > 5 ? 36 : 64;
  let rows = 0;
  const visit = (node, x) => {
    const edges = below[node].sort((a, b) => (a.label < b.label ? -1 : 1));
    const room = edges.length > 1 ? 86 : 58;
    const ys = edges.map((edge) => visit(edge.to, x + room + labelWidth(edgeLabel(edge, text))));
    places[node] = { x, y: ys.length ? (ys[0] + ys.at(-1)) / 2 : pitch * rows++ };
    return places[node].y;
  };
  visit(0, 0);
  return places;
}

// A curve between two nodes whose control point lies `bulge` to one side, with a function for its points.
function arc(a, b, bulge) {
  const length = Math.hypot(b.x - a.x, b.y - a.y);
  const control = {
    x: (a.x + b.x) / 2 - (bulge * (b.y - a.y)) / length,
    y: (a.y + b.y) / 2 + (bulge * (b.x - a.x)) / length,
  };
  const rim = (node) => {
    const scale = RADIUS / Math.hypot(control.x - node.x, control.y - node.y);
    return `${node.x + (control.x - node.x) * scale},${node.y + (control.y - node.y) * scale}`;
  };
  const along = (t, axis) => (1 - t) ** 2 * a[axis] + 2 * t * (1 - t) * control[axis] + t ** 2 * b[axis];
  const point = (t) => ({ x: along(t, "x"), y: along(t, "y") });
  return { path: `M${rim(a)} Q${control.x},${control.y} ${rim(b)}`, ...point(0.5), point };
}

// Of a few curves for a link, the flattest among those that keep furthest from the other nodes.
function clearestArc(a, b, places) {
  const between = (place) => place.y > Math.min(a.y, b.y) - 80 && place.y < Math.max(a.y, b.y) + 80;
  const others = places.filter((place) => place !== a && place !== b && between(place)).slice(0, 60);
  const clearance = (curve) => {
    const points = Array.from({ length: 23 }, (_, i) => curve.point((i + 1) / 24));
    return Math.min(28, ...points.flatMap((p) => others.map((place) => Math.hypot(p.x - place.x, p.y - place.y))));
  };
  const curves = [-30, 30, -55, 55, -85, 85, -120, 120].map((bulge) => arc(a, b, bulge));
  const scores = curves.map(clearance);
  return curves[scores.indexOf(Math.max(...scores))];
}

// The path of an edge, and the middle of its label.
function route(edge, places) {
  const [a, b] = [places[edge.from], places[edge.to]];
  if (edge.kind === "tree") {
    const bend = a.y === b.y ? a.x + RADIUS : a.x + 56;
    const curve = a.y === b.y ? "" : `C${bend - 14},${a.y} ${a.x + 26},${b.y} ${bend},${b.y}`;
    const path = `M${a.x + RADIUS},${a.y} ${curve} H${b.x - RADIUS}`;
    return { path, x: (bend + b.x - RADIUS - 6) / 2, y: b.y - 11 };
  }
  if (edge.kind === "link") return clearestArc(a, b, places);
  if (a === b) return { path: `M${a.x + 7},${a.y - 12} c16,-32 -30,-32 -14,0`, x: a.x, y: a.y - 45 };
  // Arcs to odd and to even states go on opposite sides, so that fewer of them cross.
  return arc(a, b, (edge.to % 2 ? -1 : 1) * Math.max(70, Math.min(0.5 * (a.x - b.x), 400)));
}

// Draws the graph in `box`. Returns a function that shows it as of a step, and returns the node in use.
function drawGraph(box, graph, text) {
  const places = layOut(graph, text);
  const svg = svgElement(box, "svg", { class: "graph", role: "img", "aria-label": graph.title });
  svg.classList.toggle("suffixes", graph.edges.some((edge) => edge.span));
  const arrow = { id: `arrow-${drawings++}`, viewBox: "0 0 8 8", refX: 7, refY: 4, markerWidth: 9, markerHeight: 9, orient: "auto" };
  svgElement(svgElement(svg, "marker", { ...arrow, markerUnits: "userSpaceOnUse" }), "path", { d: "M0,0 8,4 0,8z" });

  const routes = graph.edges.map((edge) => route(edge, places));
  const edges = graph.edges.map((edge, number) => {
    const group = svgElement(svg, "g", { class: `edge ${edge.kind}` });
    svgElement(group, "path", { d: routes[number].path, "marker-end": `url(#${arrow.id})` });
    svgElement(group, "text", { x: routes[number].x, y: routes[number].y });
    return group;
  });
  const nodes = graph.nodes.map((node, number) => {
    const group = svgElement(svg, "g", { class: "node", transform: `translate(${places[number].x} ${places[number].y})` });
    svgElement(group, "circle", { r: RADIUS });
    svgElement(group, "circle", { r: RADIUS - 2.5, class: "ring" });
    svgElement(group, "text", { "font-size": node.label.length > 2 ? 10 : 14 }).textContent = node.label;
    return group;
  });

  const nodePoint = svgElement(svg, "text", { class: "point" });

  const extent = (axis) => {
    const values = [...places, ...routes].map((point) => point[axis]);
    return [Math.min(...values) - 18, Math.max(...values) - Math.min(...values) + 36];
  };
  const [[left, width], [top, height]] = [extent("x"), extent("y")];
  svg.setAttribute("viewBox", `${left} ${top} ${width} ${height}`);
  // As large as fits, within limits; past the lower limit the box scrolls.
  svg.style.width = `clamp(${width / 24}rem, min(98cqw, ${(98 * width) / height}cqh), ${width / 10}rem)`;

  const isClutter = (edge) => edge.kind === "link" && (edge.to === 0 || graph.nodes.length > CROWDED);
  return (step, now) => {
    graph.edges.forEach((edge, number) => {
      const active = number === step.edge;
      const exists = edge.since <= now && now < (edge.until ?? Infinity);
      edges[number].classList.toggle("absent", !exists || (isClutter(edge) && !active));
      edges[number].classList.toggle("active", active);
      const [label, symbols] = [edges[number].lastChild, edgeLabel(edge, text, step.grown)];
      const along = number === step.point?.edge ? step.point.along : Infinity;
      label.textContent = symbols.slice(0, along).join("");
      if (along < Infinity) svgElement(label, "tspan", { class: "point" }).textContent = POINT;
      label.append(symbols.slice(along).join(""));
    });
    graph.nodes.forEach((node, number) => {
      nodes[number].classList.toggle("absent", now < node.since);
      nodes[number].classList.toggle("accepts", now >= (node.accepts_since ?? Infinity));
      nodes[number].classList.toggle("active", number === step.node);
    });
    nodePoint.textContent = step.point?.edge === null ? POINT : "";
    for (const axis of ["x", "y"]) nodePoint.setAttribute(axis, places[step.point?.node ?? 0][axis]);
    return nodes[step.node ?? step.point?.node];
  };
}
