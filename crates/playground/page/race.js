// The view that takes a long text, and has a worker measure every algorithm on it.

const MAX_MEBIBYTES = 64;
// A browser lays out a longer text so slowly that the page would freeze.
const MAX_IN_BOX = 50_000;
const SAMPLE_LENGTH = 500_000;

// What the box holds, or the file or long paste that stands in for it. It outlives the view, but is not in the address.
// `measured` has the results for that text, with the patterns and the hash that they are true of.
const longText = { typed: "", blob: null, name: "", measured: null };

function showRace(root, { state, fields, algorithms, module }) {
  const { race } = words;
  const tools = add(root, "div", "card source");
  const box = addField(tools, race.text, "textarea");
  const buttons = add(tools, "div", "tools");
  const start = addButton(buttons, race.start, () => (worker ? stop(race.stopped) : measure()), "primary");
  const picker = Object.assign(add(buttons, "input"), { type: "file", hidden: true });
  addButton(buttons, race.choose, () => picker.click());
  addButton(buttons, race.repeat, () => {
    const unit = state.text || "a";
    take(new Blob([unit.repeat(Math.ceil(SAMPLE_LENGTH / unit.length))]), fill(race.repeated, { text: unit.slice(0, 40) }));
  });
  const back = addButton(buttons, race.back, () => useTyped());
  const status = Object.assign(add(buttons, "span"), { role: "status" });
  const warning = Object.assign(add(tools, "p", "notice problem"), { role: "alert" });
  const report = add(root, "div", "report");
  const input = JSON.stringify([fields.patterns, ...HASH.map((name) => fields[name])]);
  let worker = null;

  function showSource() {
    box.value = longText.blob ? "" : longText.typed;
    back.hidden = !(longText.blob && longText.typed);
    box.placeholder = longText.blob ? fill(race.holding, { name: longText.name, size: grouped(longText.blob.size) }) : race.hint;
  }
  function forgetResults() {
    stop();
    report.replaceChildren();
    [longText.measured, warning.textContent] = [null, ""];
  }
  function showMeasured() {
    const { results, size, isDoubtful } = longText.measured;
    if (isDoubtful) warning.textContent = race.doubtful;
    showResults(report, algorithms, results);
    const progress = { size: grouped(size), done: Object.keys(results).length, all: algorithms.length };
    if (progress.done === progress.all) stop(fill(race.done, progress));
    else status.textContent = worker ? fill(race.running, progress) : race.stopped;
  }
  function useTyped() {
    longText.blob = null;
    forgetResults();
    showSource();
  }
  function take(blob, name) {
    Object.assign(longText, { blob, name });
    showSource();
    measure();
  }
  function stop(message = "") {
    worker?.terminate();
    worker = null;
    [start.textContent, status.textContent] = [race.start, message];
  }
  function measure() {
    forgetResults();
    const blob = longText.blob ?? new Blob([longText.typed]);
    const tooLong = blob.size > MAX_MEBIBYTES << 20 && fill(race.tooLong, { limit: MAX_MEBIBYTES });
    warning.textContent = (fields.patterns.length === 0 && words.noPattern) || (blob.size === 0 && race.noText) || tooLong || "";
    if (warning.textContent) return;

    const source = ["engine", "worker"].map((id) => document.getElementById(id).textContent);
    const address = URL.createObjectURL(new Blob(source, { type: "text/javascript" }));
    worker = new Worker(address);
    const mine = worker;
    start.textContent = race.stop;
    worker.onerror = (event) => stop(fill(race.failed, { failure: event.message }));
    worker.onmessage = ({ data }) => {
      URL.revokeObjectURL(address);
      if (worker !== mine) return;
      if (data.failure) return stop(fill(race.failed, data));
      if (data.algorithm) longText.measured.results[data.algorithm] = data.result;
      else longText.measured = { input, results: {}, size: data.size, isDoubtful: data.doubtful };
      showMeasured();
    };
    worker.postMessage({ module, blob, fields, algorithms: algorithms.map(({ name }) => name) });
  }

  // What was typed before a file took its place comes back, and is not written over.
  box.addEventListener("beforeinput", () => longText.blob && useTyped());
  box.addEventListener("input", () => {
    longText.typed = box.value;
    forgetResults();
  });
  box.addEventListener("paste", (event) => {
    const pasted = event.clipboardData.getData("text/plain");
    if (pasted.length <= MAX_IN_BOX) return;
    event.preventDefault();
    take(new Blob([pasted]), race.pasted);
  });
  picker.addEventListener("change", () => {
    if (picker.files.length > 0) take(picker.files[0], picker.files[0].name);
    picker.value = "";
  });
  showSource();
  if (longText.measured?.input === input) showMeasured();
  return { take, close: stop };
}
