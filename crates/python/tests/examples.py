"""Runs the examples in the documentation, and makes example files."""

import doctest
import re
import sys
import zipfile
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[3] / "docs"

unix_only = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such thing")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (DOCS / page).read_text("utf-8"), re.M | re.S)


def check(page, **names):
    """Run a page's `pycon` blocks as one session."""
    session = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), names, page, page, 0)
    result = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(session)
    assert result.attempted > 0
    assert result.failed == 0


def write_docx(path, text):
    namespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    body = f"<w:body><w:p><w:r><w:t>{text}</w:t></w:r></w:p></w:body>"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("[Content_Types].xml", "<Types/>")
        archive.writestr("word/document.xml", f'<w:document xmlns:w="{namespace}">{body}</w:document>')
