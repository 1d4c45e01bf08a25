// The results on a long text, as two plots and a table.

const grouped = (number) => number.toLocaleString(document.documentElement.lang);

function duration(seconds) {
  const [unit, size] = Object.entries({ s: 1, ms: 1e-3, µs: 1e-6 }).find(([, size]) => seconds >= size * 0.9995) ?? ["ns", 1e-9];
  return `${Number((seconds / size).toPrecision(3))} ${unit}`;
}

const compact = (number) => number.toLocaleString(document.documentElement.lang, { notation: "compact" });

// Lays out a row for each point on a logarithmic axis, from the least value to the greatest. Places are from 0 to 1.
// A run that was cut off has a `remark`, and a value only if that is known to be a lower bound.
function onLogAxis(points, show, showTick) {
  const rows = points.filter((point) => point.value > 0 || point.remark).sort((a, b) => (a.value || Infinity) - (b.value || Infinity));
  const values = rows.map((row) => row.value).filter(Boolean);
  if (values.length === 0) return null;
  const low = Math.floor(Math.log10(values[0]));
  const decades = Math.max(1, Math.ceil(Math.log10(values.at(-1))) - low);
  const ticks = [];
  for (let tick = 0; tick <= decades; tick += Math.ceil(decades / 4)) ticks.push({ place: tick / decades, label: showTick(10 ** (low + tick)) });
  const laid = rows.map(({ name, value, remark }) => ({ name, label: remark ?? show(value), isCut: Boolean(remark), place: value ? (Math.log10(value) - low) / decades : 1 }));
  return { decades, ticks, rows: laid };
}

function addPlot(parent, title, file, layout) {
  if (!layout) return;
  const figure = add(parent, "figure", "card");
  const caption = add(figure, "figcaption");
  add(caption, "h2", "", title);
  addButton(caption, words.race.svg, () => save(file, "image/svg+xml", plotAsSvg(title, layout)));
  const plot = add(figure, "div", "plot");
  plot.style.setProperty("--decades", layout.decades);
  for (const { name, label, isCut, place } of layout.rows) {
    add(plot, "span", "", name);
    add(add(plot, "span", "track"), "i", isCut ? "cut" : "").style.left = `${100 * place}%`;
    add(plot, "span", "value", label);
  }
  const axis = add(plot, "span", "axis");
  for (const { place, label } of layout.ticks) add(axis, "span", "", label).style.left = `${100 * place}%`;
}

// `results` has an entry for each algorithm that has been measured so far.
function showResults(parent, algorithms, results) {
  const { race } = words;
  parent.replaceChildren();
  const run = algorithms.filter(({ name }) => results[name] && !results[name].error);
  const points = (finished, cut) => run.map(({ name }) => ({ name, ...(results[name].cutOff ? cut(results[name]) : { value: finished(results[name]) }) }));
  const times = points((run) => run.build + run.search, () => ({ remark: race.cut }));
  const steps = points((run) => run.comparisons + run.lookups, ({ cutOff }) => ({ value: cutOff, remark: `> ${grouped(cutOff)}` }));
  addPlot(parent, race.time, "times.svg", onLogAxis(times, duration, duration));
  addPlot(parent, race.steps, "steps.svg", onLogAxis(steps, grouped, compact));
  addButton(add(parent, "p", "tools wide"), race.csv, () => save("measurements.csv", "text/csv", resultsAsCsv(algorithms, results)));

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
