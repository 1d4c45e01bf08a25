"""The report of `igla reuse`, used as a teacher would."""

from pathlib import Path

from harness import DESKTOP, PHONE, PageTest
from selenium.webdriver.common.keys import Keys

CHECKS = Path(__file__).with_name("report_checks.js").read_text()
SENTENCE = "a river was the first road that nobody had to build"
OTHER = "one two three four five six seven eight nine"
MARKUP = "<!--<script></script><img src=x onerror=alert(1)> /*scripts*/ żółć 😀\r\n"
CUT_OFF_DOCX = b"PK\3\4\x14" + bytes(13) + b"\x09\0\0\0" * 2 + b"\x11\0\0\0word/document.xml"


class Report(PageTest):
    def open(self, files, *flags, status=2):
        for name, content in files.items():
            self.write(f"in/{name}", content)
        self.igla("reuse", "in", "--html", "report.html", *flags, status=status)
        self.address = (self.folder / "report.html").as_uri()
        self.visit(self.address)

    def passes(self, checks):
        outcome = self.script(f"{CHECKS}\nreturn {checks}().then(() => 'passed', String)")
        self.assertEqual(outcome, "passed")

    def open_projected_class(self):
        long = "Featherstonehaugh-Cholmondeley " * 4
        self.open(
            {
                f"Ann {long}_1_assignsubmission_file_/essay.txt": f"{SENTENCE}, and “{OTHER}”",
                "Bob.txt": f"Ηere: {SENTENCE}",
                "Cyd.txt": f"{OTHER} {'z ' * 30}",
                "Dee.pdf": "",
                "Eve.txt": "short",
            }
        )

    def open_class_of_one_essay(self):
        names = [f"{n}.txt" for n in range(20)] + [f"Ann Lee_{n}_assignsubmission_file_/a.txt" for n in "78"]
        names += ["Zoë.txt", "Page.html"]
        files = {name: f"{SENTENCE} own{n} and then the sea" for n, name in enumerate(names)}
        files["Page.html"] = f"<p>{files['Page.html']}<p hidden>white words"
        alone = "le café de la gare est fermé depuis l'été dernier, hélas pour nous".encode("cp1252")
        self.open(files | {"Alone.txt": alone, "Broken.docx": CUT_OFF_DOCX}, "--max-gap", "2")

    def test_a_reader_can_sort_filter_and_follow_passages(self):
        # The first two share two passages, far apart and in opposite order.
        x, y = "x\n\n" * 200, "y\n\n" * 200
        self.open(
            {
                "<b>1.txt": f"{MARKUP}\n\n\n\n{SENTENCE}\n{x}{OTHER}\n{x}",
                "2.txt": f"{y}{OTHER}\n{y}{SENTENCE.upper()}\n{y}",
                "3.txt": f"{OTHER} {'z ' * 2000}",
                "<i>4.pdf": "",
            }
        )
        self.passes("smallClass")

    def test_a_reader_can_see_groups_and_sources_and_hide_the_names(self):
        self.open_projected_class()
        self.passes("projectedClass")

    def test_what_a_reader_chooses_is_kept_in_the_address(self):
        self.open_class_of_one_essay()
        self.passes("choicesInTheAddress")
        self.visit(f"{self.address}#pair-2-1&hide=1&floor=0.25&pairs-sort=-1")
        self.passes("openedAtAnAddress")

    def test_three_hundred_essays_make_a_small_page(self):
        self.open({str(n): f"{SENTENCE} {f'w{n} ' * n}" for n in range(300)}, status=0)
        self.passes("largeClass")

    def test_a_reload_keeps_the_names_hidden_and_the_keys_keep_their_place(self):
        self.open_class_of_one_essay()
        self.fill("#filter", "Zoe")
        self.find("#overview .hide-names input").send_keys(" ")
        self.driver.refresh()
        self.assertNotRegex(self.find("#overview").text, "Zoë|Ann|Alone")
        self.assertEqual(len(self.all("#pairs tbody tr")), 23)
        link = self.all("#pairs td.name a")[4]
        link.send_keys(Keys.ENTER)
        self.sees("#pair-place", "Pair 3 of 23 filtered")
        self.keys(Keys.ESCAPE)
        self.until(lambda: self.driver.switch_to.active_element == link)

    def test_a_remark_may_be_about_a_submission_that_is_no_document(self):
        template = "Ann_1_assignsubmission_file_task.txt"
        self.write(template, "le café de la gare est fermé depuis l'été dernier".encode("cp1252"))
        self.open({"1.txt": SENTENCE, "2.txt": SENTENCE}, "--template", template, status=0)
        self.sees("#remarks", "Ann/task.txt")
        self.assertEqual(len(self.all("#pairs tbody tr")), 1)

    def test_a_link_to_a_section_opens_there(self):
        self.open_class_of_one_essay()
        self.visit(f"{self.address}#groups")
        self.address_matches("#$")
        self.assertAlmostEqual(self.box("#groups")["top"], 0, delta=1)

    def test_names_and_shares_stay_within_the_window(self):
        self.open_projected_class()
        outside = """return [...document.querySelectorAll("main:not([hidden]) :is(.whole-name, .share)")]
          .filter((part) => part.getBoundingClientRect().right > innerWidth).map((part) => part.outerHTML)"""
        for name, size in {"desktop": DESKTOP, "phone": PHONE}.items():
            self.resize(size)
            for view in ["", "pair-1", "document-1"]:
                self.visit(f"{self.address}#{view}")
                self.screenshot(f"report-{name}-{view or 'overview'}")
                self.fits_the_width()
                self.assertEqual(self.script(outside), [])

    def test_print_says_who_cites_and_has_no_controls(self):
        self.open_projected_class()
        paper = "".join(self.printed("report-overview"))
        self.assertRegex(paper, r"(?s)Dee\.pdf.*cites it")
        self.assertRegex(paper, r"Bob\.txt +92%")
        self.assertNotRegex(paper, "Hide names|Filter by|match a filter")
        self.fill("#filter", "Cyd")
        self.assertRegex("".join(self.printed("report-filtered")), r"match\s+a\s+filter")
        self.visit(f"{self.address}#pair-2")
        paper = "".join(self.printed("report-pair"))
        self.assertEqual(paper.count("cited"), 1)
        self.assertNotRegex(paper, "Hide names|All pairs")
