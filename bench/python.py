#!/usr/bin/env python3
"""Races the Python package against ahocorasick_rs, pyahocorasick, flashtext and Polars, as a Markdown table.

It first builds the package in release mode, and installs it with the peers in target/python/venv.
"""

import argparse
import os
import random
import statistics
import subprocess
import sys
import time
import zlib
from collections.abc import Callable, Iterable, Iterator
from importlib.metadata import version
from itertools import chain
from pathlib import Path
from typing import Any

TEXT_BYTES = 16_000_000
KEYWORD_BYTES = 2_000_000
PAGE = 2000
LIST_SIZES = [1_000, 100_000]
SHORT_CALLS = 100_000
ROUNDS = 5
PEERS = ["ahocorasick_rs", "pyahocorasick", "flashtext", "polars"]

# Each contestant's work, by name, with igla's first.
Contestants = dict[str, Callable[[], Any]]


def race(contestants: Contestants, count: Callable[[Any], int]) -> tuple[int, dict[str, list[float]]]:
    """Time the contestants in turns, after a round to warm up. They must all give the same count."""
    seconds: dict[str, list[float]] = {name: [] for name in contestants}
    counts = set()
    for _ in range(1 + ROUNDS):
        for name, work in contestants.items():
            start = time.perf_counter()
            result = work()
            seconds[name].append(time.perf_counter() - start)
            counts.add((name, count(result)))
            del result
    agreed = {number for _, number in counts}
    if len(agreed) != 1:
        sys.exit(f"the counts differ: {sorted(counts)}")
    return agreed.pop(), {name: times[1:] for name, times in seconds.items()}


def row(job: str, words: int, contestants: Contestants, count: Callable[[Any], int], calls: int = 1) -> str:
    found, seconds = race(contestants, count)
    medians = {name: statistics.median(times) for name, times in seconds.items()}
    scale, unit = (1e3, "ms") if calls == 1 else (1e9 / calls, "ns")

    def cell(name: str) -> str:
        spread = statistics.median(abs(taken - medians[name]) for taken in seconds[name])
        return f"{medians[name] * scale:.1f} ± {spread * scale:.1f} {unit}"

    ours, *peers = contestants
    peers.sort(key=medians.__getitem__)
    others = "; ".join(f"{name} {cell(name)}" for name in peers)
    ratio = medians[peers[0]] / medians[ours]
    return f"| {job} | {words:,} | {found:,} | {cell(ours)} | {others} | {ratio:.1f}× |"


def on_each(search: Callable[[str], list[Any]], texts: list[str]) -> int:
    return sum(map(len, map(search, texts)))


def rows(text: str, words: list[str]) -> Iterator[str]:
    import ahocorasick
    import ahocorasick_rs
    import polars as pl

    import igla

    matcher = igla.Matcher(words)
    automaton = ahocorasick.Automaton(ahocorasick.STORE_INTS)
    for number, word in enumerate(words):
        automaton.add_word(word, number)
    automaton.make_automaton()
    # The peer's fastest form, which is not its default for a long list.
    dfa = ahocorasick_rs.AhoCorasick(words, implementation=ahocorasick_rs.Implementation.DFA)
    nfa = ahocorasick_rs.AhoCorasick(words, implementation=ahocorasick_rs.Implementation.ContiguousNFA)

    whole: Contestants = {
        "igla": lambda: matcher.find_all(text),
        "ahocorasick_rs (DFA)": lambda: dfa.find_matches_as_indexes(text, overlapping=True),
        "ahocorasick_rs (NFA)": lambda: nfa.find_matches_as_indexes(text, overlapping=True),
        "pyahocorasick": lambda: list(automaton.iter(text)),
    }
    yield row("`find_all`, one text", len(words), whole, len)

    lines = text.split("\n")
    column = pl.Series("line", lines)
    query = column.to_frame().lazy().select(pl.col("line").str.contains_any(words))
    # Polars builds its automaton in every call, so igla builds its matcher in every call too.
    columns: Contestants = {
        "igla": lambda: igla.columns.contains(igla.Matcher(words), column),
        "Polars (in memory)": lambda: query.collect(engine="in-memory").to_series(),
        "Polars (streaming)": lambda: query.collect(engine="streaming").to_series(),
    }
    yield row("`contains`, a column of lines", len(words), columns, pl.Series.sum)

    short = [line for line in lines if line.strip()][:SHORT_CALLS]
    calls: Contestants = {
        "igla": lambda: on_each(lambda line: matcher.find_all(line), short),
        "ahocorasick_rs (DFA)": lambda: on_each(lambda line: dfa.find_matches_as_indexes(line, True), short),
        "ahocorasick_rs (NFA)": lambda: on_each(lambda line: nfa.find_matches_as_indexes(line, True), short),
    }
    yield row("`find_all`, a call on one line", len(words), calls, int, len(short))


