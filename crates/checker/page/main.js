// From the form to the report and back. A report is kept only as long as the form is as it was.

/** @type {Outcome | undefined} */
let outcome;
/** @type {AbortController | undefined} */
let running;

/** @type {(words: string, isProblem?: boolean) => void} */
const say = (words, isProblem) => void Object.assign(byId("status"), { textContent: words, className: isProblem ? "problem" : "" });

const frame = () => byId("result").querySelector("iframe");

function showButtons() {
  byId("compare").textContent = outcome ? "Show the report" : "Compare";
  byId("compare").hidden = Boolean(running);
  byId("stop").hidden = byId("progress").hidden = byId("reading").hidden = !running;
}

function formChanged() {
  say(running ? "Stopped, since something was changed." : "");
  running?.abort();
  frame()?.remove();
  outcome = running = undefined;
  showTable();
  showSettings();
  showButtons();
}

/** @param {boolean} isShown */
function showReport(isShown) {
  byId("form").hidden = isShown;
  byId("result").hidden = byId("report-tools").hidden = !isShown;
  if (isShown && outcome?.report && !frame()) {
    const remarks = outcome.remarks.map((remark) => make("li", {}, sentence(remark)));
    Object.assign(byId("remarks"), { hidden: remarks.length === 0 }).replaceChildren(...remarks);
    // In a page that was opened from a file, Chromium follows no link within a blob. The base keeps links in the frame.
    byId("result").append(make("iframe", { title: "The report", srcdoc: `<base href="about:srcdoc">${outcome.report}` }));
  }
  byId(isShown ? "back" : "compare").focus();
}

async function compare() {
  const request = checkRequest();
  if (request.essays.length === 0) return say("Add some essays first.", true);
  running = new AbortController();
  const { signal } = running;
  const progress = /** @type {HTMLProgressElement} */ (byId("progress"));
  const rereads = request.sources.length > 0 && !request.settings.sourcesOnly;
  const loads = request.essays.length * (rereads ? 2 : 1) + request.sources.length + request.assignment.length;
  progress.removeAttribute("value");
  byId("reading").textContent = "";
  say("Working…");
  showButtons();
  byId("stop").focus();
  try {
    outcome = await carryOut(request, allFiles(), signal, ({ name, done, loaded }) => {
      // Nobody knows how much a zip holds, or how long the comparing will take.
      if (loaded < loads) progress.value = loaded / loads;
      else progress.removeAttribute("value");
      byId("reading").textContent = `${counted(done, "file")} read. ${name === null ? "Comparing." : `Reading ${name}`}`;
    });
    say("");
  } catch (error) {
    if (signal.aborted) return;
    say(sentence(/** @type {Error} */ (error).message), true);
  }
  running = undefined;
  showButtons();
  showReport(Boolean(outcome));
}

readSettings();
setUpShelves(formChanged);
formChanged();
addEventListener("hashchange", () => {
  readSettings();
  formChanged();
  showReport(false);
});
byId("form").oninput = ({ target }) => {
  if (/** @type {HTMLInputElement} */ (target).type !== "file") formChanged();
};
byId("form").onsubmit = (event) => {
  event.preventDefault();
  if (outcome) showReport(true);
  else if (!running) compare();
};
byId("stop").onclick = () => {
  formChanged();
  say("Stopped. Nothing was compared.");
  byId("compare").focus();
};
byId("back").onclick = () => showReport(false);
byId("save-report").onclick = () => outcome?.report && save("report.html", "text/html", outcome.report);
byId("save-csv").onclick = () => outcome?.csv && save("pairs.csv", "text/csv", outcome.csv);
byId("print").onclick = () => frame()?.contentWindow?.print();
// The browser's own command would print this page, and cut the report off at the frame's edge.
addEventListener("keydown", (event) => {
  if (event.key !== "p" || !(event.ctrlKey || event.metaKey) || byId("result").hidden) return;
  event.preventDefault();
  byId("print").click();
});
