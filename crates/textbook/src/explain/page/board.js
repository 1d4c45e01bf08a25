// Draws one recorded run at any of its steps: the rows of symbols, the tables, the drawing and the pseudocode.

const MARKS = ["", "known", "equal", "differs"];

// All text goes into a page through here, or through `textContent`, so none of it is ever read as markup.
function add(parent, tag, className = "", text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

// A sentence with its {blanks} filled.
function fill(sentence, blanks) {
  return sentence.replace(/\{(\w+)\}/g, (_, name) => blanks[name]);
}

function addCard(column, title, className = "") {
  const card = add(column, "section", `card ${className}`);
  add(card, "h2", "", title);
  return add(card, "div", "scroll");
}

// Scrolls `box`, and never the page, until `element` is in view.
function reveal(box, element, margin = 60) {
  if (!element) return;
  const [outer, inner] = [box.getBoundingClientRect(), element.getBoundingClientRect()];
  const isCut = inner.left < outer.left + margin || inner.right > outer.right - 20;
  if (margin && isCut) box.scrollLeft += inner.left - outer.left - outer.width / 2;
  const isHidden = inner.top < outer.top - 1 || inner.bottom > outer.bottom + 1;
  if (isHidden) box.scrollTop += inner.top - outer.top - Math.max(0, outer.height - inner.height) / 2;
}

// Scrolls `box` sideways until a row of elements is in view, and tells whether there is room for that.
function revealAll(box, row) {
  if (row.length === 0) return false;
  const [outer, first, last] = [box, row[0], row.at(-1)].map((element) => element.getBoundingClientRect());
  if (last.right - first.left > outer.width) return false;
  if (first.left < outer.left || last.right > outer.right) box.scrollLeft += (first.left + last.right - outer.left - outer.right) / 2;
  return true;
}

// Returns the table's cells, by row and column.
function addTable(parent, grid) {
  const table = add(parent, "table", `grid ${grid.is_list ? "list" : ""} ${grid.rows.length > 6 ? "tall" : ""}`);
  return grid.rows.map((row) => {
    const line = add(table, "tr", row.role);
    add(line, "th", "", row.label);
    return row.cells.map((value) => {
      const cell = add(line, "td", "", value);
      cell.style.minWidth = `max(2em, ${value.length}ch + .8em)`;
      return cell;
    });
  });
}

// Each of the parts below returns a function that shows a step, given with its number.

function addCounters(parent, data) {
  const list = add(parent, "dl", "counters");
  const totals = data.steps.at(-1).counts;
  const pairs = data.counters.map(([phase], number) => {
    const pair = add(list, "div");
    pair.hidden = phase === "build" ? totals[number] === 0 : !data.searches;
    return [add(pair, "dt"), add(pair, "dd")];
  });
  return (step) => {
    data.counters.forEach(([phase, one, many], number) => {
      const [noun, value] = pairs[number];
      noun.textContent = step.counts[number] === 1 ? one : many;
      value.textContent = step.counts[number];
      value.parentNode.className = phase === step.phase ? "" : "resting";
    });
  };
}

function addScene(parent, data) {
  const scene = add(parent, "section", "card scene");
  const rows = add(scene, "div", "rows");
  const [names, stage] = [add(rows, "div", "names"), add(rows, "div", "stage")];
  const [upperName, lowerName] = [add(names, "span"), add(names, "span", "", "P")];
  const [upper, lower] = [add(stage, "div", "upper"), add(stage, "div", "lower")];
  const message = add(scene, "p", "message");
  message.setAttribute("aria-live", "polite");

  const lowerOf = (step) => data.patterns[step.pattern] ?? [];
  const upperOf = (step) => (step.on_pattern ? lowerOf(step) : data.text);
  const widthOf = (step) => Math.max(upperOf(step).length, (step.window ?? 0) + lowerOf(step).length);
  const columns = data.steps.reduce((most, step) => Math.max(most, widthOf(step)), 1);
  rows.style.setProperty("--cell", `clamp(1.5rem, (100cqw - 2.2rem) / ${columns}, 2.8rem)`);

  // Fills a row with symbols, unless it holds them already, and gives each its classes.
  const showRow = (row, symbols, classesAt) => {
    if (row.symbols !== symbols) {
      row.symbols = symbols;
      row.replaceChildren();
      for (const [index, symbol] of symbols.entries()) add(row, "span", "", symbol).dataset.index = index + data.origin;
    }
    symbols.forEach((symbol, index) => {
      row.children[index].className = ["symbol", symbol.length > 2 && "long", ...classesAt(index)].filter(Boolean).join(" ");
    });
  };
  return (step, now) => {
    const laid = step.window !== null;
    const markAt = (j) => laid && MARKS[step.marks[j] ?? 0];
    const found = [];
    for (const { kind, focus, on_pattern } of data.steps.slice(0, now + 1)) {
      if (kind === "match" && on_pattern === step.on_pattern) for (let i = focus.start; i < focus.end; i++) found[i] = "found";
    }
    showRow(upper, upperOf(step), (i) => [
      markAt(i - step.window),
      found[i],
      i === step.cursor && "cursor",
      step.focus && step.focus.start <= i && i < step.focus.end && "focus",
    ]);
    showRow(lower, lowerOf(step), (j) => [markAt(j), j === step.compare?.pattern && "cursor"]);
    upperName.textContent = step.on_pattern ? "P" : "T";
    lower.style.setProperty("--window", step.window ?? 0);
    lower.style.visibility = lowerName.style.visibility = laid ? "" : "hidden";
    const under = laid ? [...upper.children].slice(step.window, step.window + lowerOf(step).length + 1) : [];
    if (!revealAll(stage, under)) reveal(stage, upper.children[step.cursor ?? step.focus?.start ?? step.window]);
    message.textContent = step.message;
    message.dataset.kind = step.kind;
  };
}

function addTables(parent, data) {
  const boxes = data.grids.map((grid) => addCard(parent, grid.title, grid.is_list ? "listed" : ""));
  const cells = data.grids.map((grid, number) => addTable(boxes[number], grid));
  const cellAt = ([grid, row, column]) => cells[grid][row][column];
  // For each cell that is ever written, the steps that write it, with their values.
  const histories = new Map();
  data.steps.forEach((step, time) => {
    for (const [address, value] of step.writes) {
      if (!histories.has(cellAt(address))) histories.set(cellAt(address), []);
      histories.get(cellAt(address)).push({ time, value });
    }
  });
  return (step, now) => {
    for (const [cell, history] of histories) cell.textContent = history.findLast((write) => write.time <= now)?.value ?? "";
    for (const cell of parent.querySelectorAll("td.lit, td.written")) cell.className = "";
    const used = [...step.lit.map((address) => [address, "lit"]), ...step.writes.map(([address]) => [address, "written"])];
    for (const [address, className] of used) cellAt(address).className = className;
    const [narrowed, kept] = step.rows ?? [];
    boxes.forEach((box, number) => {
      box.querySelectorAll("tr.values").forEach((line) => {
        const isKept = number === narrowed && kept.start <= line.rowIndex && line.rowIndex < kept.end;
        line.classList.toggle("kept", isKept);
        line.classList.toggle("dropped", number === narrowed && !isKept);
      });
      const cell = box.querySelector("td.written, td.lit") ?? box.querySelector(".kept td");
      reveal(box, cell);
      reveal(parent, cell && box.parentNode, 0);
    });
  };
}

function addListing(parent, data) {
  const box = addCard(parent, data.words.pseudocode, "listing");
  const code = add(box, "ol", "code");
  const lines = data.code.map((line) => add(code, "li", "", line));
  const variables = add(box.parentNode, "ul", "variables");
  variables.setAttribute("aria-label", data.words.variables);
  return (step) => {
    for (const [number, line] of lines.entries()) line.classList.toggle("lit", number === step.line);
    const sizes = [["n", data.text.length], ["m", data.patterns[step.pattern]?.length]].filter((size) => size[1]);
    variables.replaceChildren();
    for (const [name, value] of [...sizes, ...step.variables]) add(add(variables, "li", "", `${name} = `), "b", "", value);
    reveal(box, lines[step.line], 0);
  };
}

// Returns a function that shows the run at a step. At -1, nothing has happened yet.
function addBoard(parent, data) {
  const board = add(parent, "section", "board");
  const header = add(board, "header");
  const heading = add(header, "div");
  add(heading, "h1", "", data.title);
  add(heading, "p", "idea", data.idea);
  // A drawing takes the tables' place, and they move beside it.
  const panels = add(board, "div", data.graph ? "panels drawn" : "panels");
  const parts = [addCounters(header, data), addScene(panels, data)];
  const [structures, side] = [add(panels, "div", "structures"), add(panels, "div", "side")];
  structures.dataset.title = data.title;
  parts.push(addListing(side, data), addTables(data.graph ? side : structures, data));
  if (data.graph) {
    const box = addCard(structures, data.graph.title, "drawing");
    const showGraph = drawGraph(box, data.graph, data.text);
    parts.push((step, now) => reveal(box, showGraph(step, Math.max(now, 0))));
  }
  const [first] = data.steps;
  const empty = { message: "", kind: "", line: null, window: null, focus: null, cursor: null, lit: [], writes: [], variables: [] };
  const opening = { ...first, ...empty, counts: first.counts.map(() => 0) };
  return (now) => {
    for (const show of parts) show(data.steps[now] ?? opening, now);
  };
}
