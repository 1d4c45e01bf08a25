// Uses a report as a reader would. test_report.py calls one of these functions on each of its reports.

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

async function smallClass() {
  expect(texts("#problems li b"), ["<i>4.pdf"]);
  expect(texts("#pairs td:nth-child(6)"), ["2", "1", "1"]);
  press("#pairs th button", "Passages");
  press("#pairs th button", "Passages");
  expect(texts("#pairs td:nth-child(6)"), ["1", "1", "2"]);
  press("#pairs th button", "Rank");
  expect(texts("#documents td:first-child"), ["<b>1.txt", "2.txt", "3.txt"]);
  expect(all("#matrix td a").length, 6);
  all("#documents td:last-child button")[0].click();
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
  expect(all(".scroll").some((list) => list.scrollWidth > list.clientWidth), false);
  expect(all("#groups .members a").length, 3);
  Object.assign(all("#groups select")[0], { value: "0.5" }).dispatchEvent(new Event("change"));
  expect([all("#no-groups")[0].hidden, location.hash], [false, "#&floor=0.5"]);
  expect(all("#pairs .cites").map((note) => note.parentElement.textContent.slice(0, 3)), ["Ann"]);

  await navigate(() => all("#documents td.name a")[0].click());
  expect(texts("#sources li .whole-name"), ["Bob.txt", "Cyd.txt"]);
  expect(texts("#sources .text mark.cited"), ["one two three four five six seven eight nine"]);
  all("#document .hide-names input")[0].click();
  expect(texts("#sources .whole-name"), ["Document 1", "Document 2", "Document 3"]);
  await navigate(() => all("#sources .text mark")[1].click());
  expect(texts(".side h2"), ["Document 1", "Document 3"]);
  expect(texts("#passage-place"), ["Passage 1 of 1: 9 words, in quotation marks in Document 1"]);
  expect(all(".side").map((side) => side.querySelectorAll("mark.cited").length), [1, 0]);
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

function typeFilter(typed) {
  Object.assign(all("#filter")[0], { value: typed }).dispatchEvent(new Event("input"));
  return [all("#pairs tbody tr").length, texts("#filtered")[0]];
}

async function choicesInTheAddress() {
  expect(typeFilter(" ZOE\u0308 ")[0], 23);
  expect(typeFilter("nobody"), [0, "No file has such a name."]);
  expect(typeFilter("alone"), [0, "Alone.txt was checked and shares nothing."]);
  expect(typeFilter("broken")[1].startsWith("Broken.docx was not checked: damaged or cut off;"), true);
  expect(typeFilter("Ann Lee (7)/a.txt")[0], 23);
  expect([texts("#remarks blockquote"), /Alone.txt: not UTF-8/.test(texts("#remarks"))], [["white words"], true]);
  press("#groups button", "and 4 more");
  expect([all("#groups .members a").length, document.activeElement.closest(".members") !== null], [24, true]);
  press("#pairs th button", "Rank");

  await navigate(() => all("#pairs td.name a")[1].click());
  await navigate(() => all("#next-pair")[0].click());
  expect(texts("#pair-place"), ["Pair 2 of 23 filtered"]);
  expect(texts(".side h2").includes("Ann Lee (7)/a.txt"), true);
  expect(texts(".text mark.changed").map((word) => /^own\d+$/.test(word)), [true, true]);
  const box = all("#pair .hide-names input")[0], before = location.hash;
  box.focus();
  box.click();
  expect([location.hash, document.activeElement === box], [`${before}&hide=1`, true]);
  expect(all("a").every((link) => link.hash.includes("hide=1")), true);

  await navigate(() => history.back());
  expect([location.hash.includes("hide=1"), /Ann|Zo/.test(document.title + location.hash + texts("main"))], [true, false]);
  await navigate(() => dispatchEvent(new KeyboardEvent("keydown", { key: "Escape" })));
  expect([all("#pairs tbody tr").length, all("#filter.masked").length, document.activeElement.closest("tr").rowIndex], [23, 1, 1]);
  typeFilter("");
  press("#pairs button", "Show 251 more");
  expect(document.activeElement.closest("tr").rowIndex, 26);
}

async function openedAtAnAddress() {
  expect([texts("#pair-place"), texts(".side h2").every((name) => name.startsWith("Document"))], [["Pair 275 of 276"], true]);
  expect([all("#groups select")[0].value, all("#pair .hide-names input")[0].checked], ["0.25", true]);
}
