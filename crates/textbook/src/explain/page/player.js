// Replays the recorded steps. The address may end in #N to open at step N.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const steps = data.steps;
const firstSearchStep = steps.findIndex((step) => step.phase === "search");
const MARKS = ["", "known", "equal", "differs"];
let now = 0;
let timer = null;

function add(parent, tag, className = "", text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

function addCard(column, title, className = "") {
  const card = add(byId(column), "section", `card ${className}`);
  add(card, "h2", "", title);
  return add(card, "div", "scroll");
}

// Scrolls `box`, and never the page, until `element` is in view.
function reveal(box, element) {
  if (!element) return;
  const [outer, inner] = [box.getBoundingClientRect(), element.getBoundingClientRect()];
  if (inner.left < outer.left + 60 || inner.right > outer.right - 20) box.scrollLeft += inner.left - outer.left - outer.width / 2;
  if (inner.top < outer.top || inner.bottom > outer.bottom) box.scrollTop += inner.top - outer.top - outer.height / 2;
}

byId("idea").textContent = data.idea;
const codeLines = data.code.map((line) => add(byId("code"), "li", "", line));
const counters = data.counters.map((noun) => {
  const pair = add(byId("counters"), "div");
  add(pair, "dt", "", noun + (noun.endsWith("ch") ? "es" : "s"));
  return add(pair, "dd");
});
// A drawing takes the tables' place, and they move beside it.
document.querySelector("main").classList.toggle("drawn", data.graph !== null);
const graphBox = data.graph && addCard("structures", data.graph.title, "drawing");
const showGraph = data.graph && drawGraph(graphBox, data.graph, data.text);
const cells = data.grids.map((grid) => {
  const box = addCard(data.graph ? "side" : "structures", grid.title);
  const table = add(box, "table", grid.rows.length > 7 ? "tall" : "");
  return grid.rows.map((row) => {
    const line = add(table, "tr", row.role);
    add(line, "th", "", row.label);
    return row.cells.map((value) => {
      const cell = add(line, "td", "", value);
      cell.style.minWidth = `max(2em, ${value.length}ch + .8em)`;
      return cell;
    });
  });
});
const cellAt = ([grid, row, column]) => cells[grid][row][column];
// For each cell that is ever written, the steps that write it, with their values.
const histories = new Map();
steps.forEach((step, time) => {
  for (const [address, value] of step.writes) {
    if (!histories.has(cellAt(address))) histories.set(cellAt(address), []);
    histories.get(cellAt(address)).push({ time, value });
  }
});

const upperOf = (step) => (step.on_pattern ? data.patterns[step.pattern] : data.text);
const columns = steps.reduce((most, step) => {
  return Math.max(most, upperOf(step).length, (step.window ?? 0) + data.patterns[step.pattern].length);
}, 1);
byId("rows").style.setProperty("--cell", `clamp(1.6rem, (100cqw - 2.2rem) / ${columns}, 3rem)`);

// Fills a row with symbols, unless it holds them already, and gives each its classes.
function showRow(row, symbols, classesAt) {
  if (row.symbols !== symbols) {
    row.symbols = symbols;
    row.replaceChildren();
    symbols.forEach((symbol, index) => (add(row, "span", "", symbol).dataset.index = index));
  }
  symbols.forEach((symbol, index) => {
    row.children[index].className = ["symbol", symbol.length > 2 && "long", ...classesAt(index)].filter(Boolean).join(" ");
  });
}

function showAlignment(step) {
  const laid = step.window !== null;
  const markAt = (j) => laid && MARKS[step.marks[j] ?? 0];
  const found = [];
  for (const earlier of steps.slice(0, now + 1)) {
    if (earlier.kind === "match") for (let i = earlier.focus.start; i < earlier.focus.end; i++) found[i] = "found";
  }
  showRow(byId("upper"), upperOf(step), (i) => [
    markAt(i - step.window),
    found[i],
    i === step.cursor && "cursor",
    step.focus && step.focus.start <= i && i < step.focus.end && "focus",
  ]);
  showRow(byId("lower"), data.patterns[step.pattern], (j) => [markAt(j), j === step.compare?.pattern && "cursor"]);
  byId("upper-name").textContent = step.on_pattern ? "P" : "T";
  byId("lower").style.setProperty("--window", step.window ?? 0);
  byId("lower").style.visibility = byId("lower-name").style.visibility = laid ? "" : "hidden";
  reveal(byId("stage"), byId("upper").children[step.cursor ?? step.focus?.start ?? step.window]);
}

function showTables(step) {
  for (const [cell, history] of histories) cell.textContent = history.findLast((write) => write.time <= now)?.value ?? "";
  for (const cell of document.querySelectorAll("td.lit, td.written")) cell.className = "";
  const used = [...step.lit.map((address) => [address, "lit"]), ...step.writes.map(([address]) => [address, "written"])];
  for (const [address, className] of used) cellAt(address).className = className;
  for (const box of document.querySelectorAll(".scroll")) reveal(box, box.querySelector("td.written, td.lit"));
}

function show(wanted) {
  now = Math.max(0, Math.min(wanted, steps.length - 1));
  const step = steps[now];
  showAlignment(step);
  showTables(step);
  if (showGraph) reveal(graphBox, showGraph(step, now));
  codeLines.forEach((line, number) => line.classList.toggle("lit", number === step.line));
  counters.forEach((counter, number) => (counter.textContent = step.counts[number]));
  Object.assign(byId("message"), { textContent: step.message, className: step.kind });
  byId("slider").value = now;
  byId("position").textContent = `${step.phase === "build" ? "building" : "searching"} · ${now + 1} of ${steps.length}`;
  byId("phase").textContent = step.phase === "build" ? "Skip to search" : "Back to building";
}

function pause() {
  clearTimeout(timer);
  timer = null;
  byId("play").textContent = "Play";
}

function playOn() {
  if (now === steps.length - 1) return pause();
  byId("play").textContent = "Pause";
  timer = setTimeout(() => {
    show(now + 1);
    playOn();
  }, Number(byId("speed").value));
}

function togglePlay() {
  if (timer !== null) return pause();
  if (now === steps.length - 1) show(0);
  playOn();
}

function go(step) {
  pause();
  show(step);
}

// Goes to the nearest step, in one direction, where the pattern has just been moved.
function goToAlignment(direction) {
  let step = now + direction;
  while (step > 0 && step < steps.length && steps[step].window === steps[step - 1].window) step += direction;
  go(step);
}

const actions = {
  first: () => go(0),
  back: () => go(now - 1),
  play: togglePlay,
  next: () => go(now + 1),
  phase: () => go(now < firstSearchStep ? firstSearchStep : 0),
};
const keys = {
  Home: actions.first,
  End: () => go(steps.length),
  ArrowLeft: actions.back,
  ArrowRight: actions.next,
  PageUp: () => goToAlignment(-1),
  PageDown: () => goToAlignment(1),
  " ": togglePlay,
  s: actions.phase,
};
for (const [id, action] of Object.entries(actions)) {
  byId(id).addEventListener("click", (event) => {
    // After a mouse click, Space should play rather than press the same button again.
    if (event.detail > 0) event.target.blur();
    action();
  });
}
addEventListener("keydown", (event) => {
  const ownsKey = event.target.tagName === "SELECT" || (event.target.tagName === "BUTTON" && event.key === " ");
  if (ownsKey || event.altKey || event.ctrlKey || event.metaKey || !keys[event.key]) return;
  event.preventDefault();
  keys[event.key]();
});
byId("speed").addEventListener("change", (event) => event.target.blur());
byId("slider").max = steps.length - 1;
byId("slider").addEventListener("input", (event) => go(Number(event.target.value)));
byId("phase").hidden = firstSearchStep === 0;
const showAddressed = () => go((parseInt(location.hash.slice(1), 10) || 1) - 1);
addEventListener("resize", () => show(now));
addEventListener("hashchange", showAddressed);
showAddressed();
