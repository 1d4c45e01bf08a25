"""Photographs the pages for the manual. `docs/images/remake` runs it, and the test suite does not."""

import shutil

from harness import ROOT, PageTest, page

PATTERN, TEXT = "GCAGAGAG", "GCATCGCAGAGAGTATACAGTACG"


class Pictures(PageTest):
    def photograph(self, name, address, words):
        self.resize({"width": 1280, "height": 760})
        self.visit(address)
        self.until(lambda: words in self.find("body").text)
        self.screenshot(name)

    def test_the_algorithms(self):
        # Step 54 is the shift after the first mismatch that follows the match.
        self.igla("explain", "boyer-moore", PATTERN, TEXT, "--html", "explain.html")
        self.photograph("explain", f"{(self.folder / 'explain.html').as_uri()}#54", "54")
        example = f"view=pair&algorithm=kmp&beside=boyer-moore&pattern={PATTERN}&text={TEXT}&step=54"
        self.photograph("playground", f"{page('playground')}#{example}", "54")

    def test_the_essays(self):
        shutil.copytree(ROOT / "samples", self.folder, dirs_exist_ok=True)
        self.igla("reuse", "essays", "--template", "assignment.txt", "--html", "reuse.html")
        self.photograph("reuse", f"{(self.folder / 'reuse.html').as_uri()}#pair-1", "Pair 1")
        self.visit(page("checker"))
        self.choose_files("#essays input[multiple]", *sorted((self.folder / "essays").iterdir()))
        self.choose_files("#assignment input", self.folder / "assignment.txt")
        self.sees("#assignment .items", "assignment.txt")
        self.screenshot("checker")
