"""Inputs built to make a search quadratic: patterns 100 times longer must not cost much more."""

import zlib
from collections.abc import Callable, Iterator
from functools import partial

from . import inputs
from .library import Library, speed
from .markdown import number, outcome, table
from .model import IGLA, Ratio, Result, Results
from .suite import Cell
from .workers import Job, entrants, race_in_turns

TEXT_BYTES = 2 << 20
SHORT, LONG = 40, 4000


def repeated(unit: bytes, length: int) -> bytes:
    return (unit * (length // len(unit) + 1))[:length]


def spoilt(unit: bytes, length: int, at: int, by: bytes) -> bytes:
    """A periodic string with a fault."""
    whole = repeated(unit, length)
    return whole[:at] + by + whole[at + len(by) :]


def spelt(number: int) -> bytes:
    """Twelve letters, a or b, that differ for each number."""
    return f"{number:012b}".encode().translate(bytes.maketrans(b"01", b"ab"))


# For a pattern length: the unit that the text repeats, and the patterns.
CASES: dict[str, tuple[str, Callable[[int], tuple[bytes, list[bytes]]]]] = {
    "one-periodic": ("`aa…a` in `aaa…`: a match at every byte", lambda m: (b"a", [b"a" * m])),
    "one-periodic-pairs": ("`abab…ab` in `ababab…`", lambda m: (b"ab", [repeated(b"ab", m)])),
    "one-miss-at-end": ("`aa…ab` in `aaa…`", lambda m: (b"a", [spoilt(b"a", m, m - 1, b"b")])),
    "one-miss-inside": (
        "`abab…` with one `b` turned into `a`, in `ababab…`",
        lambda m: (b"ab", [spoilt(b"ab", m, m // 2 + 1, b"a")]),
    ),
    "one-short-runs": ("`aa…a` among runs one byte too short", lambda m: (b"a" * (m - 1) + b"b", [b"a" * m])),
    "many-periodic": ("four runs of `a` in `aaa…`", lambda m: (b"a", [b"a" * (m - k) for k in range(4)])),
    "many-misses": (
        "20 patterns `abab…`, each with another fault, in `ababab…`",
        lambda m: (b"ab", [spoilt(b"ab", m, k * m // 20 + 1, b"a") for k in range(20)]),
    ),
    "many-shared-ends": (
        "100 runs of `a` that differ only in the middle, in `aaa…`",
        lambda m: (b"a", [spoilt(b"a", m, m // 2, spelt(k + 1)) for k in range(100)]),
    ),
    "many-short-runs": (
        "20 runs of `a` among runs too short for any",
        lambda m: (b"a" * (m - 1) + b"b", [b"a" * (m + k) for k in range(20)]),
    ),
}


class Hostile(Library):
    name = "hostile"
    title = "Hostile inputs"

    def cells(self) -> Iterator[Cell]:
        for case in CASES:
            for length in (SHORT, LONG):
                yield f"{case}/{length}", partial(self.race, case, length)

    def race(self, case: str, length: int, result: Result) -> None:
        unit, patterns = CASES[case][1](length)
        result.size = max(self.settings.scaled(TEXT_BYTES), 4 * LONG)
        text = repeated(unit, result.size)
        name = f"hostile.{zlib.crc32(inputs.packed([text, *patterns])):08x}"
        job = Job(
            inputs.kept(name, lambda: text),
            inputs.kept(f"{name}.list", lambda: inputs.packed(patterns)),
            0.02,
            scans=3,
        )
        single = len(patterns) == 1
        race_in_turns(result, entrants(self.settings, "finder" if single else "matcher", {}), job)
        result.expected = periodic_answer(text, len(unit), patterns, by_start=single)

    def section(self, results: Results) -> str:
        def entry(result: Result | None) -> str:
            if result is None:
                return ""
            return outcome(
                result.runs.get(IGLA),
                lambda run: f"{speed(result, run.seconds)} ({number(run.build * 1000)})",
            )

        rows = (
            [
                case,
                story,
                *(entry(results.get(f"{case}/{m}")) for m in (SHORT, LONG)),
                str(slowdown(results, case) or ""),
            ]
            for case, (story, _) in CASES.items()
        )
        return (
            "GB/s on 2 MiB, and in brackets the milliseconds to build, with what the first scan adds."
            " A search that checks each candidate afresh would take 100 times as long on the"
            " longer patterns.\n\n"
            + table(["cell", "input", f"{SHORT} bytes", f"{LONG:,} bytes", "time taken"], rows)
        )


def slowdown(results: Results, case: str) -> Ratio | None:
    short, long = (results.get(f"{case}/{m}", Result("")).own() for m in (SHORT, LONG))
    return Ratio(long.seconds / short.seconds) if short and long else None


def periodic_answer(text: bytes, period: int, patterns: list[bytes], by_start: bool) -> str:
    """The timer's digest, worked out: what matches in the first period matches in every period."""
    count = total = 0
    for place, pattern in enumerate(patterns):
        for first in range(period):
            if text.startswith(pattern, first):
                starts = range(first, len(text) - len(pattern) + 1, period)
                count += len(starts)
                total += sum(starts) + len(starts) * (0 if by_start else place + len(pattern))
    return f"{count}:{total}"
