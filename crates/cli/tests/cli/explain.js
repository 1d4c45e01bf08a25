const all = (selector) => [...document.querySelectorAll(selector)];
const textOf = (selector) => all(selector).map((element) => element.textContent).join("|");
const press = (key) => document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
const [slider] = all("input");
const now = () => Number(slider.value);
const check = (holds, what) => {
  if (!holds) throw new Error(`${what}, at step ${now()}`);
};
const colorOf = (element) => getComputedStyle(element).backgroundColor;
const report = (verdict) => parent.postMessage(verdict, "*");
addEventListener("load", () => {
  try {
    visitEveryStep();
  } catch (error) {
    report(`${data.title}: ${error}`);
  }
});

function visitEveryStep() {
  const { steps } = data;
  const opening = textOf("td");
  steps.forEach((step, number) => {
    check(now() === number && textOf(".message") === step.message, "the message");
    check(textOf("li.lit") === (data.code[step.line] ?? ""), "the running line");
    check(textOf(".counters dd") === step.counts.join("|"), "the counters");
    check(step.variables.every(([name, value]) => textOf(".variables li").includes(`${name} = ${value}`)), "the variables");
    check(all("td").every((cell) => colorOf(cell) !== colorOf(all("i.equal")[0])), "a cell in the colour of equal");
    check(textOf(".point").includes("◆") === "point" in step, "the active point");
    check(all("footer")[0].getBoundingClientRect().bottom <= innerHeight, "the legend");
    if (step.kind === "compare" && step.compare) {
      const mark = step.compare.equal ? "equal" : "differs";
      check(all(`.symbol.cursor.${mark}`).length === 2, "the compared pair");
    }
    number % 2 ? press("ArrowRight") : all(".next")[0].click();
  });
  check(all(".found").length > 0, "the matches");
  check(all(".node:not(.absent)").length === (data.graph?.nodes.length ?? 0), "the drawing");
  all("button.back")[0].click();
  press("ArrowLeft");
  check(now() === steps.length - 3, "stepping back");
  slider.value = 0;
  slider.dispatchEvent(new Event("input"));
  check(textOf(".message") === steps[0].message && textOf("td") === opening, "the slider");
  press(" ");
  const waiting = setInterval(() => {
    if (now() < 2) return;
    clearInterval(waiting);
    report("passed");
  }, 300);
}
