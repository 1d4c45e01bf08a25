"""Runs of words: a test set against a corpus, the speed of the scan, and the memory for each word."""

import json
import random
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from . import inputs, tools
from .heaps import Heaps
from .library import ratios
from .markdown import number, table
from .model import IGLA, Result, Results
from .places import BENCH, PEERS
from .processes import CUTOFF, Command, printed_count, race, seconds_table, warm
from .records import Data
from .suite import Cell, Kinds, Suite

WORDS = "13"
DICTIONARY = f"{IGLA} -iw with a dictionary"
JOBS = {
    "script": "which records share 13 words with a question",
    "decontaminate": "the same, and its own task",
}
# The words of the list, and the name of its cell.
SIZES = {1_000_000: "scan/1M", 20_000_000: "scan/20M"}
DETECT = (
    "import decon, sys; t, e, o = sys.argv[1:]; "
    "decon.detect(decon.Config(training_dir=t, evals_dir=e, report_output_dir=o))"
)


def unchecked(_: bytes) -> str:
    return ""


class Ngrams(Suite):
    name = "ngrams"
    title = "Runs of words"
    peers = ("decontaminate",)

    def cells(self) -> Iterator[Cell]:
        data = Data(self.settings)
        yield "script", partial(self.script, data)
        yield "decontaminate", partial(self.decontaminate, data)
        yield from ((name, partial(self.scan, data, words)) for words, name in SIZES.items())

    def questions(self, data: Data, count: int) -> Path:
        """Entries of 40 words. One in a hundred, up to 300, is from the prose with other punctuation."""

        def make() -> bytes:
            draw, entries = random.Random("questions"), []
            for place in range(self.settings.scaled(count)):
                is_copied = place % 100 == 0 and place < 30_000
                words = re.findall(r"\w+", data.passage(draw, 900, 900))[1:41] if is_copied else []
                entries.append(
                    ", ".join(words) if len(words) == 40 else " ".join(draw.choices(data.words, k=40))
                )
            return inputs.lines(map(str.encode, entries))

        return inputs.kept(f"ngrams.{self.settings.scaled(count)}", make)

    def own(self, data: Data, result: Result) -> tuple[list[str | Path], Path, Path]:
        listed, corpus = self.questions(data, 20_000), data.path("corpus.jsonl")
        result.size = warm(corpus)
        return (
            [tools.igla(), "grep", "-c", "--ngrams", WORDS, "--field", "text", "-f", listed, corpus],
            listed,
            corpus,
        )

    def script(self, data: Data, result: Result) -> None:
        words, listed, corpus = self.own(data, result)
        peer = Command([sys.executable, BENCH / "tuples.py", WORDS, listed, corpus], printed_count)
        race(result, self.settings, Command(words, printed_count), lambda: {"a set of tuples": peer})

    def decontaminate(self, data: Data, result: Result) -> None:
        words, listed, corpus = self.own(data, result)
        with tempfile.TemporaryDirectory() as scratch:
            folders = [Path(scratch, name) for name in ("training", "evals", "report")]

            def peers() -> dict[str, Command]:
                tools.install("decontaminate")
                for folder in folders:
                    folder.mkdir()
                shutil.copy(corpus, folders[0] / "corpus.jsonl")
                with (folders[1] / "questions.jsonl").open("w") as out:
                    for place, question in enumerate(listed.read_text().splitlines(), 1):
                        names = {"eval_key": "test", "split": "test", "fingerprint": f"{place:016x}"}
                        print(
                            json.dumps(
                                names | {"eval_instance_index": place, "doc_id": place, "question": question}
                            ),
                            file=out,
                        )
                return {
                    "decontaminate": Command(
                        [PEERS / "decontaminate/bin/python", "-c", DETECT, *folders], unchecked
                    )
                }

            race(result, self.settings, Command(words, unchecked), peers)

    def scan(self, data: Data, words: int, result: Result) -> None:
        """Each search is timed on the prose and on nothing, which leaves the time of the scan."""
        heaps = Heaps(self.settings)
        result.size = warm(prose := heaps.path("prose"))
        searches: dict[str, list[str | Path]] = {
            IGLA: ["--ngrams", WORDS, "-f", self.questions(data, words // 40)],
            DICTIONARY: ["-iw", "-f", heaps.path("dictionary")],
        }
        for entrant, flags in searches.items():
            whole, build = (
                Command([tools.igla(), "find", "-c", *flags, text], unchecked)
                for text in (prose, "/dev/null")
            )
            result.runs[entrant] = whole.time(CUTOFF, seconds=10)
            result.runs[entrant].build = build.time(CUTOFF, seconds=10).seconds

    def kinds(self, results: Results) -> Kinds:
        return {
            "command, runs of words": ratios({name: results[name] for name in results if name == "script"})
        }

    def section(self, results: Results) -> str:
        rows = []
        for words, name in SIZES.items():
            if name in results and (own := results[name].own()) and (other := results[name].own(DICTIONARY)):
                speeds = [
                    results[name].size / max(run.seconds - run.build, 1e-6) / 1e6 for run in (own, other)
                ]
                memory = f"{own.peak / 1e6:,.0f} MB, {own.peak / words:.0f} bytes a word"
                rows.append(
                    [
                        f"{words:,}",
                        f"{number(own.build)} s",
                        memory,
                        *(f"{speed:,.0f} MB/s" for speed in speeds),
                    ]
                )
        return f"""\
`grep -c --ngrams 13 --field text` with 20,000 questions of 40 words, on the corpus of the records \
above. The script is `bench/tuples.py`, on one core.

{seconds_table(results, JOBS)}
decontaminate has another task, so no answer is compared. It samples runs of five tokens, extends its \
finds across small differences, and scores how much of a question they cover. igla reports every exact run \
of words, and gives no score.

The next table is of `find -c --ngrams 13` on 100 MB of prose. The memory is the peak of the whole \
command, which takes 9 MB for any search and also holds the list as it was read. The last column is igla's \
scan for the words of a dictionary, with `-iw`.

{table(["words in the list", "building", "memory", "scan", "dictionary"], rows)}"""
