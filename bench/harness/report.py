"""Writes docs/performance.md, and the page of full tables beside the results files."""

import json
import statistics
import subprocess
from collections.abc import Iterator
from pathlib import Path

from . import glance, tools
from .library import emphasised, only, ratios
from .markdown import table
from .model import IGLA, Record, Results, geometric_mean
from .places import BENCH, PEERS
from .suite import Suite

Records = dict[Suite, Record]
PLOT = "images/performance.svg"
NOTICE = "<!-- Written by bench/run from bench/results/. To change the words, edit bench/harness/. -->\n"
INTRODUCTION = """\
igla's lead grows with the list. For one string it is level with ripgrep and ugrep, or somewhat faster, since
all three mostly wait for the system to read the file. A ratio says how many times faster igla is than the
fastest other tool in the same run. The sizes in MB beside the times are peak memory.
"""
KINDS = """\
A *cell* is one job on one input, and a *peer* is another tool that does the same job.
[The full tables](../bench/results/README.md) have every cell and every peer.
"""
TABLES = """\
[performance.md](../../docs/performance.md) has the summary and the method. A ratio says how many times
faster igla is than the fastest peer in the same run. The `.jsonl` files beside this page hold the raw
figures.
"""
LOSSES = """\
- With AVX-512, StringZilla is up to 15% faster on some short patterns in cached text.
- On 32 MiB of text, a search that reads every byte runs at the speed of the memory, as the peers' searches
  do. Those cells vary by a quarter from run to run.
- A long pattern that holds a common run, such as spaces, cannot skip the parts of the text that have that
  run.
- In a tree of small files most of the time goes to system calls, and igla does more work per file than
  ripgrep.
- For a long list the index scans its stored text, so it can be no faster than a scan.
- The command is many times the size of GNU grep, and the loader relocates its tables at each start.
- `wc -w` only counts words. It is there to show what reading the sources costs.
"""
METHOD = """\
`bench/run` measures everything again and rewrites this page; [development.md](development.md#benchmarks)
has its options.

- Every answer is checked: libraries by the number of matches and a sum over their offsets, commands by the
  number of lines or matches. The right answer is the one that most tools give, a peer among them, or is
  worked out apart from all of them. A wrong answer voids the time.
- A time is the median of repeated runs on a warm cache. Slow tools run once. For libraries, building and
  searching are timed apart. A command's time includes both.
- Patterns are drawn with fixed seeds. `bench/corpora` makes the texts from Debian packages: the GCIDE
  dictionary, Linux 6.1, Polish and Portuguese manual pages, Russian and Chinese quotations, Python's
  manual, bacterial genomes, proteins and GCC's `cc1`. A text shorter than the size named is repeated.
- All tools use the best instructions that they have. ugrep is conda-forge's build, which has AVX2.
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
        " their median, in the suite's middle cell.\n\n"
        + table(["suite", "date", "commit", "spread", "versions"], (row(*item) for item in records.items()))
    )


def machines(records: Records) -> str:
    """Names the machine, or says which suites ran on which."""
    suites: dict[str, list[str]] = {}
    for suite, record in records.items():
        suites.setdefault(record.facts["machine"], []).append(suite.name)
    named = (f"{name} ({', '.join(ran)})" if len(suites) > 1 else name for name, ran in suites.items())
    return f"Measured on {'; and on '.join(named)}.\n"


def summary(records: Records, docs: Path) -> Iterator[str]:
    yield from ["# Performance\n", NOTICE, INTRODUCTION]
    yield glance.section({suite.name: record for suite, record in records.items()})
    yield from [machines(records), "## By kind of work\n", KINDS]
    rows = (row for suite, record in records.items() for row in means(suite, record.results))
    yield table(["work", "cells", "geometric mean", "worst cell"], rows)
    if plot(records, docs / PLOT):
        yield f"![igla's speed over the best peer's, by pattern length and by list size]({PLOT})\n"
    yield from ["## Cells that igla loses\n", losses(records), LOSSES, "## Method\n", METHOD]


def tables(records: Records) -> Iterator[str]:
    yield from ["# Benchmark results\n", NOTICE, TABLES, machines(records)]
    for suite, record in records.items():
        yield from [f"## {suite.title}\n", suite.section(record.results)]
    yield from ["## Dates and versions\n", circumstances(records)]
    if doubted := "".join(doubts(records)):
        yield from ["## Runs that failed or could not be checked\n", doubted]


def write(all_records: Records, docs: Path, results: Path) -> Path:
    records = {suite: record for suite, record in all_records.items() if record.results}
    parts = list(summary(records, docs))
    if unmeasured := [f"`{suite.name}`" for suite in all_records if suite not in records]:
        parts.append(f"No results are recorded for these suites: {', '.join(unmeasured)}.\n")
    (results / "README.md").write_text("\n".join(tables(records)))
    page = docs / "performance.md"
    page.write_text("\n".join(parts))
    return page
