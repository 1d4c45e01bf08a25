// The fields above every view. Each stands for one entry of the state.

const EXAMPLES = ["typical", "best", "worst"];
const CODES = ["", "a0", "a1", "digits"];

function addField(parent, label, tag, className = "") {
  const field = add(parent, "label", `field ${className}`);
  add(field, "span", "", label);
  const control = add(field, tag);
  if (tag !== "select") Object.assign(control, { spellcheck: false, autocapitalize: "off", autocomplete: "off" });
  return control;
}

// The algorithms that the view runs.
function running(state, algorithms) {
  if (state.view === "race") return algorithms;
  const names = state.view === "pair" ? [state.algorithm, state.beside] : [state.algorithm];
  return names.map((name) => algorithms.find((algorithm) => algorithm.name === name));
}

// Whether the view uses all the patterns, or only the first.
const takesMany = (state, algorithms) => state.view === "race" || running(state, algorithms).every((one) => one.takesMany);

// The example, if any, that the fields hold.
function exampleIn(state, algorithm) {
  const holds = ([name, value]) => JSON.stringify(state[name]) === JSON.stringify(value);
  return EXAMPLES.find((kind) => Object.entries(algorithm.examples[kind]).every(holds));
}

const HASH = ["base", "modulus", "codes"];
const hasHash = (fields) => HASH.some((name) => fields[name]);

// Puts an example in the fields. A hash that the user has chosen stays, and Back brings back what was typed.
function loadExample(example, state, change) {
  keepInHistory(state);
  const isOwn = hasHash(state) && loadedHash !== HASH.map((name) => state[name]).join();
  change(isOwn ? { patterns: example.patterns, text: example.text } : withItsHash(example));
}

// The hash that came with the latest example.
let loadedHash = null;

function withItsHash(example) {
  loadedHash = HASH.map((name) => example[name]).join();
  return example;
}

// `change` is called with the entries that the user has changed. Returns a function that shows the state.
function addForm(parent, state, algorithms, change) {
  const form = add(parent, "form", "inputs");
  form.addEventListener("submit", (event) => event.preventDefault());
  const chosen = (name = state.algorithm) => algorithms.find((algorithm) => algorithm.name === name);
  const updates = [];
  const showIf = (element, isWanted) => updates.push(() => (element.hidden = !isWanted()));
  const inViews = (...views) => () => views.includes(state.view);
  /**
   * Adds the field for one entry of the state. `also` gives the entries that change with it.
   * @param {HTMLElement} parent
   * @param {string} name
   * @param {{choices?: string[][], type?: string, isWanted?: () => boolean, also?: (value: string) => object}} options
   */
  const bind = (parent, name, { choices, type, isWanted = () => true, also = () => ({}) } = {}) => {
    const control = addField(parent, words.fields[name], choices ? "select" : "input", type ?? name);
    control.name = name;
    if (type) control.type = type;
    for (const [value, label] of choices ?? []) control.add(new Option(label, value));
    if (choices) releaseAfterPointer(control);
    const property = type === "checkbox" ? "checked" : "value";
    control.addEventListener("input", () => change({ ...also(control[property]), [name]: control[property] }));
    updates.push(() => {
      if (control[property] !== state[name]) control[property] = state[name];
    });
    showIf(control.parentNode, isWanted);
    return control;
  };

  const choices = algorithms.map(({ name, title }) => [name, title]);
  // An example gives way to the next algorithm's own. What the user has typed stays.
  const followExample = (name) => {
    const example = state.view !== "pair" && chosen(name).examples[exampleIn(state, chosen())];
    return example ? withItsHash(example) : {};
  };
  bind(form, "algorithm", { choices, also: followExample, isWanted: () => state.view !== "race" && !(state.view === "sheet" && state.mixed) });
  bind(form, "beside", { choices, isWanted: inViews("pair") });

  const list = add(form, "div", "patterns");
  const fields = add(list, "div", "patterns");
  const more = addButton(list, "+", () => {
    change({ patterns: [...(state.patterns.length ? state.patterns : [""]), ""] });
    fields.lastChild.lastChild.focus();
  });
  more.title = more.ariaLabel = words.morePatterns;
  showIf(list, () => state.view !== "sheet");
  showIf(more, () => takesMany(state, algorithms));
  updates.push(() => {
    const count = takesMany(state, algorithms) ? Math.max(state.patterns.length, 1) : 1;
    while (fields.children.length > count) fields.lastChild.remove();
    while (fields.children.length < count) {
      const number = fields.children.length;
      const input = addField(fields, fill(words.fields[number ? "laterPattern" : "pattern"], { number: number + 1 }), "input");
      input.name = "pattern";
      input.addEventListener("input", () => change({ patterns: Object.assign([...state.patterns], { [number]: input.value }) }));
    }
    fields.querySelectorAll("input").forEach((input, number) => {
      const pattern = state.patterns[number] ?? "";
      if (input.value !== pattern) input.value = pattern;
      input.style.width = `${Math.min(Math.max(pattern.length, count > 1 ? 5 : 9), 30) + 3}ch`;
    });
  });
  bind(form, "text", { isWanted: inViews("watch", "pair", "practice") }).placeholder = words.noText;

  bind(form, "seed", { isWanted: inViews("sheet") });
  bind(form, "count", { choices: SHEET_SIZES.map((size) => [size, size]), isWanted: inViews("sheet") });
  bind(form, "paper", { choices: PAPERS.map((name) => [name, words.sheet.papers[name]]), isWanted: inViews("sheet") });
  bind(form, "heading", { isWanted: inViews("sheet") }).placeholder = words.sheet.title;
  bind(form, "mixed", { type: "checkbox", isWanted: inViews("sheet") });

  const examples = add(form, "div", "examples");
  Object.assign(examples, { role: "group", ariaLabel: words.examples.title });
  add(examples, "span", "", words.examples.title);
  for (const kind of EXAMPLES) {
    const button = addButton(examples, words.examples[kind], () => loadExample(chosen().examples[kind], state, change));
    updates.push(() => (button.ariaPressed = exampleIn(state, chosen()) === kind));
  }
  showIf(examples, inViews("watch", "pair", "practice"));

  const options = add(form, "details", "options");
  add(options, "summary", "", words.options);
  const panel = add(options, "div", "card");
  const runs = (test) => () => state.view !== "sheet" && running(state, algorithms).some(test);
  const isStepped = inViews("watch", "pair", "practice");
  bind(panel, "from1", { type: "checkbox", isWanted: () => state.view !== "race" });
  bind(panel, "first", { type: "checkbox", isWanted: isStepped });
  bind(panel, "bytes", { type: "checkbox", isWanted: isStepped });
  bind(panel, "joined", { type: "checkbox", isWanted: () => isStepped() && runs((one) => one.isJoinable)() });
  const hashes = runs((one) => one.name === "rabin-karp");
  bind(panel, "base", { isWanted: hashes }).placeholder = "256";
  bind(panel, "modulus", { isWanted: hashes }).placeholder = "1000000007";
  bind(panel, "codes", { choices: CODES.map((name) => [name, words.codes[name || "unicode"]]), isWanted: hashes });
  const closeUnlessInside = (target) => {
    if (target && !options.contains(target)) options.open = false;
  };
  addEventListener("click", (event) => closeUnlessInside(event.target));
  options.addEventListener("focusout", (event) => closeUnlessInside(event.relatedTarget));
  options.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    options.open = false;
    options.firstChild.focus();
  });
  // Enter leaves a field, so that the arrow keys step.
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.tagName === "INPUT") document.querySelector("main").focus();
  });
  return () => {
    for (const update of updates) update();
  };
}
