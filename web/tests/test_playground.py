"""The playground, used as people use it."""

import re
from urllib.parse import urlencode

from harness import PHONE, PageTest, page
from selenium.webdriver import ActionChains
from selenium.webdriver.common.keys import Keys

# Runs `body` for each algorithm inside the page, which is much quicker than from outside it.
FOR_EACH_ALGORITHM = """
  const all = (selector) => [...document.querySelectorAll(selector)];
  const [menu] = all("[name=algorithm]");
  return Object.fromEntries([...menu.options].map(({ value }) => {
    menu.value = value;
    menu.dispatchEvent(new Event("input"));
    return [value, (() => { BODY })()];
  }));"""


class Playground(PageTest):
    def open(self, address=None, **state):
        self.visit(address or f"{page('playground')}#{urlencode(state, doseq=True)}")
        self.find("main[class]")

    def for_each_algorithm(self, body):
        results = self.script(FOR_EACH_ALGORITHM.replace("BODY", body))
        self.assertGreaterEqual(len(results), 19)
        return results.items()

    def test_typing_and_stepping_by_keyboard_alone(self):
        self.open()
        while not self.script("return document.activeElement.name === 'pattern'"):
            self.keys(Keys.TAB)
        self.keys("żs ")
        self.keys(Keys.TAB)
        self.keys("ażs żs ")
        self.keys(Keys.ENTER)
        self.keys("s")
        self.keys(Keys.RIGHT)
        self.sees(".message", "P[0] = “ż” differs from T[0] = “a”.")
        self.keys(Keys.END)
        self.sees(".message", "Done: 2 matches, 7 comparisons. “żs␣” occurs at 1, 4.")

    def test_the_address_holds_the_example_and_the_step_as_text(self):
        hostile = "</script><img src=x onerror=alert(1)>&step=9#%+{why}"
        self.open()
        self.select("[name=algorithm]", "horspool")
        self.fill("[name=pattern]", "<img")
        self.fill("[name=text]", hostile)
        self.find("summary").click()
        self.find("[name=from1]").click()
        self.keys(Keys.END)
        self.press("← Back")
        step = int(self.value("[type=range]")) + 1
        self.address_matches(f"from1=1&step={step}$")
        message, position = self.find(".message").text, self.find(".playback output").text
        self.open(self.driver.current_url)
        self.sees(".message", message)
        self.sees(".playback output", position)
        self.assertEqual(self.value("[name=text]"), hostile)
        self.assertEqual(self.find(".upper .found").get_attribute("data-index"), "10")
        self.open(algorithm=hostile, view="sheet", seed=hostile)
        self.sees("body > .notice", f"algorithm={hostile}")
        self.sees(".key h1", hostile)
        self.assertEqual(len(self.all("img")), 0)

    def test_mistakes_are_named_and_mended(self):
        self.open(algorithm="rabin-karp", pattern="a", text="ba", modulus="0")
        self.sees(".problem", "the modulus must be at least 1")
        self.select("[name=algorithm]", "kmp")
        self.script("document.querySelector('[name=text]').value = 'a'.repeat(1000)")
        self.find("[name=text]").send_keys("a")
        self.sees(".problem", "the limit is 1000")
        self.fill("[name=pattern]", "")
        self.sees(".problem", "Type a pattern.")
        self.fill("[name=pattern]", "abacaba")
        self.fill("[name=text]", "")
        self.sees(".structures", "All borders")

    def test_every_example_plays_to_its_end_within_the_window(self):
        self.open()
        for algorithm, endings in self.for_each_algorithm("""
            return all(".examples button").reverse().map((button) => {
              button.click();
              document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "End", bubbles: true }));
              const fits = all("footer")[0].getBoundingClientRect().bottom <= innerHeight;
              return `${all("body > .notice")[0].textContent} ${all(".message")[0].textContent} ${fits}`;
            });"""):
            for ending, kind in zip(
                endings, ["(Worst|Every)", "(Best|Every)", ".* Done: [1-9]"], strict=True
            ):
                self.assertRegex(ending, f"^{kind}.* true$", algorithm)

    def test_two_algorithms_side_by_side(self):
        text = "GCATCGCAGAGAGTATACAGTACG"
        self.open(view="pair", algorithm="naive", beside="boyer-moore", pattern="GCAGAGAG", text=text)
        self.press("Skip to search")
        self.assertEqual(self.texts(".message"), ["Lay the pattern at 0."] * 2)
        self.keys(Keys.END)
        self.assertEqual(self.texts(".counters div:last-child dd"), ["30", "17"])

    def test_practice_checks_and_explains(self):
        self.open(view="practice", algorithm="kmp-strong", pattern="aa", text="aa")
        self.sees(".quiz", "What is prefix[0]")
        self.assertEqual(self.texts("tr.values td"), [""] * 5)
        for typed, verdict in [
            (" 0", "✓ Right."),
            ("2", "✗ Not 2, but 1. prefix[1] = 1: “a” both begins and ends “aa”."),
            ("−1", "✓ Right. next[0] = -1"),
        ]:
            self.fill("[name=answer]", typed)
            self.keys(Keys.ENTER)
            self.sees(".verdict", verdict)
            self.keys(Keys.ENTER)
        self.sees(".quiz output", "question 4 of 6 · 2 of 3 right")
        self.press("Random example")
        self.sees(".quiz output", "question 1 of")

    def test_practice_accepts_the_answers_that_it_shows(self):
        self.open(view="practice")
        for algorithm, ending in self.for_each_algorithm("""
            const [[submit, reveal], [input]] = [all(".quiz button"), all(".quiz input")];
            const answers = [];
            for (; !input.hidden; submit.click()) {
              reveal.click();
              answers.push(all(".verdict")[0].textContent.match(/is (.+?)\\. /)[1]);
            }
            for (const answer of answers) {
              submit.click();
              input.value = answer;
              submit.click();
            }
            submit.click();
            return input.previousSibling.textContent;"""):
            self.assertRegex(ending, r": ([1-9]\d*) of \1 right", algorithm)

    def test_a_seed_makes_a_sheet_and_its_key(self):
        self.open(view="sheet", algorithm="kmp", seed="1", count="1")
        self.sees(".key .given", "P = aaabab")
        self.assertEqual(self.texts(".paper .values td"), [""] * 6 + list("012010"))
        self.sees(".answer", "1, 1, 1, 4, 1, 1, 1, 6")
        self.sees(".answer", "At 10;")
        self.fill("[name=seed]", "2")
        self.assertNotIn("aaaaaabaaaaaabab", self.find(".key .given").text)
        for algorithm, key in self.for_each_algorithm('return all(".answer").at(-1).textContent'):
            self.assertRegex(key, r"^At \d.*; \d+ ", algorithm)
        for algorithm, conventions in self.for_each_algorithm('return all(".convention").length'):
            self.assertEqual(conventions, 2, algorithm)

    def test_a_dropped_file_is_measured_by_every_algorithm(self):
        self.open(pattern="żab", text="")
        self.script("""
          const dataTransfer = new DataTransfer();
          const utf16 = Uint16Array.from("\\ufeff" + "żaba ".repeat(2000), (unit) => unit.charCodeAt(0));
          dataTransfer.items.add(new File([utf16], "<b>frogs.txt"));
          document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));""")
        self.sees(".tools [role=status]", "Measured on 12,000 bytes.")
        self.assertEqual(set(self.texts(".results td:last-child")), {"2,000"})
        self.assertEqual(len(self.all(".plot i")), 2 * len(self.all("[scope=row]")))
        self.choose_files("[type=file]", self.write("old.txt", "żaba".encode("cp1250")))
        self.sees(".source .problem", "not plain text in UTF-8")

    def test_the_page_answers_while_a_long_paste_is_measured(self):
        self.open(view="race", pattern="a" * 200, text="")
        # Firefox gives an event that a script has made an empty clipboard of its own.
        self.script("""
          const clipboardData = { getData: () => "a".repeat(5_000_000) };
          const paste = Object.assign(new Event("paste"), { clipboardData });
          document.querySelector("textarea").dispatchEvent(paste);""")
        self.sees(".results", "cut off after 150,000,000")
        self.sees(".plot", "> 150,000,000")
        self.press("Stop")
        self.sees(".tools [role=status]", "Stopped.")

    def test_a_sheet_prints_without_its_key_its_seed_or_its_masks(self):
        self.open(view="sheet", algorithm="shift-or", seed="secret", paper="sheet", heading="Quiz <2>")
        self.sees("h1", "Quiz <2>")
        self.assertNotIn("secret", self.find("main").text)
        self.assertEqual(set(self.texts(".paper .values td")), {""})
        paper = "".join(self.printed("sheet"))
        self.assertIn("Quiz <2>", paper)
        self.assertNotRegex(paper, "secret|Key|Algorithm|playground")
        self.script("dispatchEvent(new Event('beforeprint'))")
        self.assertEqual(self.script("return location.hash"), "")
        self.select("[name=algorithm]", "boyer-moore")
        self.select("[name=paper]", "key")
        self.sees("h1", "Key: Quiz <2> (seed secret)")
        self.sees(".convention", "Galil")

    def test_what_was_typed_is_kept_and_what_is_used_is_shown(self):
        self.open(algorithm="rabin-karp", pattern="mine", text="all mine", modulus="13")
        self.press("Worst")
        self.sees("body > .notice", "modulus 13")
        self.driver.back()
        self.address_matches("pattern=mine")
        self.assertEqual(self.value("[name=pattern]"), "mine")
        self.press("Long text")
        self.sees("body > .notice", "modulus 13")
        self.press("Use the usual hash")
        self.assertEqual(self.texts("body > .notice"), [""])
        self.open(view="pair", algorithm="aho-corasick", beside="naive", pattern=["a", "b"], text="ab")
        self.sees("body > .notice", "only the first is used")

    def test_practice_shows_no_draft_and_keeps_its_score(self):
        self.open(view="practice", algorithm="boyer-moore", pattern="abcabab", text="")
        while "good[" not in self.find(".quiz label").text:
            self.press("Show me")
            self.press("Next")
        for _ in range(7):
            entry = re.search(r"good\[\d\]", self.find(".quiz label").text)[0]
            self.assertNotIn(entry, self.find(".message").text)
            self.assertEqual(self.texts("td.asked"), [""])
            ActionChains(self.driver, duration=0).double_click(self.button("Show me")).perform()
            self.press("Next")
        self.assertEqual(self.value("[name=pattern]"), "abcabab")
        self.open(view="practice", algorithm="kmp", pattern="aaab", text="")
        for typed in ["00", "1."]:
            self.fill("[name=answer]", typed)
            self.keys(Keys.ENTER)
            self.keys(Keys.ENTER)
        self.address_matches("score=2-2")
        self.driver.refresh()
        self.sees(".quiz output", "question 3 of 6 · 2 of 2 right")

    def test_results_last_as_long_as_their_text_and_can_be_saved(self):
        self.open(view="race", pattern="ab", text="abc")
        self.fill("textarea", "abab")
        self.press("Repeat the short text")
        self.press("Back to the typed text")
        self.assertEqual(self.value("textarea"), "abab")
        self.press("Measure")
        self.sees(".tools [role=status]", "Measured on 4 bytes.")
        self.press("Practice")
        self.press("Long text")
        for button, content in [
            ("Save the table as CSV", r"\nnaive,[^,]+,[^,]+,5,0,2,,\n"),
            ("Save as SVG", "<circle"),
        ]:
            self.assertRegex(self.download(button).read_text(), content)
        paper = "".join(self.printed("long-text"))
        self.assertRegex(paper, r"(?s)Pattern\s+ab\s.*Naive search")
        self.assertNotIn("Save", paper)
        self.fill("textarea", "other")
        self.assertEqual(self.texts(".report"), [""])

    def test_a_phone_shows_the_pattern_and_the_table_in_question(self):
        self.resize(PHONE)
        self.open(view="practice", algorithm="boyer-moore")
        cell = self.box("td.asked")
        self.assertTrue(0 < cell["top"] < cell["bottom"] < self.box(".quiz")["top"])
        self.open(view="pair", algorithm="naive", beside="kmp", pattern="abcabcabca", text="x" * 40)
        self.press("Skip to search")
        for _ in range(20):
            self.keys(Keys.PAGE_DOWN)
            pattern = self.box(".lower")
            self.assertTrue(0 < pattern["left"] < pattern["right"] < PHONE["width"])
        self.assertTrue(self.find(".structures table").is_displayed())

    def test_no_view_is_wider_than_a_phone(self):
        self.resize(PHONE)
        for view in ["watch", "practice", "sheet"]:
            self.open(view=view, count="1")
            for algorithm, width in self.for_each_algorithm("return document.documentElement.scrollWidth"):
                self.assertEqual(width, PHONE["width"], f"{view}, {algorithm}")
        for view in ["Side by side", "Long text"]:
            self.press(view)
            self.fits_the_width()
