// Starts the engine, and shows the view that the state asks for.

function showSteps(root, { state, runs }) {
  const player = createPlayer(root, runs, (now) => {
    state.step = now + 1;
    writeAddress(state);
  });
  player.go(state.step - 1);
  return player;
}

const words = JSON.parse(document.getElementById("words").textContent);

// Each fills the page's main part, and may return an object with `close`. The first three are given recorded runs.
const VIEWS = { watch: showSteps, pair: showSteps, practice: showPractice, sheet: showSheet, race: showRace };

function addMenu(parent, state, change) {
  const bar = add(parent, "header", "bar");
  add(bar, "strong", "", words.title);
  const menu = Object.assign(add(bar, "nav"), { ariaLabel: words.menu });
  const buttons = Object.keys(VIEWS).map((view) => [view, addButton(menu, words.views[view], () => change({ view }))]);
  const copy = addButton(bar, words.copy, async () => {
    try {
      await navigator.clipboard.writeText(addressOf(state));
      copy.textContent = words.copied;
      setTimeout(() => (copy.textContent = words.copy), 2000);
    } catch {
      prompt(words.copyByHand, addressOf(state));
    }
  }, "link");
  return () => {
    for (const [view, button] of buttons) button.ariaCurrent = view === state.view ? "page" : null;
  };
}

async function main() {
  document.title = words.title;
  const module = await compilePacked(document.getElementById("wasm").textContent);
  const engine = await startEngine(module);
  const algorithms = engine.ask("algorithms");
  const state = { ...BLANK };
  const updates = [addMenu(document.body, state, change), addForm(document.body, state, algorithms, change)];
  const notice = Object.assign(add(document.body, "p"), { role: "status" });
  const root = Object.assign(add(document.body, "main"), { tabIndex: -1 });
  let view = null;

  function tell(message, isProblem) {
    Object.assign(notice, { textContent: message ?? "", className: isProblem ? "notice problem" : "notice" });
  }
  function show() {
    view?.close?.();
    view = null;
    root.replaceChildren();
    for (const update of updates) update();
    const isStepped = !["sheet", "race"].includes(state.view);
    root.className = isStepped ? "player" : "document";
    writeAddress(state);
    const patterns = state.patterns.slice(0, takesMany(state, algorithms) ? Infinity : 1).filter(Boolean);
    const [fields, chosen] = [{ ...state, patterns }, isStepped ? running(state, algorithms) : []];
    if (patterns.length === 0 && chosen.some((algorithm) => !algorithm.isIndex)) return tell(words.noPattern, true);
    const runs = chosen.map(({ name }) => engine.ask("explain", { ...fields, algorithm: name }));
    const failed = runs.find((run) => run.error);
    if (failed) return tell(fill(words.cannot, failed), true);
    const notes = isStepped && words.notes[exampleIn(state, chosen[0])];
    const isHashed = hasHash(state) && state.view !== "sheet" && running(state, algorithms).some(({ name }) => name === "rabin-karp");
    const hash = { base: state.base || 256, modulus: state.modulus || 1000000007, codes: words.codes[state.codes || "unicode"] };
    const unused = state.patterns.filter(Boolean).length > patterns.length && chosen.find((algorithm) => !algorithm.takesMany);
    tell([notes && (notes[state.algorithm] ?? notes.usual), unused && fill(words.onePattern, unused), isHashed && fill(words.ownHash, hash)].filter(Boolean).join(" "));
    if (isHashed && state.view === "race") addButton(notice, words.usualHash, () => change({ base: "", modulus: "", codes: "" }));
    view = VIEWS[state.view](root, { state, fields, runs, algorithms, engine, module, change });
  }
  function change(entries) {
    Object.assign(state, { step: 1, score: "" }, entries);
    show();
  }
  function followAddress() {
    const names = algorithms.map(({ name }) => name);
    const address = readAddress({ view: Object.keys(VIEWS), algorithm: names, beside: names, codes: [...CODES, "unicode"], count: SHEET_SIZES, paper: PAPERS });
    const example = algorithms[names.indexOf(address.state.algorithm)].examples.typical;
    change({ ...address.state, ...(address.hasInput ? {} : withItsHash(example)) });
    if (address.unknown.length > 0) tell(fill(words.unknown, { parts: address.unknown.join(", ") }), true);
  }

  addEventListener("popstate", followAddress);
  // A browser prints the address in the margin, and its seed would open the key.
  addEventListener("beforeprint", () => history.replaceState(null, "", location.href.split("#")[0]));
  addEventListener("afterprint", () => history.replaceState(null, "", addressOf(state)));
  // A file may be dropped anywhere: otherwise the browser would leave the page to show it.
  const holdsFile = (event) => event.dataTransfer.types.includes("Files");
  addEventListener("dragover", (event) => holdsFile(event) && event.preventDefault());
  addEventListener("drop", (event) => {
    const [file] = event.dataTransfer.files;
    if (!file) return;
    event.preventDefault();
    if (state.view !== "race") change({ view: "race" });
    view.take(file, file.name);
  });
  followAddress();
}

main().catch((error) => add(document.body, "p", "notice problem", fill(words.broken, { error })));
