// A sheet of exercises and its key, for printing. Both are read from recorded runs.

const SHEET_SIZES = ["1", "2", "3", "4", "6", "8", "12"];
const PAPERS = ["both", "sheet", "key"];
// What a mixed sheet goes through.
const COURSE = ["kmp", "boyer-moore", "rabin-karp", "z", "horspool", "automaton", "aho-corasick", "suffix-array"];

// The run's tables; without `isKey`, their values are left for the learner. Of a list, what no step writes is given.
function addSheetTables(parent, run, isKey) {
  const written = new Set(run.steps.flatMap((step) => step.writes.map(([address]) => address.join())));
  const tables = add(parent, "div", "tables");
  run.grids.forEach((grid, number) => {
    if (!grid.rows.some((row) => row.role === "values")) return;
    const isGiven = (row, cell) => !written.has(cell.join()) && (grid.is_list || row.role !== "values");
    const rows = grid.rows.map((row, line) => {
      return { ...row, cells: row.cells.map((cell, column) => (isKey || isGiven(row, [number, line, column]) ? cell : "")) };
    });
    const figure = add(tables, "figure", "scroll");
    add(figure, "figcaption", "", grid.title);
    addTable(figure, { ...grid, rows: rows.filter((row) => row.role !== "variable") });
  });
}

// The answers to the search's questions of one kind, in order. Shifts come first, where there are any.
function series(run) {
  const asked = run.steps.filter((step) => step.phase === "search" && step.question);
  const shifts = asked.filter((step) => step.kind === "shift");
  return (shifts.length ? shifts : asked).map((step) => step.question.answer.replace(" ", "–")).join(", ");
}

function addExercise(parent, { algorithm, input, run }, number, isKey) {
  const { sheet } = words;
  const exercise = add(parent, "section", "exercise");
  add(exercise, "h2", "", `${number}. ${run.title}`);
  if (!isKey) add(exercise, "p", "idea", run.idea);
  add(exercise, "p", "idea convention", sheet.conventions[algorithm]);
  const given = add(exercise, "p", "given", fill(sheet.given, { patterns: input.patterns.join(", "), text: input.text }));
  if (input.base) given.append(fill(sheet.hash, input));
  if (!isKey) {
    const positions = { role: "heading", label: "i", cells: run.text.map((_, i) => String(i + run.origin)) };
    addTable(add(exercise, "div", "scroll ruler"), { rows: [positions, { role: "text", label: "T[i]", cells: run.text }] });
  }
  const tasks = add(exercise, "ol");
  const addTask = (task, answer) => {
    const item = add(tasks, "li", "", task);
    if (answer !== undefined) add(item, "p", isKey ? "answer" : "blank", isKey ? answer : "");
    return item;
  };
  const { build = run.grids.length > 0 && sheet.tables, search = sheet.shifts } = sheet.tasks[algorithm] ?? {};
  if (build) {
    const item = addTask(build);
    addSheetTables(item, run, isKey);
    const room = run.graph && algorithm !== "automaton" && add(item, "div", "room");
    if (room && isKey) drawGraph(room, run.graph, run.text)({}, run.steps.length);
  }
  if (search) addTask(search, series(run) || sheet.none);
  const starts = run.steps.filter((step) => step.kind === "match").map((step) => step.focus.start + run.origin);
  const counted = run.counters.flatMap(([, one, many], place) => {
    const count = run.steps.at(-1).counts[place];
    return place > 2 && count > 0 ? [[many, `${count} ${count === 1 ? one : many}`]] : [];
  });
  const list = new Intl.ListFormat(document.documentElement.lang);
  const [nouns, counts] = [0, 1].map((part) => list.format(counted.map((pair) => pair[part])));
  addTask(fill(sheet.result, { nouns }), fill(sheet.outcome, { starts: starts.sort((a, b) => a - b).join(", "), counts }));
}

function showSheet(root, { state, engine }) {
  const exercises = Array.from({ length: Number(state.count) }, (_, number) => {
    const algorithm = state.mixed ? COURSE[number % COURSE.length] : state.algorithm;
    const input = engine.ask("exercise", { algorithm, seed: `${state.seed} ${number + 1}` });
    return { algorithm, input, run: engine.ask("explain", { algorithm, ...input, from1: state.from1 }) };
  });
  addButton(add(root, "p", "tools"), words.sheet.print[state.paper], () => print(), "primary");
  for (const isKey of { both: [false, true], sheet: [false], key: [true] }[state.paper]) {
    const paper = add(root, "article", isKey ? "card paper key" : "card paper");
    add(paper, "h1", "", fill(isKey ? words.sheet.key : "{title}", { ...state, title: state.heading || words.sheet.title }));
    add(paper, "p", "idea", fill(words.sheet[isKey ? "keyNote" : "note"], { origin: Number(state.from1) }));
    for (const [number, exercise] of exercises.entries()) addExercise(paper, exercise, number + 1, isKey);
  }
}
