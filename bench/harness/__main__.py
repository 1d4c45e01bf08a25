"""The command line of `bench/run`."""

import argparse
import re
import sys
import time
from pathlib import Path

from . import report
from .bindings import Bindings
from .costs import Costs
from .everyday import Everyday
from .fasta import Fasta
from .grep import Grep
from .hostile import Hostile
from .index import Index
from .many import Many
from .markdown import number, outcome
from .model import IGLA, Record, Result, Results
from .ngrams import Ngrams
from .one import One, Short
from .options import Options
from .places import INPUTS, RESULTS, ROOT
from .reads import Reads
from .records import Records
from .reuse import Reuse
from .scale import Scale
from .suite import Settings, Suite
from .words import Case, Words

SUITES: tuple[type[Suite], ...] = (
    One,
    Short,
    Many,
    Words,
    Case,
    Options,
    Hostile,
    Everyday,
    Records,
    Ngrams,
    Grep,
    Scale,
    Costs,
    Fasta,
    Reads,
    Index,
    Reuse,
    Bindings,
)
EXAMPLES = """\
examples:
  bench/run                              everything; rewrites bench/results/ and docs/performance.md
  bench/run one many                     two suites; the other tables stay as they are
  bench/run many --cells 'urls|/1000$'   some cells; the suite's other cells stay as they are
  bench/run one -c dna --igla-only       while tuning: igla alone, against the peers' recorded figures

IGLA_BINARY names an igla command to time in place of a fresh release build.
IGLA_SIMD holds igla to an instruction set; use it with --igla-only."""


def arguments() -> argparse.Namespace:
    names = [suite.name for suite in SUITES]
    parser = argparse.ArgumentParser(
        prog="bench/run",
        description="Races igla against its peers. Exits with 1 if igla fails or gives a wrong answer.",
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(names)} (default: all)")
    add("-c", "--cells", default="", type=re.compile, metavar="REGEX", help="only cells whose name matches")
    add("-i", "--igla-only", action="store_true", help="time igla alone, show its plans, publish nothing")
    add("--patience", type=float, default=1, metavar="N", help="make every cut-off N times longer")
    add("--smoke", action="store_true", help="tiny inputs, to test the benchmark itself; publishes nothing")
    add("--list", action="store_true", help="print the cells' names")
    add("--report", action="store_true", help="only write the page again from the results files")
    options = parser.parse_args()
    if unknown := set(options.suites) - set(names):
        parser.error(f"no suite is called {', '.join(unknown)}; choose from {', '.join(names)}")
    return options


def show(suite: Suite, result: Result) -> None:
    """One line for each igla entrant; a full run adds one for the peers."""

    def figure(name: str) -> str:
        return outcome(result.runs[name], lambda run: suite.figure(result, run.seconds))

    best = result.best_peer()
    for name, run in result.runs.items():
        if name.startswith(IGLA):
            line = f"{result.name if name == IGLA else '  ' + name:26}{figure(name):>13} ±{run.spread:<4.0%}"
            line += f"{result.ratio(name) or '-'!s:>8} {best or '':12}"
            if isinstance(suite, Many):
                line += f" build {number(run.build * 1000)} ms {result.build_ratio() or ''}"
            line += f" {run.peak / 1e6:.0f} MB" if run.peak else ""
            line += f"  {run.answer.split(':')[0]} found" if run.answer else ""
            print(f"{line}  {run.note}", flush=True)
    peers = [name for name in result.runs if not name.startswith(IGLA)]
    if peers and not suite.settings.igla_only:
        told = (f"{name} {figure(name)} {result.runs[name].note}".strip() for name in peers)
        print(f"{'' if IGLA in result.runs else result.name:26}  {', '.join(told)}")


def run(suite: Suite, wanted: re.Pattern[str], path: Path) -> bool:
    """Races the wanted cells and records them. Returns whether igla got them all right."""
    record, began = Record.load(path), time.monotonic()
    cells = dict(suite.cells())
    fresh: Results = {}
    for name in filter(wanted.search, cells):
        if not fresh:
            print(f"== {suite.name}")
        result = fresh[name] = Result(name)
        cells[name](result)
        if suite.settings.igla_only and (old := record.results.get(name)) and old.size == result.size:
            result.runs = old.peers("ok", "cut off", "skipped") | result.runs
        result.check()
        show(suite, result)
        # Saved after every cell, so that an interrupted run loses little.
        if not suite.settings.igla_only:
            merged = record.results | fresh
            Record({name: merged[name] for name in cells if name in merged}, suite.facts).save(path)
    for kind, cells_counted, mean, worst in report.means(suite, fresh):
        print(f"{kind}: mean {mean} of {cells_counted}, worst {worst}")
    if fresh:
        print(f"{suite.name} took {time.monotonic() - began:.0f} s\n")
    return all(r.own(name) for r in fresh.values() for name in r.runs if name.startswith(IGLA))


def main() -> int:
    options = arguments()
    settings = Settings(options.igla_only, options.smoke, options.patience)
    suites = [suite(settings) for suite in SUITES]
    chosen = [suite for suite in suites if suite.name in (options.suites or [suite.name])]
    names = [f"{s.name} {name}" for s in chosen for name, _ in s.cells() if options.cells.search(name)]
    if not names:
        sys.exit("bench/run: no cell matches; --list prints their names")
    if options.list:
        print("\n".join(names))
        return 0
    results, docs = (INPUTS / "smoke",) * 2 if options.smoke else (RESULTS, ROOT / "docs")
    paths = {suite: results / f"{suite.name}.jsonl" for suite in suites}
    right = [] if options.report else [run(suite, options.cells, paths[suite]) for suite in chosen]
    if not options.igla_only:
        records = {suite: Record.load(path) for suite, path in paths.items()}
        print("wrote", report.write(records, docs, results))
    if not all(right):
        print("bench/run: igla failed or gave a wrong answer", file=sys.stderr)
    return int(not all(right))


if __name__ == "__main__":
    sys.exit(main())
