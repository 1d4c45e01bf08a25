"""Peak memory, and what ten times the text or the list costs."""

from collections.abc import Iterator
from functools import partial

from . import inputs, lists, tools
from .markdown import number, table
from .model import Result, Results
from .processes import CUTOFF, Command, printed_count, race, warm
from .suite import Cell, Suite

GROWTH = {
    "text-one": "one pattern; 120 MB of C, then 1.2 GB",
    "text-words": "100,000 words; 120 MB of C, then 1.2 GB",
    "list-hashes": "1,000,000 hashes, then 10,000,000; 91 MB of C",
}


class Scale(Suite):
    name = "scale"
    title = "Memory and growth"
    peers = ("rg",)

    def cells(self) -> Iterator[Cell]:
        for job in GROWTH:
            for factor in (1, 10):
                race_it = self.hashes if job == "list-hashes" else partial(self.text, job == "text-words")
                yield f"{job}/{factor}", partial(race_it, factor)

    def text(self, many: bool, factor: int, result: Result) -> None:
        """The large text is the small one ten times over, so that the job is exactly ten times as large."""
        small = (
            lists.head("code.txt", 1 << 20)
            if self.settings.smoke
            else lists.head("code-all.txt", 120_000_000)
        )
        text = inputs.kept(f"{small.name}.x10", lambda: small.read_bytes() * 10) if factor > 1 else small
        wanted = (
            ["-f", str(lists.words(self.settings.scaled(100_000)))] if many else ["-e", lists.identifier()]
        )

        def count_once() -> bytes:
            return (
                Command([tools.program("rg"), "--no-config", "-Fac", *wanted, small], printed_count)
                .once(CUTOFF)
                .answer.encode()
            )

        result.expected = str(factor * int(inputs.kept(f"{small.name}.count.{many}", count_once).read_text()))
        result.size = warm(text)
        race(
            result, self.settings, Command([tools.igla(), "grep", "-ac", *wanted, text], printed_count), dict
        )

    def hashes(self, factor: int, result: Result) -> None:
        text = lists.searched(self.settings, "code.txt")
        patterns, result.expected = lists.hashes(text, self.settings.scaled(1_000_000) * factor)
        result.size = warm(text) + warm(patterns)
        race(result, self.settings, Command([tools.igla(), "grep", "-a", "-f", patterns, text]), dict)

    def section(self, results: Results) -> str:
        def entry(name: str) -> str:
            run = results[name].own() if name in results else None
            return f"{number(run.seconds)} s, {run.peak / 1e6:,.0f} MB" if run else ""

        rows = ([story, entry(f"{job}/1"), entry(f"{job}/10")] for job, story in GROWTH.items())
        return "Time and peak memory of `igla grep`.\n\n" + table(
            ["job", "small", "ten times as large"], rows
        )
