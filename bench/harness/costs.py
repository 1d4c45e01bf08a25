"""Inputs that are awkward for the layers around the engine, each beside an easy one."""

import gzip
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from . import inputs, tools
from .heaps import Heaps
from .markdown import number, table
from .model import IGLA, Result, Results
from .places import INPUTS
from .processes import CUTOFF, Command, printed_count
from .suite import Cell, Suite

EASY = "igla, easy"
FLOOR = "floor"


@dataclass(frozen=True)
class Job:
    title: str
    hard: str
    easy: str
    """Shell commands, run among the inputs."""
    is_memory: bool = False


JOBS = {
    FLOOR: Job("`grep -c` for a rare string in a log of 100 MB, and only reading it on all cores", "", ""),
    "guess": Job(
        "3,000 small files in Windows-1250: guessed, and with `--encoding`",
        "$IGLA grep -rc żółć small",
        "$IGLA grep -rc --encoding cp1250 żółć small",
    ),
    "replace": Job(
        "`replace ';' ,` in 9 MB of Latin-1: the same",
        "$IGLA replace ';' , rows.csv",
        "$IGLA replace --encoding latin1 ';' , rows.csv",
    ),
    "exclude": Job(
        "`--exclude-from` with 10,000 names, and with one",
        "$IGLA grep -rc --exclude-from names x small",
        "$IGLA grep -rc --exclude-from name x small",
    ),
    "gaps": Job(
        "`--any-space` in 160 MB from gzip: gaps of 1 MB, and of 1 kB",
        "$IGLA find --any-space 'one two three four' wide.gz",
        "$IGLA find --any-space 'one two three four' narrow.gz",
    ),
    "comments": Job(
        "`--field` under 36 MB of `##` lines: in one file, and in 36",
        "$IGLA grep -h --field b 2 comments.vcf",
        "$IGLA grep -rh --field b 2 comments",
    ),
    "before": Job(
        "memory of `grep -B 100000000` on 4 MB of empty lines, and GNU grep's",
        "$IGLA grep -B 100000000 x empty",
        "grep -B 100000000 x empty",
        is_memory=True,
    ),
    "long-line": Job(
        "memory of `grep -o aa` on a 40 MB line of `a`, and GNU grep's",
        "$IGLA grep -o aa line",
        "grep -o aa line",
        is_memory=True,
    ),
}


def make_inputs(scaled: Callable[[int], int]) -> Path:
    folder = INPUTS / f"costs.{scaled(1_000_000)}"
    if folder.exists():
        return folder
    polish = inputs.content("polish.txt").decode(errors="ignore").encode("cp1250", "ignore")
    comments, header = b"##a line of comment\n" * scaled(50_000), b"#a\tb\n1\t3\n"
    rows = (f"{row};José Müller;São Paulo;{7 * row};café\n" for row in range(scaled(220_000)))
    files = {f"small/{file}": polish[1000 * file :][:3000] for file in range(scaled(3000))}
    files |= {f"comments/{file}": comments + header for file in range(36)}
    files |= {
        "comments.vcf": comments * 36 + header,
        "rows.csv": "".join(rows).encode("latin1"),
        "names": "".join(f"{name}.c\n" for name in range(10_000)).encode(),
        "name": b"0.c\n",
        "wide.gz": gzip.compress((b"one" + b" " * 1_000_000) * scaled(160), 1),
        "narrow.gz": gzip.compress((b"one" + b" " * 1_000) * 1000 * scaled(160), 1),
        "empty": b"\n" * scaled(4_000_000) + b"x\n",
        "line": b"a" * scaled(40_000_000) + b"\n",
    }
    draft = folder.with_name(folder.name + ".draft")
    for name, content in files.items():
        (draft / name).parent.mkdir(parents=True, exist_ok=True)
        (draft / name).write_bytes(content)
    return draft.rename(folder)


class Costs(Suite):
    name = "costs"
    title = "Awkward inputs"

    def cells(self) -> Iterator[Cell]:
        return (
            (name, self.floor if name == FLOOR else partial(self.race, job)) for name, job in JOBS.items()
        )

    def floor(self, result: Result) -> None:
        log = Heaps(self.settings).path("log")
        result.runs[IGLA] = Command(
            [tools.igla(), "grep", "-c", "etc/passwd", log], printed_count
        ).time_brief()
        result.runs[EASY] = Command(
            [tools.timer("time-igla").with_name("read-file"), log], bytes.decode
        ).time_brief()
        result.expected = str(log.read_bytes().count(b"etc/passwd"))

    def race(self, job: Job, result: Result) -> None:
        environment = {"IGLA": tools.igla(), "FOLDER": str(make_inputs(self.settings.scaled))}
        for entrant, line in ((IGLA, job.hard), (EASY, job.easy)):
            command = Command(["sh", "-c", f'cd "$FOLDER" && exec {line}'], environment=environment)
            result.runs[entrant] = command.time(CUTOFF * self.settings.patience)
        result.expected = result.runs[EASY].answer

    def section(self, results: Results) -> str:
        rows = []
        for name, job in JOBS.items():
            if name in results and (hard := results[name].own()) and (easy := results[name].own(EASY)):
                amounts = [run.peak / 1e6 if job.is_memory else run.seconds * 1000 for run in (hard, easy)]
                shown = [f"{number(amount)} {'MB' if job.is_memory else 'ms'}" for amount in amounts]
                rows.append([job.title, *shown, f"{amounts[0] / amounts[1]:.1f}×"])
        return "Two searches in a row must print the same. A lower factor is better.\n\n" + table(
            ["job", "first", "second", "factor"], rows
        )
