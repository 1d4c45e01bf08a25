"""The Python package. bench/python.py races it in an environment of its own; this reads its table."""

import re
import sys
from collections.abc import Iterator
from functools import cached_property, partial

from . import inputs, tools
from .library import ratios
from .markdown import number, table
from .model import IGLA, Result, Results, Run
from .places import BENCH
from .suite import Cell, Kinds, Suite

# The job as bench/python.py names it.
JOBS = {
    "find_all": "`find_all`, one text",
    "column": "`contains`, a column of lines",
    "call": "`find_all`, a call on one line",
    "extract": "`extract`, keywords of short texts",
    "replace": "`replace`, keywords of short texts",
    "extract-column": "`extract`, a column of lines",
    "replace-column": "`replace`, a column of lines",
}
UNITS = {"ms": 1e-3, "ns": 1e-9}
PACKAGES = ("Python", "ahocorasick_rs", "pyahocorasick", "flashtext", "polars")


def described(name: str) -> str:
    job, words = name.split("/")
    return f"{JOBS[job]}, {int(words):,} words"


class Bindings(Suite):
    name = "python"
    title = "Python"

    def cells(self) -> Iterator[Cell]:
        # bench/python.py has no small setting.
        for job in () if self.settings.smoke else JOBS:
            yield from ((f"{job}/{words}", partial(self.read, job, words)) for words in (1_000, 100_000))

    @cached_property
    def printed(self) -> str:
        inputs.corpus("words.txt")
        return tools.output(sys.executable, BENCH / "python.py", inputs.corpus("english.txt").parent)

    def read(self, job: str, words: int, result: Result) -> None:
        start = f"| {JOBS[job]} | {words:,} | "
        [row] = (line for line in self.printed.splitlines() if line.startswith(start))
        count, own, peers, *_ = row.removeprefix(start).split(" | ")
        for entry in [f"{IGLA} {own}", *peers.split("; ")]:
            name, median, _, deviation, unit = entry.rsplit(" ", 4)
            spread = 2 * float(deviation) / float(median)
            result.runs[name] = Run("ok", float(median) * UNITS[unit], spread, answer=count.replace(",", ""))

    def versions(self) -> dict[str, str]:
        return dict(re.findall(rf"({'|'.join(PACKAGES)}) (\d+(?:\.\d+)+)", self.printed.splitlines()[-1]))

    def figure(self, result: Result, seconds: float) -> str:
        unit = "ns" if result.name.startswith("call") else "ms"
        return f"{number(seconds / UNITS[unit])} {unit}"

    def kinds(self, results: Results) -> Kinds:
        return {"Python": ratios(results)}

    def section(self, results: Results) -> str:
        def row(result: Result) -> list[str]:
            best = result.best_peer() or IGLA
            own, theirs = (self.figure(result, result.runs[name].seconds) for name in (IGLA, best))
            return [described(result.name), own, f"{theirs}, {best}", str(result.ratio())]

        return (
            "16 MB of English as a `str`, against ahocorasick_rs (DFA and NFA), pyahocorasick and Polars'"
            " `contains_any`, `extract_many` and `replace_many`. The keywords are whole words in any case, in"
            " 1,000 texts of 2,000 characters, against flashtext. In the one long text igla uses all cores,"
            " and its peers one. The column rows may use all cores, and only they include building, on both"
            " sides.\n\n" + table(["job", IGLA, "best peer", "ratio"], map(row, results.values()))
        )
