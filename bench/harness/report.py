"""Writes docs/performance.md from the results files."""

import json
import statistics
import subprocess
from collections.abc import Iterator
from pathlib import Path

from . import tools
from .library import emphasised, only, ratios
from .markdown import table
from .model import IGLA, Record, Results, geometric_mean
from .places import BENCH, PEERS
from .suite import Suite

Records = dict[Suite, Record]
PLOT = "images/performance.svg"
INTRODUCTION = """\
# Performance

<!-- Written by bench/run from bench/results/. To change the words, edit bench/harness/. -->

A ratio says how many times faster igla is than the best peer of that cell, measured in the same run.
`bench/run` measures again and rewrites this page; [development.md](development.md) has its options.
"""
LOSSES = """\
On 32 MiB, a search that reads every byte runs at the speed of the memory, as the peers' do, and those cells
move by a quarter from run to run. A long pattern that holds a common run, such as spaces, cannot skip
the parts of the text that have it. For a long list the index scans its stored text, and so can only draw
level. The command's address is randomised, so at each start the loader sets 17,000 pointers, and the
program is many times the size of GNU grep. That makes a run on a tiny file half a millisecond longer.
"""
METHOD = """\
- Every answer is checked: libraries by the number of matches and a sum over their offsets, commands by the
  number of lines or matches. The right answer is the one that most entrants give, a peer among them, or is
  worked out apart from all of them. A wrong answer voids the time.
- A time is the median of repeated runs on a warm cache. Slow entrants run once. Libraries have building
  and searching timed apart; a command's time holds both.
- Patterns are drawn with fixed seeds. `bench/corpora` makes the texts from Debian packages: the GCIDE
  dictionary, Linux 6.1, Polish and Portuguese manual pages, Russian and Chinese quotations, Python's manual,
  bacterial genomes, proteins and GCC's `cc1`. A text shorter than the size named is repeated.
- All entrants use the best instructions that they have. ugrep is conda-forge's build, which has AVX2.
- igla was tuned on these cells. Measure on your own data before you rely on a ratio.
"""


def plot(records: Records, path: Path) -> bool:
    """Draws the libraries' ratios, if there are any."""
    found = {suite.name: record.results for suite, record in records.items()}
    one = found.get("one", {})
    panels = [
        ("One pattern, 512 KiB", "pattern bytes", only(one, lambda parts: parts[1] == "512K")),
        ("One pattern, 32 MiB", "pattern bytes", only(one, lambda parts: parts[1] == "32M")),
        ("Many patterns", "patterns", found.get("many", {})),
    ]
    drawn = []
    for title, axis, results in panels:
        lines: dict[str, list[tuple[int, float]]] = {}
        for name, ratio in ratios({n: result for n, result in results.items() if result.best_peer()}).items():
            lines.setdefault(name.split("/")[0], []).append((int(name.split("/")[-1]), ratio.value))
        if lines:
            drawn.append({"title": title, "axis": axis, "lines": lines})
    if drawn:
        tools.install("matplotlib")
        path.parent.mkdir(parents=True, exist_ok=True)
        command = [PEERS / "venv/bin/python", BENCH / "plot.py", path]
        subprocess.run(command, input=json.dumps(drawn), text=True, check=True)
    return bool(drawn)


def means(suite: Suite, results: Results) -> Iterator[list[str]]:
    """A row for each kind of work, so that no kind carries another."""
    for kind, cells in suite.kinds(results).items():
        if cells:
            name, worst = min(cells.items(), key=lambda cell: cell[1].value)
            yield [
                kind,
                str(len(cells)),
                str(geometric_mean(cells.values())),
                f"{emphasised(worst)} `{name}`",
            ]


def losses(records: Records) -> str:
    rows = []
    for suite, record in records.items():
        for result in record.results.values():
            if (ratio := result.ratio()) and ratio.value < 1 and (best := result.best_peer()):
                own, theirs = (suite.figure(result, result.runs[name].seconds) for name in (IGLA, best))
                rows.append([f"{suite.name} `{result.name}`", own, f"{theirs}, {best}", str(ratio)])
    return table(["cell", "igla", "best peer", "ratio"], rows) if rows else "None in these results.\n"


def doubts(records: Records) -> Iterator[str]:
    """Answers that were wrong, or that nothing could check."""
    for suite, record in records.items():
        for result in record.results.values():
            cell = f"- {suite.name} `{result.name}`"
            for name, run in result.runs.items():
                if run.status in ("wrong", "failed"):
                    yield f"{cell}: {name} {'failed: ' if run.status == 'failed' else ''}`{run.note}`\n"
            if (own := result.own()) and own.answer and not result.checked():
                yield f"{cell}: no peer finished, so nothing checked igla's answer\n"


def circumstances(records: Records) -> str:
    def row(suite: Suite, record: Record) -> list[str]:
        facts = dict(record.facts)
        when = [facts.pop("date"), f"`{facts.pop('igla')}`"]
        del facts["machine"]
        spreads = [run.spread for result in record.results.values() if (run := result.own()) and run.spread]
        spread = f"{statistics.median(spreads):.0%}" if spreads else ""
        return [suite.name, *when, spread, ", ".join(f"{name} {version}" for name, version in facts.items())]

    return (
        "The spread is the interquartile range of igla's times over"
        " their median, in the suite's middle cell. [bench/results](../bench/results) has all figures.\n\n"
        + table(["suite", "date", "commit", "spread", "versions"], (row(*item) for item in records.items()))
    )


def write(all_records: Records, docs: Path) -> Path:
    records = {suite: record for suite, record in all_records.items() if record.results}
    parts = [INTRODUCTION]
    if unmeasured := [f"`{suite.name}`" for suite in all_records if suite not in records]:
        parts.append(f"No results are recorded for these suites: {', '.join(unmeasured)}.\n")
    if plot(records, docs / PLOT):
        parts.append(f"![igla's speed over the best peer's, by pattern length and by list size]({PLOT})\n")
    if records:
        rows = (row for suite, record in records.items() for row in means(suite, record.results))
        parts += ["## By kind of work\n", table(["work", "cells", "geometric mean", "worst cell"], rows)]
        for suite, record in records.items():
            machine = f"Measured on: {record.facts['machine']}.\n"
            parts += [f"## {suite.title}\n", suite.section(record.results), machine]
        parts += ["## Cells that igla loses\n", LOSSES, losses(records)]
        parts += ["## Dates and versions\n", circumstances(records)]
    parts += ["## Method\n", METHOD]
    if doubted := "".join(doubts(records)):
        parts += ["Runs that failed or could not be checked:\n", doubted]
    page = docs / "performance.md"
    page.write_text("\n".join(parts))
    return page
