"""One pattern: through `Finder` on long texts, and through `igla::find` on short ones."""

import random
from collections.abc import Iterator
from functools import partial
from itertools import islice, product

from . import inputs
from .library import Library, only, ratios
from .markdown import folded
from .model import Result, Results
from .suite import Cell, Kinds
from .workers import Job, entrants, race_in_turns

TEXTS = (
    "english.txt",
    "code.txt",
    "html.txt",
    "polish.txt",
    "russian.txt",
    "protein.txt",
    "dna.txt",
    "executable.bin",
)
LENGTHS = (2, 4, 8, 16, 32, 64, 256, 1024)
# Each size, and how many patterns share a cell.
SIZES = {"512K": (512 << 10, 16), "32M": (32 << 20, 4)}
PEERS = {"memchr": "memchr", "stringzilla": "stringzilla", "glibc": "glibc", "vectorscan": "vectorscan-each"}
READ = "read"


class One(Library):
    name = "one"
    title = "One pattern"
    peers = tuple(PEERS)

    def cells(self) -> Iterator[Cell]:
        for size in SIZES:
            yield f"{READ}/{size}", partial(self.read, size)
            for corpus, length in product(TEXTS, LENGTHS):
                yield f"{corpus.split('.')[0]}/{size}/{length}", partial(self.race, corpus, size, length)

    def read(self, size: str, result: Result) -> None:
        result.size = self.settings.scaled(SIZES[size][0])
        absent = inputs.kept("nul", lambda: inputs.packed([b"\0"]))
        if not self.settings.igla_only:
            race_in_turns(result, {READ: READ}, Job(inputs.text("english.txt", result.size), absent, 0.03))

    def race(self, corpus: str, size: str, length: int, result: Result) -> None:
        text_bytes, count = max(self.settings.scaled(SIZES[size][0]), 16 << 10), SIZES[size][1]
        text = inputs.text(corpus, text_bytes)
        name = f"{text.name}.{count}x{length}"
        patterns = inputs.kept(
            name, lambda: inputs.packed(islice(inputs.pieces(text.read_bytes(), length, length, name), count))
        )
        result.size = text_bytes * count
        # A turn on the large text is a single scan, at the mercy of whatever else uses the memory bus.
        turns = 9 if size == "32M" else 3
        race_in_turns(result, entrants(self.settings, "finder", PEERS), Job(text, patterns, 0.005), turns)

    def kinds(self, results: Results) -> Kinds:
        def kind(text: str, size: str, length: int) -> str:
            if text == "dna":
                return "in DNA"
            if length > 64:
                return "of 256 or 1,024 bytes"
            return "of up to 64 bytes, " + ("in cached text" if size == "512K" else "in text from memory")

        kinds: Kinds = {}
        for name, ratio in ratios(only(results, lambda parts: parts[0] != READ)).items():
            text, size, length = name.split("/")
            kinds.setdefault(f"library: one pattern {kind(text, size, int(length))}", {})[name] = ratio
        return kinds

    def section(self, results: Results) -> str:
        parts = [
            "All occurrences, overlapping ones too, through `Finder::find_overlapping_iter` on one thread."
            " The figures are GB/s, with the ratio to the best of memchr, StringZilla, glibc's `memmem` and"
            " Vectorscan in brackets. A cell's time is the sum over patterns cut from the text at random: 16"
            " on the small text and 4 on the large. A peer without an overlapping search restarts one period"
            " of the pattern further on.\n"
        ]
        for size, label in (("512K", "512 KiB"), ("32M", "32 MiB")):
            sized = {n: r for n, r in results.items() if f"/{size}/" in n}
            if not sized:
                continue
            parts.append(f"### {label}\n")
            if (read := results.get(f"{READ}/{size}")) and read.best_peer():
                limit = self.figure(read, read.runs[READ].seconds)
                parts.append(
                    f"Plain reading runs at {limit}. Only a search that skips bytes can pass that.\n"
                )
            parts.append(self.ratio_grid("pattern bytes", sized))
            parts.append(folded("The best peer", self.peer_grid("", sized)))
        return "\n".join(parts)


class Short(Library):
    name = "short"
    title = "One call on a short text"
    peers = ("memchr",)
    CALLS = 2000

    def cells(self) -> Iterator[Cell]:
        for length, size in product((2, 4, 8, 16, 40), (16, 32, 64, 128, 256, 1000)):
            if length < size:
                yield f"{length}/{size}", partial(self.race, length, size)

    def race(self, length: int, size: int, result: Result) -> None:
        def pairs() -> Iterator[bytes]:
            english = inputs.content("english.txt")
            draw = random.Random(result.name)
            others = inputs.pieces(english, length, length, "patterns")
            for text in islice(inputs.pieces(english, size, size, "texts"), self.CALLS):
                start = draw.randrange(size - length + 1)
                yield from (text, text[start : start + length] if draw.random() < 0.5 else next(others))

        listed = inputs.kept(f"pairs.{self.CALLS}.{result.name}", lambda: inputs.packed(pairs()))
        result.size = self.CALLS
        engines = entrants(self.settings, "one-shot", {"memchr": "memchr-one-shot"})
        race_in_turns(result, engines, Job(listed, listed, 0.005))

    def figure(self, result: Result, seconds: float) -> str:
        return f"{seconds / result.size * 1e9:.1f} ns"

    def kinds(self, results: Results) -> Kinds:
        return {"library: one call on a short text": ratios(results)}

    def section(self, results: Results) -> str:
        corner = "pattern bytes \\ text bytes"
        return (
            "Nanoseconds for one call of `igla::find`, with the ratio to `memchr::memmem::find`. Every call"
            " has another piece of English and another pattern, and half of them find it.\n\n"
            + self.ratio_grid(corner, results)
        )
