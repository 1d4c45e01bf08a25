"""Many patterns through `Matcher`: building and scanning."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path

from . import inputs
from .library import Library, emphasised, only, ratios, speed
from .markdown import folded, grid, number, outcome, table
from .model import IGLA, Ratio, Result, Results, Run
from .suite import Cell, Kinds, Settings
from .workers import Job, entrants, worker

TEXT_BYTES = 8 << 20
COUNTS = (10, 100, 1_000, 10_000, 100_000, 1_000_000)
# Each kind of list: the text that it is looked for in, and its patterns given that text.
KINDS: dict[str, tuple[str, Callable[[Path], Iterable[bytes]]]] = {
    "english": ("english.txt", lambda _: inputs.english_words(5)),
    "polish": ("polish.txt", lambda _: inputs.polish_words()),
    "hashes": ("log", lambda _: inputs.hashes()),
    "urls": ("log", lambda _: inputs.urls()),
    "kmers": ("dna.txt", lambda text: inputs.pieces_in_and_around("dna.txt", text, 31, 31)),
    "passages": ("english.txt", lambda text: inputs.pieces_in_and_around("english.txt", text, 50, 50)),
    "mixed": ("code.txt", lambda _: chain((b"@", b"->", b"for"), inputs.hashes())),
}
ENGLISH_WORDS = 300_000
# daachorse is first because it builds the longest lists soonest.
PEERS = ("daachorse", "vectorscan", "ac-dfa", "ac-nfa", "ac-teddy")
TEDDY_PATTERNS = 100
# Seconds for a peer to build: more while the cell has no peer to compare with and to check the answer.
CUTOFF, FIRST_CUTOFF = 8.0, 60.0


class Many(Library):
    name = "many"
    title = "Many patterns"
    peers = ("vectorscan", "aho-corasick", "daachorse")

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.build_per_pattern: dict[tuple[str, str], float] = {}

    def cells(self) -> Iterator[Cell]:
        for kind in KINDS:
            for count in COUNTS:
                available = min(count, ENGLISH_WORDS) if kind == "english" else count
                yield f"{kind}/{available}", partial(self.race, kind, self.settings.scaled(available))

    def race(self, kind: str, count: int, result: Result) -> None:
        corpus, patterns = KINDS[kind]
        result.size = self.settings.scaled(TEXT_BYTES)
        text = inputs.text(corpus, result.size)
        name = f"{kind}.{count}.{result.size}"
        listed = inputs.kept(name, lambda: inputs.packed(inputs.distinct(patterns(text), count)))
        seconds = 0.001 if self.settings.smoke else 0.08
        peers = {peer: peer for peer in PEERS if peer != "ac-teddy" or count <= TEDDY_PATTERNS}
        for entrant, engine in entrants(self.settings, "matcher", peers).items():
            cutoff = (CUTOFF if result.best_peer() else FIRST_CUTOFF) * self.settings.patience
            projected = self.build_per_pattern.get((kind, entrant), 0) * count
            if projected > cutoff:
                result.runs[entrant] = Run("skipped", projected)
                continue
            job = Job(text, listed, seconds, scans=1 if entrant in peers else 3)
            run = result.runs[entrant] = worker(entrant).ask(engine, job, cutoff)[0]
            # On shorter lists, fixed costs would make the projection too high.
            if entrant in peers and count >= 10_000:
                self.build_per_pattern[kind, entrant] = (run.build or run.seconds) / count

    def kinds(self, results: Results) -> Kinds:
        def of(*lists: str) -> dict[str, Ratio]:
            return ratios(
                only(results, lambda parts: parts[0] in lists and bool(results["/".join(parts)].best_peer()))
            )

        builds = {name: result.build_ratio() for name, result in long_lists(results).items()}
        return {
            "library: words in prose of their own language": of("english", "polish"),
            "library: hashes, URLs and passages": of("hashes", "urls", "passages", "mixed"),
            "library: k-mers in DNA": of("kmers"),
            "library: building 100,000 patterns or more": {
                name: ratio for name, ratio in builds.items() if ratio
            },
        }

    def section(self, results: Results) -> str:
        def build(result: Result) -> str:
            ratio = result.build_ratio()
            shown = outcome(result.runs.get(IGLA), lambda run: number(run.build * 1000))
            return f"{shown} ({emphasised(ratio)})" if ratio else shown

        def row(result: Result) -> list[str]:
            def show(run: Run) -> str:
                return f"{speed(result, run.seconds)} ({number(run.build)})"

            return [result.name, *(outcome(result.runs.get(name), show) for name in (IGLA, *PEERS))]

        every_peer = table(["cell", IGLA, *PEERS], map(row, results.values()))
        return f"""\
All occurrences in 8 MiB through `Matcher::find_iter` on one thread. The figures are GB/s, with the ratio to \
the best of Vectorscan, daachorse and aho-corasick (DFA, contiguous NFA and Teddy) in brackets.

{self.ratio_grid("patterns", results)}
| list | patterns | text |
| --- | --- | --- |
| english | words of 5 letters or more; the dictionary has about {ENGLISH_WORDS:,} | English |
| polish | inflected forms, five neighbours in the dictionary at a time | Polish |
| hashes, urls | 32 hex digits; URLs made of words | a generated log, full of other hashes and URLs |
| kmers, passages | 31 bases; 50 bytes; cut from the corpus, in part from the text searched | DNA; English |
| mixed | hashes, with `@`, `->` and `for` | C source |

### Building

Milliseconds, with the ratio to the peer that builds fastest.

{grid("patterns", long_lists(results).values(), build)}
A peer has {CUTOFF:g} s to build, or {FIRST_CUTOFF:g} s while no other has finished the cell. One whose time \
on the next shorter list, scaled up, is past that limit is not started, and counts with the scaled time. \
Such a peer has no scanning figure, though it might scan faster than those that have; `--patience` \
waits longer.

{folded("Every peer: GB/s, and seconds to build", every_peer)}"""


def long_lists(results: Results) -> Results:
    return only(results, lambda parts: int(parts[1]) >= 50_000)
