"""The checker, used as a teacher would. What it finds is compared with what the command finds."""

import csv
import io
import json
import shutil
import unittest

import browser
from essays import docx, printed, prose, xlsx, zipped
from harness import DESKTOP, PHONE, ROOT, PageTest, page
from selenium.webdriver.common.keys import Keys

COPIED, TASK, ARTICLE = (prose(seed, 40) for seed in ("copied", "task", "article"))
REWORDED = [word if at % 6 else "other" for at, word in enumerate(COPIED)]
FRENCH = "le café de la gare est fermé depuis l'été dernier, hélas pour nous"

# The worker is made to crash or to hang as it enters a file of a certain name.
FAIL_AT_A_FILE = """const fault = `const post = postMessage;
  self.postMessage = (event, ...rest) => {
    post(event, ...rest);
    if (event.name?.includes("crash.pdf")) throw new WebAssembly.RuntimeError();
    while (event.name?.includes("hang.pdf"));
  };`;
const address = URL.createObjectURL(new Blob([fault, document.getElementById("worker").textContent]));
window.Worker = Worker.bind(null, address, {});"""


def essay(seed, *passages):
    return [word for passage in passages for word in prose(f"{seed}{len(passage)}{passage[0]}", 30) + passage]


def text(words):
    return " ".join(words)


def class_files():
    def moodle(name, number):
        return f"{name}_{number}_assignsubmission_file_"

    return {
        f"{moodle('Ann Lee', 1)}/essay.docx": docx(essay(1, TASK, COPIED)),
        f"{moodle('Ann Lee', 1)}/draft.txt": text(essay(1, COPIED)),
        f"{moodle('Zoë Żak', 2)}/essay.pdf": printed(essay(2, TASK, COPIED, ARTICLE)),
        f"{moodle('Cyd', 3)}/inner.zip": zipped({"a.html": f"<p>{text(essay(3, REWORDED))} {FRENCH}"}),
        f"{moodle('Dee', 4)}/=essay.txt": f"{FRENCH} {FRENCH}".encode("cp1252"),
        f"{moodle('Eve', 5)}/essay.txt": f"“{text(COPIED)}” {text(essay(5, TASK))}".encode("utf-16"),
        f"{moodle('Fay', 6)}/<img src=x>.png": b"\x89PNG",
        "__MACOSX/._essay.docx": b"\0",
    }


