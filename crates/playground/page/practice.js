// Practice: before each step that has a question, the page stops and asks it.

// Spaces and commas between values, the kind of minus and quotes around a symbol make no difference.
function isRight(typed, answer) {
  if (typed.trim() === answer || typed.replaceAll(" ", "␣") === answer) return true;
  const values = typed.replaceAll("−", "-").split(/[\s,;"'“”]+/).filter(Boolean);
  return values.join(answer.includes(" ") ? " " : "") === answer;
}

function showPractice(root, { state, runs: [run], change, engine }) {
  const asked = run.steps.flatMap((step, number) => (step.question ? [number] : []));
  const showStep = addBoard(add(root, "div", "boards"), run);
  const quiz = add(root, "form", "card quiz");
  const input = addField(quiz, "", "input");
  const prompt = input.previousSibling;
  input.name = "answer";
  const submit = add(quiz, "button", "primary");
  const skip = addButton(quiz, words.practice.reveal, () => judge(null));
  addButton(quiz, words.practice.another, () => {
    change(engine.ask("exercise", { algorithm: state.algorithm, seed: String(Math.random()) }));
    document.querySelector(".quiz input").focus();
  });
  const verdict = Object.assign(add(quiz, "p", "verdict"), { role: "status" });
  const score = add(quiz, "output");
  let [number, right, answered, isOpen] = [0, 0, 0, false];

  function pose(wanted) {
    number = Math.min(wanted, asked.length);
    isOpen = number < asked.length;
    showStep(isOpen ? asked[number] - 1 : run.steps.length - 1);
    const closing = asked.length ? words.practice.finished : words.practice.nothing;
    prompt.textContent = isOpen ? run.steps[asked[number]].question.prompt : fill(closing, { right, answered });
    Object.assign(input, { value: "", hidden: !isOpen, readOnly: false });
    Object.assign(verdict, { textContent: "", className: "verdict" });
    submit.textContent = isOpen ? words.practice.check : words.practice.again;
    skip.hidden = !isOpen;
    showScore();
    state.step = number + 1;
    writeAddress(state);
  }
  function showScore() {
    const counts = { number: number + 1, questions: asked.length, right, answered };
    score.textContent = number < asked.length ? fill(words.practice.score, counts) : "";
  }
  function judge(typed) {
    const { question, message } = run.steps[asked[number]];
    const outcome = typed === null ? "shown" : isRight(typed, question.answer) ? "right" : "wrong";
    [isOpen, answered, right] = [false, answered + 1, right + (outcome === "right")];
    showStep(asked[number]);
    verdict.textContent = fill(words.practice[outcome], { typed, answer: question.answer, why: message });
    verdict.className = `verdict ${outcome}`;
    input.readOnly = skip.hidden = true;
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
