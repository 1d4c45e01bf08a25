"""The playground in Chromium, used as people use it. `scripts/test-playground` runs this."""

import os
import re
import shutil
import unittest
from pathlib import Path
from urllib.parse import urlencode

from playwright.sync_api import expect, sync_playwright

PAGE = Path(os.environ["PLAYGROUND"]).as_uri()
LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 360, "height": 740}

# Runs `body` for each algorithm inside the page, which is much quicker than from outside it.
FOR_EACH_ALGORITHM = """() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const [menu] = all("[name=algorithm]");
  return Object.fromEntries([...menu.options].map(({ value }) => {
    menu.value = value;
    menu.dispatchEvent(new Event("input"));
    return [value, (() => { BODY })()];
  }));
}"""


class Playground(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        expect.set_options(timeout=30_000)
        playwright = sync_playwright().start()
        cls.addClassCleanup(playwright.stop)
        cls.browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        cls.addClassCleanup(cls.browser.close)

    def setUp(self):
        context = self.browser.new_context(viewport=LAPTOP, offline=True)
        self.addCleanup(context.close)
        self.page, self.faults = context.new_page(), []
        self.page.on("pageerror", lambda error: self.faults.append(error))
        self.page.on("console", lambda message: self.faults.append(message.text))
        self.page.on("request", lambda to: to.url.startswith(("file:", "blob:")) or self.faults.append(to))

    def tearDown(self):
        self.assertEqual(self.faults, [])

    def open(self, address=None, **state):
        self.page.goto("about:blank")
        self.page.goto(address or f"{PAGE}#{urlencode(state, doseq=True)}")
        self.page.wait_for_selector("main[class]", state="attached")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def sees(self, selector, text):
        expect(self.page.locator(selector)).to_contain_text(text)

    def for_each_algorithm(self, body):
        results = self.page.evaluate(FOR_EACH_ALGORITHM.replace("BODY", body))
        self.assertGreaterEqual(len(results), 19)
        return results.items()

    def test_typing_and_stepping_by_keyboard_alone(self):
        self.open()
        keys = self.page.keyboard
        while not self.page.evaluate("document.activeElement.name === 'pattern'"):
            keys.press("Tab")
        keys.type("żs ")
        keys.press("Tab")
        keys.type("ażs żs ")
        keys.press("Enter")
        keys.press("s")
        keys.press("ArrowRight")
        self.sees(".message", "P[0] = “ż” differs from T[0] = “a”.")
        keys.press("End")
        self.sees(".message", "Done: 2 matches, 7 comparisons. “żs␣” occurs at 1, 4.")

    def test_the_address_holds_the_example_and_the_step_as_text(self):
        hostile = "</script><img src=x onerror=alert(1)>&step=9#%+{why}"
        self.open()
        self.page.select_option("[name=algorithm]", "horspool")
        self.page.fill("[name=pattern]", "<img")
        self.page.fill("[name=text]", hostile)
        self.page.click("summary")
        self.page.check("[name=from1]")
        self.page.keyboard.press("End")
        self.press("← Back")
        step = int(self.page.input_value("[type=range]")) + 1
        self.page.wait_for_url(re.compile(f"from1=1&step={step}$"))
        message, position = self.page.inner_text(".message"), self.page.inner_text(".playback output")
        self.open(self.page.url)
        self.sees(".message", message)
        self.sees(".playback output", position)
        expect(self.page.locator("[name=text]")).to_have_value(hostile)
        self.assertEqual(self.page.get_attribute(".upper .found", "data-index"), "10")
        self.open(algorithm=hostile, view="sheet", seed=hostile)
        self.sees("body > .notice", f"algorithm={hostile}")
        self.sees(".key h1", hostile)
        self.assertEqual(self.page.locator("img").count(), 0)

    def test_mistakes_are_named_and_mended(self):
        self.open(algorithm="rabin-karp", pattern="a", text="ba", modulus="0")
        self.sees(".problem", "the modulus must be at least 1")
        self.page.select_option("[name=algorithm]", "kmp")
        self.page.fill("[name=text]", "a" * 1001)
        self.sees(".problem", "the limit is 1000")
        self.page.fill("[name=pattern]", "")
        self.sees(".problem", "Type a pattern.")
        self.page.fill("[name=pattern]", "abacaba")
        self.page.fill("[name=text]", "")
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
        self.sees(".message", ["Lay the pattern at 0.", "Lay the pattern at 0."])
        self.page.keyboard.press("End")
        self.sees(".counters div:last-child dd", ["30", "17"])

    def test_practice_checks_and_explains(self):
        self.open(view="practice", algorithm="kmp-strong", pattern="aa", text="aa")
        self.sees(".quiz", "What is prefix[0]")
        self.assertEqual(self.page.locator("tr.values td").all_inner_texts(), [""] * 5)
        for typed, verdict in [
            (" 0", "✓ Right."),
            ("2", "✗ Not 2, but 1. prefix[1] = 1: “a” both begins and ends “aa”."),
            ("−1", "✓ Right. next[0] = -1"),
        ]:
            self.page.fill("[name=answer]", typed)
            self.page.keyboard.press("Enter")
            self.sees(".verdict", verdict)
            self.page.keyboard.press("Enter")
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
        self.assertEqual(self.page.locator(".paper .values td").all_inner_texts(), [""] * 6 + list("012010"))
        self.sees(".answer", ["1, 1, 1, 4, 1, 1, 1, 6", "At 10;"])
        self.page.fill("[name=seed]", "2")
        expect(self.page.locator(".key .given")).not_to_contain_text("aaaaaabaaaaaabab")
        for algorithm, key in self.for_each_algorithm('return all(".answer").at(-1).textContent'):
            self.assertRegex(key, r"^At \d.*; \d+ ", algorithm)
        self.page.emulate_media(media="print")
        expect(self.page.locator(".inputs")).to_be_hidden()

    def test_a_dropped_file_is_measured_by_every_algorithm(self):
        self.open(pattern="żab", text="")
        self.page.evaluate("""() => {
          const dataTransfer = new DataTransfer();
          const utf16 = Uint16Array.from("\\ufeff" + "żaba ".repeat(2000), (unit) => unit.charCodeAt(0));
          dataTransfer.items.add(new File([utf16], "<b>frogs.txt"));
          document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        }""")
        self.sees(".tools [role=status]", "Measured on 12,000 bytes.")
        self.assertEqual(set(self.page.locator(".results td:last-child").all_inner_texts()), {"2,000"})
        self.assertEqual(self.page.locator(".plot i").count(), 2 * self.page.locator("[scope=row]").count())
        legacy = {"name": "old.txt", "mimeType": "text/plain", "buffer": "żaba".encode("cp1250")}
        self.page.set_input_files("[type=file]", legacy)
        self.sees(".source .problem", "not plain text in UTF-8")

    def test_the_page_answers_while_a_long_paste_is_measured(self):
        self.open(view="race", pattern="a" * 200, text="")
        self.page.evaluate("""() => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", "a".repeat(5_000_000));
          document.querySelector("textarea").dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
        }""")
        self.sees(".results", "cut off after 150,000,000")
        self.sees(".plot >> nth=1", "> 150,000,000")
        self.press("Stop")
        self.sees(".tools [role=status]", "Stopped.")

    def test_a_sheet_prints_without_its_key_its_seed_or_its_masks(self):
        self.open(view="sheet", algorithm="shift-or", seed="secret", paper="sheet", heading="Quiz <2>")
        self.sees("h1", "Quiz <2>")
        self.assertNotIn("secret", self.page.inner_text("main"))
        self.assertEqual(set(self.page.locator(".paper .values td").all_inner_texts()), {""})
        self.page.evaluate("dispatchEvent(new Event('beforeprint'))")
        self.assertEqual(self.page.evaluate("location.hash"), "")
        self.page.select_option("[name=algorithm]", "boyer-moore")
        self.page.select_option("[name=paper]", "key")
        self.sees("h1", "Key: Quiz <2> (seed secret)")
        self.sees(".convention >> nth=0", "Galil")

    def test_what_was_typed_is_kept_and_what_is_used_is_shown(self):
        self.open(algorithm="rabin-karp", pattern="mine", text="all mine", modulus="13")
        self.press("Worst")
        self.sees("body > .notice", "modulus 13")
        self.page.go_back()
        expect(self.page.locator("[name=pattern]")).to_have_value("mine")
        self.press("Long text")
        self.sees("body > .notice", "modulus 13")
        self.press("Use the usual hash")
        expect(self.page.locator("body > .notice")).to_be_empty()
        self.open(view="pair", algorithm="aho-corasick", beside="naive", pattern=["a", "b"], text="ab")
        self.sees("body > .notice", "only the first is used")

    def test_practice_shows_no_draft_and_keeps_its_score(self):
        self.open(view="practice", algorithm="boyer-moore", pattern="abcabab", text="")
        while "good[" not in self.page.inner_text(".quiz label"):
            self.press("Show me")
            self.press("Next")
        for _ in range(7):
            entry = re.search(r"good\[\d\]", self.page.inner_text(".quiz label"))[0]
            self.assertNotIn(entry, self.page.inner_text(".message"))
            self.assertEqual(self.page.locator("td.asked").all_inner_texts(), [""])
            self.page.get_by_role("button", name="Show me").dblclick()
            self.press("Next")
        expect(self.page.locator("[name=pattern]")).to_have_value("abcabab")
        self.open(view="practice", algorithm="kmp", pattern="aaab", text="")
        for typed in ["00", "1."]:
            self.page.fill("[name=answer]", typed)
            self.page.keyboard.press("Enter")
            self.page.keyboard.press("Enter")
        self.page.wait_for_url(re.compile("score=2-2"))
        self.page.reload()
        self.sees(".quiz output", "question 3 of 6 · 2 of 2 right")

    def test_results_last_as_long_as_their_text_and_can_be_saved(self):
        self.open(view="race", pattern="ab", text="abc")
        self.page.fill("textarea", "abab")
        self.press("Repeat the short text")
        self.press("Back to the typed text")
        expect(self.page.locator("textarea")).to_have_value("abab")
        self.press("Measure")
        self.sees(".tools [role=status]", "Measured on 4 bytes.")
        self.press("Practice")
        self.press("Long text")
        for button, content in [
            ("Save the table as CSV", r"\nnaive,[^,]+,[^,]+,5,0,2,,\n"),
            ("Save as SVG", "<circle"),
        ]:
            with self.page.expect_download() as download:
                self.page.get_by_role("button", name=button).first.click()
            self.assertRegex(Path(download.value.path()).read_text(), content)
        self.page.fill("textarea", "other")
        expect(self.page.locator(".report")).to_be_empty()

    def test_a_phone_shows_the_pattern_and_the_table_in_question(self):
        self.page.set_viewport_size(PHONE)
        self.open(view="practice", algorithm="boyer-moore")
        cell, quiz = (self.page.locator(part).bounding_box() for part in ["td.asked", ".quiz"])
        self.assertTrue(0 < cell["y"] < quiz["y"] - cell["height"])
        self.page.emulate_media(reduced_motion="reduce")
        self.open(view="pair", algorithm="naive", beside="kmp", pattern="abcabcabca", text="x" * 40)
        self.press("Skip to search")
        for _ in range(20):
            self.page.keyboard.press("PageDown")
            pattern = self.page.locator(".lower").first.bounding_box()
            self.assertTrue(0 < pattern["x"] < PHONE["width"] - pattern["width"])
        expect(self.page.locator(".structures table")).to_be_visible()

    def test_no_view_is_wider_than_a_phone(self):
        self.page.set_viewport_size(PHONE)
        for view in ["watch", "practice", "sheet"]:
            self.open(view=view, count="1")
            for algorithm, width in self.for_each_algorithm("return document.documentElement.scrollWidth"):
                self.assertEqual(width, PHONE["width"], f"{view}, {algorithm}")
        for view in ["Side by side", "Long text"]:
            self.press(view)
            self.assertEqual(self.page.evaluate("document.documentElement.scrollWidth"), PHONE["width"], view)


if __name__ == "__main__":
    unittest.main()