class Checker(PageTest):
    def setUp(self):
        super().setUp()
        self.visit(page("checker"))
        # The question before leaving would hold up the browser's driver.
        self.script("addEventListener('beforeunload', (event) => event.stopImmediatePropagation(), true)")

    def add(self, shelf, files):
        self.choose_files(f"#{shelf} input[multiple]", *(self.write(*file) for file in files.items()))
        self.sees(f"#{shelf} .items", "×")

    def tick(self, name):
        self.script("document.getElementsByName(arguments[0])[0].click()", name)

    def compare(self):
        self.press("Compare")
        self.find("#result:not([hidden]) iframe")

    def saved_csv(self):
        return self.download("Save CSV").read_text("utf-8-sig")

    def saved_pairs(self):
        return [(row["a"], row["b"], row["note"]) for row in csv.DictReader(io.StringIO(self.saved_csv()))]

    def agrees_with_the_command(self, *arguments, status=0):
        """Both the rows of the CSV and the passages in the report must be the command's."""

        def findings(report):
            data = json.loads(report.read_text().split('application/json">')[1].split("<")[0])
            return [data[key] for key in ("documents", "pairs", "changed", "problems")]

        self.compare()
        rows = self.igla("reuse", "--csv", "--html", "command.html", *arguments, status=status)
        self.assertGreater(rows.count("\n"), 1)
        self.assertEqual(self.saved_csv(), rows)
        self.assertEqual(findings(self.download("Save report")), findings(self.folder / "command.html"))
        self.press("← Files")

    def test_a_class_gives_the_pairs_of_the_command_under_every_setting(self):
        self.add("essays", {"class.zip": zipped(class_files())})
        self.agrees_with_the_command("class.zip", status=2)
        self.add("assignment", {"task.docx": docx(TASK)})
        self.fill("[name=minWords]", "6")
        self.fill("[name=maxGap]", "2")
        self.tick("groupByFolder")
        self.tick("discountQuoted")
        flags = ["class.zip", "--template=task.docx", "--min-words=6", "--max-gap=2", "--group-by-folder"]
        self.agrees_with_the_command(*flags, "--discount-quoted", status=2)
        self.tick("discountQuoted")
        self.tick("discountsCommon")
        self.fill("[name=discountCommon]", "2")
        self.agrees_with_the_command(*flags, "--discount-common=2", status=2)
        self.tick("discountsCommon")
        self.add("sources", {"article.pdf": printed(essay(9, ARTICLE))})
        self.agrees_with_the_command(*flags, "--against", "class.zip", "article.pdf", status=2)
        self.tick("sourcesOnly")
        self.agrees_with_the_command(*flags, "--against", "article.pdf", status=2)

    @unittest.skipIf(browser.NAME == "firefox", "its driver can neither choose nor drag a folder")
    def test_a_folder_can_be_chosen_or_dropped(self):
        for name, content in class_files().items():
            self.write(f"class/{name}", content)
        for number in range(120):
            self.write(f"class/{number}.txt", text(prose(number, 20)))
        folder = self.folder / "class"
        self.tick("groupByFolder")
        self.choose_files("#essays input[webkitdirectory]", folder)
        self.sees("#essays .items", "128 files")
        self.agrees_with_the_command("class", "--group-by-folder", status=2)
        self.press("×")
        data = {"items": [], "files": [str(folder)], "dragOperationsMask": 1}
        for kind in ("dragEnter", "dragOver", "drop"):
            event = {"type": kind, "x": 20, "y": 200, "data": data}
            self.driver.execute_cdp_cmd("Input.dispatchDragEvent", event)
        self.sees("#essays .items", "127 files")
        self.sees("#essays .problem", "leaves out files")
        next(folder.glob("Fay*/<*")).unlink()
        self.agrees_with_the_command("class", "--group-by-folder")

    def test_files_of_one_name_are_all_compared(self):
        drop = """const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([arguments[1]], "essay.txt"));
          const event = new Event("drop", { bubbles: true });
          document.querySelector(arguments[0]).dispatchEvent(Object.assign(event, { dataTransfer }));"""
        for place in ("h1", "#essays p", "#sources h2"):
            self.script(drop, place, text(COPIED))
        self.sees("#sources .items", "essay (3).txt")
        self.tick("groupByFolder")
        self.compare()
        names = ["essay (2).txt", "essay.txt", "essay (3).txt"]
        wanted = [(names[a], names[b], "") for a, b in [(0, 1), (0, 2), (1, 2)]]
        self.assertEqual(sorted(self.saved_pairs()), sorted(wanted))

    def test_the_answers_are_a_column_of_a_spreadsheet(self):
        rows = [
            ["When", "<b>Who", "Why?"],
            *([1, name, text(essay(name, COPIED))] for name in ("Ann", "Żak")),
        ]
        saved = "".join(";".join(map(str, row)) + "\r\n" for row in rows)
        for name, content in {"form.csv": saved.encode("utf-8-sig"), "form.xlsx": xlsx(rows)}.items():
            self.add("essays", {name: content})
            self.sees("[name=answers]", "C: Why?")
            self.assertEqual(self.texts("[name=names] option")[1:], ["A: When", "B: <b>Who", "C: Why?"])
            self.press("Compare")
            self.assertEqual(self.all("iframe"), [])
            self.select("[name=answers]", "3")
            self.select("[name=names]", "2")
            self.screenshot("checker-columns")
            self.agrees_with_the_command(name, "--field=Why?", "--name-field=<b>Who")
            self.press("×")
        self.add("essays", {"one.csv": f"{text(COPIED)}\n{text(COPIED)}\n"})
        self.sees("[name=answers]", "A: ")
        self.select("[name=answers]", "1")
        self.tick("hasHeader")
        self.agrees_with_the_command("one.csv", "--field=1")
        self.add("essays", {"late.txt": text(COPIED)})
        self.sees("#table-note", "one.csv is a spreadsheet, and counts as one essay")

    def test_a_file_that_crashes_or_hangs_its_reader_is_named_and_the_rest_are_compared(self):
        members = {"a.txt": text(COPIED), "crash.pdf": printed(COPIED), "z.txt": text(COPIED)}
        self.add(
            "essays", {"class.zip": zipped(members), "hang.pdf": printed(TASK), "packed.xz": b"\xfd7zXZ\0"}
        )
        self.script(FAIL_AT_A_FILE)
        # The page's seconds pass ten times as fast.
        self.script("const real = setInterval.bind(window); window.setInterval = (tick) => real(tick, 100)")
        self.compare()
        (a, b, _), *problems = self.saved_pairs()
        self.assertEqual((a, b), ("class.zip{a.txt}", "class.zip{z.txt}"))
        self.assertEqual([name for name, _, _ in problems], ["class.zip{crash.pdf}", "hang.pdf", "packed.xz"])
        causes = ["too large for the browser", "still not read after 30 seconds", "unpack it first"]
        for (_, _, note), cause in zip(problems, causes, strict=True):
            self.assertIn(cause, note)
        with self.inside("iframe"):
            self.sees("#problems", "3 files could not be checked")

    def test_stop_and_a_change_end_the_work_and_lose_no_file(self):
        self.add("essays", {"a.txt": text(COPIED), "b.txt": text(COPIED), "hang.pdf": printed(TASK)})
        self.script(FAIL_AT_A_FILE)
        for end, words in [
            (lambda: self.press("Stop"), "Stopped."),
            (lambda: self.tick("discountQuoted"), "changed"),
        ]:
            self.press("Compare")
            self.sees("#reading", "2 files read. Reading hang.pdf")
            self.screenshot("checker-working")
            end()
            self.sees("#status", words)
        self.find("[aria-label='Remove hang.pdf']").click()
        self.compare()
        self.assertEqual(self.saved_pairs(), [("a.txt", "b.txt", "")])

    def test_a_report_is_kept_until_something_changes_and_the_settings_outlive_a_reload(self):
        self.add("essays", {"a.txt": text(COPIED), "b.txt": text(COPIED)})
        self.compare()
        self.press("← Files")
        self.press("Show the report")
        self.press("← Files")
        self.fill("[name=minWords]", "41")
        self.tick("discountQuoted")
        self.assertEqual(self.all("iframe"), [])
        self.compare()
        self.assertEqual(self.saved_pairs(), [])
        self.visit(self.driver.current_url)
        self.assertEqual(self.value("[name=minWords]"), "41")
        self.assertTrue(self.find("[name=discountQuoted]").is_selected())

    def test_it_says_why_nothing_was_compared(self):
        self.press("Compare")
        self.sees("#status", "Add some essays first.")
        self.add("essays", {"a.txt": text(COPIED)})
        self.compare()
        self.sees("#remarks", "Nothing to compare: it takes two documents, or a source.")
        self.press("← Files")
        self.add("assignment", {"task.png": b"\x89PNG"})
        self.press("Compare")
        self.sees("#status", "nothing was compared (task.png: a picture")

    def test_the_report_can_be_read_on_a_desktop_on_a_phone_and_on_paper(self):
        shutil.copytree(ROOT / "samples", self.folder, dirs_exist_ok=True)
        self.choose_files("#essays input[multiple]", *sorted((self.folder / "essays").iterdir()))
        self.choose_files("#assignment input", self.folder / "assignment.txt")
        for name, size in {"desktop": DESKTOP, "phone": PHONE}.items():
            self.resize(size)
            self.fits_the_width()
            self.screenshot(f"checker-{name}")
            self.find("#compare").click()
            with self.inside("iframe"):
                self.sees("#summary", "4 documents compared. 2 pairs")
                self.screenshot(f"checker-report-{name}")
                self.find("#pairs td a").click()
                self.find("#sides mark")
                self.fits_the_width()
                self.screenshot(f"checker-pair-{name}")
                self.press("← All pairs")
            self.press("← Files")
        self.press("Show the report")
        self.assertIn("press its Print button", self.printed("checker")[0])
        self.script("frames[0].print = () => (document.title += ' printed')")
        self.press("Print")
        self.button("Print").send_keys(Keys.CONTROL, "p")
        self.assertEqual(self.driver.title, "igla checker printed printed")
