// Uses a report as a reader would. The outcome is left in the page's title.

const all = (selector) => [...document.querySelectorAll(selector)];
const texts = (selector) => all(selector).map((found) => found.textContent);
const press = (selector, label) => all(selector).find((found) => found.textContent === label).click();

function expect(got, wanted) {
  if (JSON.stringify(got) !== JSON.stringify(wanted)) throw new Error(`${JSON.stringify(got)}, not ${JSON.stringify(wanted)}`);
}

function navigate(action) {
  return new Promise((resolve) => {
    addEventListener("hashchange", resolve, { once: true });
    action();
  });
}

function runChecks(checks) {
  addEventListener("load", () => checks().then(() => "passed", (error) => error.stack).then((outcome) => (document.title = outcome)));
}

async function smallClass() {
  expect(texts("#problems li b"), ["in/<i>4.pdf"]);
  expect(texts("#pairs td:nth-child(6)"), ["2", "1", "1"]);
  press("#pairs th button", "Passages");
  press("#pairs th button", "Passages");
  expect(texts("#pairs td:nth-child(6)"), ["1", "1", "2"]);
  press("#pairs th button", "Rank");
  expect(texts("#documents td:first-child"), ["<b>1.txt", "2.txt", "3.txt"]);
  expect(all("#matrix td a").length, 6);
  all("#documents td:last-child a")[0].click();
  expect(texts("#pairs td:nth-child(4)"), ["<b>1.txt", "<b>1.txt"]);

  await navigate(() => all("#pairs td")[0].click());
  expect(texts(".side h2"), ["2.txt", "<b>1.txt"]);
  expect([texts(".text")[1].startsWith("<!--<script></script><img"), all("img").length], [true, 0]);
  const sentence = "a river was the first road that nobody had to build";
  const mark = all("mark").find((found) => found.textContent === sentence.toUpperCase());
  mark.scrollIntoView({ block: "start" });
  mark.closest(".text").scrollTop -= 30;
  mark.click();
  expect(texts("mark.chosen"), [sentence.toUpperCase(), sentence]);
  const [own, twin] = all("mark.chosen").map((found) => found.getBoundingClientRect().top);
  expect(Math.abs(own - twin) < 2, true);
  dispatchEvent(new KeyboardEvent("keydown", { key: "n" }));
  expect(texts("mark.chosen"), Array(2).fill("one two three four five six seven eight nine"));

  await navigate(() => press("nav a", "← All pairs"));
  expect(all("main").map((view) => view.hidden), [false, true, true]);
}

async function projectedClass() {
  expect(texts("#remarks li"), ["Too short to hold a passage: Eve.txt.", "Bob.txt has mixed alphabets: look-alike letters in 1 word."]);
  expect(all("#pairs tbody tr").map((row) => row.offsetHeight < 45), [true, true]);
  expect(all(".scroll").some((list) => list.scrollWidth > list.clientWidth), false);
  expect(all("#groups .members a").length, 3);
  Object.assign(all("#groups select")[0], { value: "0.5" }).dispatchEvent(new Event("change"));
  expect(texts("#groups .more"), ["None."]);

  await navigate(() => all("#documents td.name a")[0].click());
  expect(texts("#sources li .whole-name"), ["Bob.txt", "Cyd.txt"]);
  expect(texts("#sources .text mark.cited"), ["one two three four five six seven eight nine"]);
  all("#document .hide-names input")[0].click();
  expect(texts("#sources .whole-name"), ["Document 1", "Document 2", "Document 3"]);
  await navigate(() => all("#sources .text mark")[1].click());
  expect(texts(".side h2"), ["Document 1", "Document 3"]);
  expect(texts("#passage-place"), ["Passage 1 of 1: 9 words, in quotation marks"]);
  const hasNames = () => /Ann|Bob|Cyd|Dee|Eve/.test(document.title + all("main").map((view) => view.outerHTML));
  expect(hasNames(), false);
  all("#pair .hide-names input")[0].click();
  expect(hasNames(), true);
}

async function largeClass() {
  expect(texts("#pairs .more")[0].startsWith("The first 25 of 44,850."), true);
  expect(all("*").length < 2000, true);
  const canvas = all("canvas")[0], box = canvas.getBoundingClientRect();
  const secondCell = { clientX: box.left + 1 + (1.5 * canvas.clientWidth) / 300, clientY: box.top + 2.5 };
  await navigate(() => canvas.dispatchEvent(new MouseEvent("click", secondCell)));
  expect(texts(".side h2"), ["0", "1"]);
}
