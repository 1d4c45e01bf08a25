// Replays one recorded run, or several side by side, by buttons and keys.

const PAUSES = { slow: 2000, normal: 900, fast: 250 };

function addButton(parent, label, action, className = "") {
  const button = add(parent, "button", className, label);
  button.type = "button";
  button.addEventListener("click", (event) => {
    // After a mouse click, Space should play rather than press the same button again.
    if (event.detail > 0) button.blur();
    action();
  });
  return button;
}

// After a choice by mouse, the arrow keys should step again. One who chooses by keyboard keeps their place.
function releaseAfterPointer(select) {
  let byPointer = false;
  select.addEventListener("pointerdown", () => (byPointer = true));
  select.addEventListener("keydown", () => (byPointer = false));
  select.addEventListener("change", () => byPointer && select.blur());
}

// For each moment, the step of each run. Those that have built their tables wait, so that all searches begin together.
function timeline(runs) {
  const built = runs.map((run) => run.steps.filter((step) => step.phase === "build").length);
  const searchBegins = Math.max(...built);
  const length = searchBegins + Math.max(...runs.map((run, number) => run.steps.length - built[number]));
  const stepsAt = (time) => {
    return runs.map((run, number) => {
      if (time < searchBegins) return Math.min(time, built[number] - 1);
      return Math.min(built[number] + time - searchBegins, run.steps.length - 1);
    });
  };
  return { searchBegins, length, stepsAt };
}

function addLegend(parent, { words, origin }) {
  const footer = add(parent, "footer");
  const legend = add(footer, "span", "legend");
  for (const name of ["equal", "differs", "known", "lit", "written"]) {
    const entry = add(legend, "span");
    add(entry, "i", name);
    entry.append(words[name]);
  }
  const keys = add(footer, "span", "keys");
  for (const [number, part] of fill(words.keys, { origin }).split(/[[\]]/).entries()) add(keys, number % 2 ? "kbd" : "span", "", part);
}

// Fills `root`. `onStep` hears of each step shown. Returns `go`, which shows a step, and `close`.
function createPlayer(root, runs, onStep = (_step) => {}) {
  const { words } = runs[0];
  const { searchBegins, length, stepsAt } = timeline(runs);
  const stand = add(root, "div", runs.length > 1 ? "boards paired" : "boards");
  const boards = runs.map((run) => addBoard(stand, run));
  let now = 0;
  let timer = null;

  function show(wanted) {
    now = Math.max(0, Math.min(wanted, length - 1));
    for (const [number, step] of stepsAt(now).entries()) boards[number](step);
    slider.value = now;
    position.textContent = fill(words[now < searchBegins ? "build" : "search"], { step: now + 1, steps: length });
    buttons.phase.textContent = words[now < searchBegins ? "to-search" : "to-build"];
    onStep(now);
  }
  function pause() {
    clearTimeout(timer);
    timer = null;
    buttons.play.textContent = words.play;
  }
  function playOn() {
    if (now === length - 1) return pause();
    buttons.play.textContent = words.pause;
    timer = setTimeout(() => {
      show(now + 1);
      playOn();
    }, PAUSES[speed.value]);
  }
  function togglePlay() {
    if (timer !== null) return pause();
    if (now === length - 1) show(0);
    playOn();
  }
  function go(step) {
    pause();
    show(step);
  }
  // Goes to the nearest step, in one direction, where a pattern has just been moved.
  function goToAlignment(direction) {
    const windows = (time) => stepsAt(time).map((step, number) => runs[number].steps[step]?.window).join();
    let time = now + direction;
    while (time > 0 && time < length && windows(time) === windows(time - 1)) time += direction;
    go(time);
  }

  const actions = {
    first: () => go(0),
    back: () => go(now - 1),
    play: togglePlay,
    next: () => go(now + 1),
    phase: () => go(now < searchBegins ? searchBegins : 0),
  };
  const nav = add(root, "nav", "playback");
  nav.setAttribute("aria-label", words.playback);
  const buttons = {};
  for (const [name, action] of Object.entries(actions)) {
    buttons[name] = Object.assign(addButton(nav, words[name], action, name), { title: words[`${name}-tip`] });
  }
  buttons.play.classList.add("primary");
  buttons.phase.hidden = searchBegins === 0 || searchBegins === length;
  const slider = Object.assign(add(nav, "input"), { type: "range", min: 0, max: length - 1 });
  slider.setAttribute("aria-label", words.step);
  slider.addEventListener("input", () => go(Number(slider.value)));
  const position = add(nav, "output");
  const speed = add(nav, "select");
  speed.setAttribute("aria-label", words.speed);
  for (const name of Object.keys(PAUSES)) speed.add(new Option(words[name], name, false, name === "normal"));
  releaseAfterPointer(speed);
  addLegend(root, runs[0]);

  const keys = {
    Home: actions.first,
    End: () => go(length),
    ArrowLeft: actions.back,
    ArrowRight: actions.next,
    PageUp: () => goToAlignment(-1),
    PageDown: () => goToAlignment(1),
    " ": togglePlay,
    s: actions.phase,
  };
  const onKey = (event) => {
    const pressable = event.key === " " ? ", button, summary, input[type=checkbox]" : "";
    const ownsKey = event.target.matches?.(`select, textarea, input:not([type=range], [type=checkbox])${pressable}`);
    if (ownsKey || event.altKey || event.ctrlKey || event.metaKey || !keys[event.key]) return;
    event.preventDefault();
    keys[event.key]();
  };
  const listeners = new AbortController();
  addEventListener("keydown", onKey, { signal: listeners.signal });
  addEventListener("resize", () => show(now), { signal: listeners.signal });
  const close = () => {
    pause();
    listeners.abort();
    root.replaceChildren();
  };
  return { go, close };
}
