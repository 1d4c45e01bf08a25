"""What the tests of all pages are built from. `scripts/test-pages` runs them once in each browser."""

import atexit
import base64
import functools
import json
import os
import re
import shutil
import subprocess
import tempfile
import time
import unicodedata
import unittest
from contextlib import contextmanager
from pathlib import Path

import browser
from selenium.common import NoSuchElementException, StaleElementReferenceException
from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.common.print_page_options import PrintOptions

ROOT = Path(__file__).resolve().parents[2]
DESKTOP = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 740}
PATIENCE = 30

SCRATCH = Path(tempfile.mkdtemp(prefix="igla-pages-"))
atexit.register(shutil.rmtree, SCRATCH, ignore_errors=True)
DOWNLOADS = SCRATCH / "downloads"
PICTURES = Path(os.environ.get("PICTURES") or SCRATCH / "pictures")


@functools.cache
def page(name):
    """The address of a page: one in the folder `PAGES`, or else a fresh one from the script of its name."""
    if os.environ.get("PAGES"):
        return Path(os.environ["PAGES"], f"{name}.html").as_uri()
    file = SCRATCH / f"{name}.html"
    subprocess.run([ROOT / "scripts" / name, file], check=True, stdout=subprocess.DEVNULL)
    return file.as_uri()


@functools.cache
def command():
    """The path of the command: the one that `IGLA` names, or else a fresh debug build."""
    if os.environ.get("IGLA"):
        return os.environ["IGLA"]
    build = ["cargo", "build", "--quiet", "--package=igla-cli", "--message-format=json-render-diagnostics"]
    lines = subprocess.run(build, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout.splitlines()
    return next(path for line in lines if (path := json.loads(line).get("executable")))


class PageTest(unittest.TestCase):
    """Each test has a new tab of a desktop's size and an empty `folder`. A page's error fails it."""

    @classmethod
    def setUpClass(cls):
        DOWNLOADS.mkdir(exist_ok=True)
        cls.browser = cls.enterClassContext(browser.started(DOWNLOADS))
        cls.driver = cls.browser.driver
        cls.first_tab = cls.driver.current_window_handle

    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(dir=SCRATCH))
        self.driver.switch_to.new_window("tab")
        self.addCleanup(self.driver.switch_to.window, self.first_tab)
        self.addCleanup(self.driver.close)
        self.browser.take_faults()
        self.resize(DESKTOP)

    def tearDown(self):
        self.assertEqual(self.browser.take_faults(), [])

    # Files and the command

    def write(self, name, content):
        """Writes text or bytes to a file in `folder`, and returns its path."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def igla(self, *arguments, status=0):
        """Runs the command in `folder`, and returns what it prints."""
        run = subprocess.run([command(), *arguments], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(run.returncode, status, run.stderr)
        return run.stdout

    # The window

    def visit(self, address):
        """Loads a page afresh, even if only the part after `#` is new."""
        self.driver.get("about:blank")
        self.driver.get(address)

    def resize(self, size):
        tab = self.driver.current_window_handle
        self.browser.ask("browsingContext.setViewport", context=tab, viewport=size)
        self.until(lambda: self.script("return innerWidth") == size["width"])

    @contextmanager
    def inside(self, selector):
        """Within this block, everything happens in an iframe."""
        self.driver.switch_to.frame(self.find(selector))
        try:
            yield
        finally:
            self.driver.switch_to.parent_frame()

    def script(self, body, *arguments):
        """Runs the body of a function in the page, and awaits what it returns."""
        return self.driver.execute_script(body, *arguments)

    # Looking

    def until(self, condition, complaint=lambda: "waited in vain", seconds=PATIENCE):
        """Waits for a function to return something true, and returns that."""
        deadline = time.monotonic() + seconds
        while True:
            try:
                if outcome := condition():
                    return outcome
            except (NoSuchElementException, StaleElementReferenceException):
                pass
            if time.monotonic() > deadline:
                self.fail(complaint())
            time.sleep(0.05)

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def find(self, selector):
        return self.until(lambda: self.all(selector), lambda: f"there is no {selector}")[0]

    def texts(self, selector):
        return self.script(
            "return [...document.querySelectorAll(arguments[0])].map((found) => found.textContent)", selector
        )

    def value(self, selector):
        return self.find(selector).get_property("value")

    def box(self, selector):
        """Where an element lies in the window: its left, right, top and bottom."""
        return self.script("return arguments[0].getBoundingClientRect().toJSON()", self.find(selector))

    def sees(self, selector, text, seconds=PATIENCE):
        """Waits until one of the elements holds a text."""
        self.until(
            lambda: any(text in found for found in self.texts(selector)),
            lambda: f"{text!r} is not in {selector}: {self.texts(selector)}",
            seconds,
        )

    def address_matches(self, pattern):
        self.until(lambda: re.search(pattern, self.driver.current_url), lambda: self.driver.current_url)

    def fits_the_width(self):
        root = "document.documentElement"
        self.assertLessEqual(*self.script(f"return [{root}.scrollWidth, {root}.clientWidth]"))

    # Acting

    def button(self, label):
        """The first visible button or link with this text."""
        path = f'//*[self::button or self::a][normalize-space() = "{label}"]'
        return self.until(
            lambda: next((one for one in self.driver.find_elements(By.XPATH, path) if one.is_displayed()), 0),
            lambda: f"there is no button {label!r}",
        )

    def press(self, label):
        self.button(label).click()

    def keys(self, *keys):
        """Types into whatever has the focus."""
        ActionChains(self.driver, duration=0).send_keys(*keys).perform()

    def fill(self, selector, text):
        """Types over what a field holds."""
        field = self.find(selector)
        field.send_keys(Keys.CONTROL, "a")
        field.send_keys(text or Keys.DELETE)

    def select(self, selector, value):
        # Chromium's driver leaves out the `input` event that a person's choice causes.
        choose = """const [menu, value] = arguments;
          menu.value = value;
          for (const type of ["input", "change"]) menu.dispatchEvent(new Event(type, { bubbles: true }));
          return menu.value;"""
        self.assertEqual(self.script(choose, self.find(selector), value), value)

    def choose_files(self, selector, *paths):
        """Chooses files in an `<input type=file>`, which may be hidden."""
        self.find(selector).send_keys("\n".join(map(str, paths)))

    # What leaves the page

    def download(self, label):
        """Presses a button, and returns the path in `folder` of the file that it saves."""
        self.press(label)

        def finished():
            # While a file is written it has a passing name, and Firefox keeps an empty one beside it.
            files = list(DOWNLOADS.iterdir())
            if any(file.name[0] == "." or file.suffix in (".part", ".crdownload") for file in files):
                return None
            return next((file for file in files if file.stat().st_size), None)

        file = self.until(finished, lambda: f"{label!r} saved nothing")
        return file.replace(self.folder / file.name)

    def picture(self, name):
        PICTURES.mkdir(parents=True, exist_ok=True)
        return PICTURES / f"{browser.NAME}-{name}"

    def screenshot(self, name):
        self.picture(f"{name}.png").write_bytes(self.driver.get_screenshot_as_png())

    def printed(self, name):
        """Prints the page to a PDF on A4, and returns the text of each sheet."""
        options, file = PrintOptions(), self.picture(f"{name}.pdf")
        options.set_page_size(PrintOptions.A4)
        file.write_bytes(base64.b64decode(self.driver.print_page(options)))
        text = subprocess.check_output(["pdftotext", "-layout", file, "-"], text=True)
        # Firefox writes "fi" as a ligature.
        return unicodedata.normalize("NFKC", text).split("\f")[:-1]