def checksum(texts: Iterable[str]) -> int:
    return zlib.crc32("".join(texts).encode())


def keyword_rows(text: str, words: list[str]) -> Iterator[str]:
    import polars as pl
    from flashtext import KeywordProcessor

    import igla

    # flashtext's words are ASCII. It gets short texts, since its replacing can take quadratic time.
    part = text[:KEYWORD_BYTES].encode("ascii", "replace").decode()
    pages = [part[at : at + PAGE] for at in range(0, len(part), PAGE)]
    names = {word: word.upper() for word in words}
    lower = {word.lower(): word.upper() for word in words if word.isascii()}
    processor = KeywordProcessor()
    for word, name in lower.items():
        processor.add_keyword(word, name)
    matcher = igla.Matcher(lower, "longest", ignore_case=True, whole_words=True)
    extracting: Contestants = {
        "igla": lambda: [matcher.extract(page, values=True) for page in pages],
        "flashtext": lambda: [processor.extract_keywords(page) for page in pages],
    }
    yield row(
        "`extract`, keywords of short texts", len(words), extracting, lambda found: sum(map(len, found))
    )
    replacing: Contestants = {
        "igla": lambda: [matcher.replace(page) for page in pages],
        "flashtext": lambda: [processor.replace_keywords(page) for page in pages],
    }
    yield row("`replace`, keywords of short texts", len(words), replacing, checksum)

    column = pl.Series("line", text.split("\n"))

    def on_column(ours: Callable[[], Any], theirs: Any) -> Contestants:
        query = column.to_frame().lazy().select(theirs)
        return {
            "igla": ours,
            "Polars (in memory)": lambda: query.collect(engine="in-memory").to_series(),
            "Polars (streaming)": lambda: query.collect(engine="streaming").to_series(),
        }

    line = pl.col("line").str
    extracting = on_column(
        lambda: igla.columns.extract(igla.Matcher(words, "first"), column),
        line.extract_many(words, leftmost=True),
    )
    yield row("`extract`, a column of lines", len(words), extracting, lambda found: found.list.len().sum())
    replacing = on_column(
        lambda: igla.columns.replace(igla.Matcher(names, "first"), column),
        line.replace_many(words, list(names.values()), leftmost=True),
    )
    yield row("`replace`, a column of lines", len(words), replacing, checksum)


def report(corpora: Path) -> None:
    with open(corpora / "english.txt", "rb") as file:
        text = file.read(TEXT_BYTES).decode(errors="replace")
    dictionary = (corpora / "words.txt").read_text("utf-8").split()
    dictionary = sorted({word for word in dictionary if len(word) >= 5 and word.isalpha()})
    print("| job | words | count | igla | peers | igla's lead over the best |")
    print("|---|--:|--:|--:|---|--:|")
    for size in LIST_SIZES:
        words = random.Random(size).sample(dictionary, size)
        for line in chain(rows(text, words), keyword_rows(text, words)):
            print(line, flush=True)
    peers = ", ".join(f"{name} {version(name)}" for name in PEERS)
    print(
        f"\nThe text is {TEXT_BYTES // 10**6} MB of English as a `str`; the words are random ones of five "
        f"letters or more. Times are medians of {ROUNDS} runs, ± the median deviation. The count of a "
        "`replace` is a checksum. In the one long text igla uses all cores, and its peers one. "
        "Only the column rows include building, on both sides, and may use "
        f"all {os.cpu_count()} cores. Python {sys.version.split()[0]}, {peers}."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="the folder that bench/corpora filled")
    parser.add_argument("--installed", action="store_true", help="use the packages of this interpreter")
    arguments = parser.parse_args()
    if not (arguments.corpora / "english.txt").is_file():
        parser.error(f"{arguments.corpora} has no english.txt")
    if arguments.installed:
        report(arguments.corpora)
        return
    make_env = Path(__file__).resolve().parents[1] / "crates" / "python" / "make-env"
    python = Path(subprocess.check_output([make_env, "release", "bench"], text=True).strip(), "bin", "python")
    os.execv(python, [str(python), __file__, "--installed", str(arguments.corpora)])


if __name__ == "__main__":
    main()
