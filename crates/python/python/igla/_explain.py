"""The classic algorithms, step by step."""

import html
import json
import shutil
from collections.abc import Iterable
from typing import Any

from igla._igla import Run


class Explanation:
    """One run of an algorithm, made by `explain`. It prints as text, and a notebook shows it as a page.

    `matches` holds the start of each occurrence, in characters. `comparisons` counts the tests of a pattern
    symbol against a text symbol. `tables` and `steps` are as `igla explain --json` prints them.
    """

    def __init__(self, run: Run) -> None:
        self._run = run
        record = json.loads(run.to_json())
        self._algorithm: str = record["algorithm"]
        self.matches: list[int] = record["matches"]
        self.comparisons: int = record["comparisons"]
        self.tables: dict[str, Any] = record["tables"]
        self.steps: list[dict[str, Any]] = record["steps"]

    def to_json(self) -> str:
        """Return the whole record, as `igla explain --json` prints it."""
        return self._run.to_json()

    def to_html(self) -> str:
        """Return a self-contained page that replays the steps."""
        return self._run.to_html()

    def __str__(self) -> str:
        return self._run.to_text(shutil.get_terminal_size().columns)

    def __repr__(self) -> str:
        return (
            f"<igla.Explanation of {self._algorithm}, matches={self.matches}, comparisons={self.comparisons}>"
        )

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles, keys and script apart from the notebook's.
        return (
            f'<iframe title="{self._algorithm}, step by step" sandbox="allow-scripts" '
            f'style="width: 100%; height: 44rem; border: 0; resize: vertical" '
            f'srcdoc="{html.escape(self.to_html())}"></iframe>'
        )


def explain(
    algorithm: str,
    pattern: str | Iterable[str],
    text: str | None = None,
    *,
    base: int | None = None,
    modulus: int | None = None,
    codes: str | None = None,
    first: bool = False,
    count_from: int = 0,
    utf8: bool = False,
    joined: bool = False,
) -> Explanation:
    """Run a classic algorithm, such as "kmp" or "boyer-moore", and record its tables and steps.

    "aho-corasick" and a few others take a list of patterns. `base`, `modulus` and `codes` set the hash of
    "rabin-karp". An unknown name is a `ValueError` that lists the known ones.

    With no text, or with an empty list of patterns for an index, only the tables are built. `first` stops at
    the first match. `count_from=1` counts positions from 1 in the printed text and on the page. `utf8` runs
    on UTF-8 bytes. `joined` builds the table of "z" or "kmp" for the pattern, a separator and the text.
    """
    if count_from not in (0, 1):
        raise ValueError(f"count_from must be 0 or 1, not {count_from!r}")
    patterns = [pattern] if isinstance(pattern, str | bytes) else list(pattern)
    options = (first, count_from == 1, utf8, joined)
    return Explanation(Run(algorithm, patterns, text, (base, modulus, codes), options))
