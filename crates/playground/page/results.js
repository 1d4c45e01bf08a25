// The results on a long text, as two plots and a table.

const grouped = (number) => number.toLocaleString(document.documentElement.lang);

function duration(seconds) {
  const [size, unit] = [[1, "s"], [1e-3, "ms"], [1e-6, "µs"]].find(([size]) => seconds >= size * 0.9995) ?? [1e-9, "ns"];
  return `${Number((seconds / size).toPrecision(3))} ${unit}`;
}

const compact = (number) => number.toLocaleString(document.documentElement.lang, { notation: "compact" });

// A row for each algorithm, with a dot for its value on a logarithmic axis, from the least to the greatest.
function addPlot(parent, title, points, show, showTick) {
  points = points.filter((point) => point.value > 0).sort((a, b) => a.value - b.value);
  if (points.length === 0) return;
  const figure = add(parent, "figure", "card");
  add(add(figure, "figcaption"), "h2", "", title);
  const plot = add(figure, "div", "plot");
  const low = Math.floor(Math.log10(points[0].value));
  const decades = Math.max(1, Math.ceil(Math.log10(points.at(-1).value)) - low);
  const place = (exponent) => `${(100 * (exponent - low)) / decades}%`;
  plot.style.setProperty("--decades", decades);
  for (const { name, value } of points) {
    add(plot, "span", "", name);
    add(add(plot, "span", "track"), "i").style.left = place(Math.log10(value));
    add(plot, "span", "value", show(value));
  }
  const axis = add(plot, "span", "axis");
  for (let tick = 0; tick <= decades; tick += Math.ceil(decades / 4)) {
    add(axis, "span", "", showTick(10 ** (low + tick))).style.left = place(low + tick);
  }
}

// `results` has an entry for each algorithm that has been measured so far.
function showResults(parent, algorithms, results) {
  parent.replaceChildren();
  const finished = algorithms.filter(({ name }) => results[name]?.matches !== undefined);
  const points = (valueOf) => finished.map(({ name }) => ({ name, value: valueOf(results[name]) }));
  addPlot(parent, words.race.time, points((run) => run.build + run.search), duration, duration);
  addPlot(parent, words.race.steps, points((run) => run.comparisons + run.lookups), grouped, compact);

  const table = add(add(parent, "div", "card scroll wide"), "table", "results");
  const head = add(table, "tr");
  for (const column of words.race.columns) add(head, "th", "", column).scope = "col";
  for (const { name, title } of algorithms) {
    const [line, run] = [add(table, "tr"), results[name]];
    add(line, "th", "", title).scope = "row";
    if (run?.matches !== undefined) {
      const cells = [...[run.build, run.search].map(duration), ...[run.comparisons, run.lookups, run.matches].map(grouped)];
      for (const cell of cells) add(line, "td", "", cell);
    } else {
      const remark = run?.cutOff ? fill(words.race.cutOff, { after: grouped(run.cutOff) }) : run ? fill(words.race.notRun, run) : "…";
      add(line, "td", "remark", remark).colSpan = words.race.columns.length - 1;
    }
  }
  add(parent, "p", "idea wide", words.race.method);
}
