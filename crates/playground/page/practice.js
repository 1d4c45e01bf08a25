// Practice: before each step that has a question, the page stops and asks it.

// Spaces and commas between values, a full stop after one, the kind of minus and quotes around a symbol make no
// difference. Nor do zeros before a number, unless it is a row of bits.
function isRight(typed, { question: { answer }, variables }) {
  if (typed.trim() === answer || typed.replaceAll(" ", "␣") === answer) return true;
  const isBits = variables.some(([name]) => name === "D");
  const plain = (value) => (/^[-+]?\d+\.?$/.test(value) && !isBits ? String(BigInt(value.replace(".", ""))) : value.replace(/(.)\.$/, "$1"));
  const values = typed.replaceAll("−", "-").split(/[\s,;"'“”]+/).filter(Boolean).map(plain);
  return values.join(answer.includes(" ") ? " " : "") === answer;
}

function showPractice(root, { state, runs, change, engine }) {
  // Some tables get a first value that is corrected later. Only the last is asked for, so the first would mislead.
  const run = { ...runs[0], steps: runs[0].steps.filter((step) => !step.is_draft) };
  const asked = run.steps.flatMap((step, number) => (step.question ? [number] : []));
  const showStep = addBoard(add(root, "div", "boards"), run);
  const quiz = add(root, "form", "card quiz");
  const input = addField(quiz, "", "input");
  const prompt = input.previousSibling;
  input.name = "answer";
  const submit = add(quiz, "button", "primary");
  const skip = addButton(quiz, words.practice.reveal, () => judge(null));
  addButton(quiz, words.practice.another, () => {
    loadExample(engine.ask("exercise", { algorithm: state.algorithm, seed: String(Math.random()) }), state, change);
    root.querySelector(".quiz input").focus();
  });
  const verdict = Object.assign(add(quiz, "p", "verdict"), { role: "status" });
  const score = add(quiz, "output");
  let [right = 0, answered = 0] = state.score.match(/^(\d+)-(\d+)$/)?.slice(1).map(Number) ?? [];
  let [number, isOpen] = [0, false];

  // The button keeps its place, or a second tap would land on the next one.
  function offerAnswer(isOffered) {
    skip.style.visibility = isOffered ? "" : "hidden";
  }
  function remember(next) {
    Object.assign(state, { step: next + 1, score: answered ? `${right}-${answered}` : "" });
    writeAddress(state);
  }
  // Marks the cells that the question is about. On a phone they would lie under the question, or below it.
  function pointAt(step) {
    const cells = step.writes.map(([[grid, row, column]]) => root.querySelectorAll("table")[grid].rows[row].cells[column + 1]);
    for (const cell of step.phase === "build" ? cells : []) cell.className = "written asked";
    const table = cells[0] ?? (step.lit[0] && root.querySelectorAll("table")[step.lit[0][0]]);
    const covered = (table?.getBoundingClientRect().bottom ?? 0) + 20 - quiz.getBoundingClientRect().top;
    if (table && covered > 20) scrollBy(0, covered);
  }

  function pose(wanted) {
    number = Math.min(wanted, asked.length);
    isOpen = number < asked.length;
    showStep(isOpen ? asked[number] - 1 : run.steps.length - 1);
    const closing = asked.length ? words.practice.finished : words.practice.nothing;
    prompt.textContent = isOpen ? run.steps[asked[number]].question.prompt : fill(closing, { right, answered });
    Object.assign(input, { value: "", hidden: !isOpen, readOnly: false });
    Object.assign(verdict, { textContent: "", className: "verdict" });
    submit.textContent = isOpen ? words.practice.check : words.practice.again;
    offerAnswer(isOpen);
    showScore();
    remember(number);
    if (isOpen) pointAt(run.steps[asked[number]]);
  }
  function showScore() {
    const counts = { number: number + 1, questions: asked.length, right, answered };
    score.textContent = number < asked.length ? fill(words.practice.score, counts) : "";
  }
  function judge(typed) {
    const { question, message } = run.steps[asked[number]];
    const outcome = typed === null ? "shown" : isRight(typed, run.steps[asked[number]]) ? "right" : "wrong";
    [isOpen, answered, right] = [false, answered + 1, right + (outcome === "right")];
    showStep(asked[number]);
    verdict.textContent = fill(words.practice[outcome], { typed, answer: question.answer, why: message });
    verdict.className = `verdict ${outcome}`;
    input.readOnly = true;
    offerAnswer(false);
    remember(number + 1);
    submit.textContent = words.practice.next;
    showScore();
    input.focus();
  }
  quiz.addEventListener("submit", (event) => {
    event.preventDefault();
    if (isOpen) return input.value === "" ? input.focus() : judge(input.value);
    if (number === asked.length) [number, right, answered] = [-1, 0, 0];
    pose(number + 1);
    (isOpen ? input : submit).focus();
  });
  pose(state.step - 1);
}
