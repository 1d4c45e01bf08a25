"""`igla index`: building against plain libsais, and asking against scanning."""

import re
from collections.abc import Iterator
from pathlib import Path

from . import lists, tools
from .model import IGLA, Result, Results
from .places import INPUTS
from .processes import CUTOFF, Command, printed_count, race, seconds_table, warm
from .suite import Cell, Suite

JOBS = {
    "build": "build the index; one libsais call",
    "count": "count one pattern; `rg -c`",
    "batch": "count 100,000 lines of 32 to 64 bytes; `igla find -c`",
}
BUILD_CUTOFF = 1200


class Index(Suite):
    name = "index"
    title = "`igla index`"
    peers = ("libsais", "rg")

    def cells(self) -> Iterator[Cell]:
        yield from (("build", self.build), ("count", self.count), ("batch", self.batch))

    def paths(self) -> tuple[Path, Path]:
        """The text, and its index, which is kept for later runs."""
        text = lists.searched(self.settings, "code-all.txt")
        INPUTS.mkdir(parents=True, exist_ok=True)
        return text, INPUTS / f"{text.name}.index"

    def build(self, result: Result) -> None:
        text, index = self.paths()
        result.size = warm(text)
        command = Command([tools.igla(), "index", "build", text, "-o", index], lambda _: "")
        own = result.runs[IGLA] = command.time(BUILD_CUTOFF, seconds=0)
        if own.status == "ok":
            own.note = f"{index.stat().st_size / result.size:.2f}"
        if not self.settings.igla_only:
            plain = Command([tools.timer("time-libsais"), text], printed_count).once(BUILD_CUTOFF)
            if plain.status == "ok":
                plain.seconds, plain.answer = float(plain.answer), ""
            result.runs["libsais"] = plain

    def built(self, result: Result) -> tuple[Path, Path]:
        text, index = self.paths()
        if not index.exists():
            tools.output(tools.igla(), "index", "build", text, "-o", index)
        result.size = warm(text)
        return text, index

    def count(self, result: Result) -> None:
        (text, index), pattern = self.built(result), lists.identifier()
        ripgrep = [tools.program("rg"), "--no-config", "-Fa", pattern, str(text)]
        result.expected = Command([*ripgrep, "--count-matches"], printed_count).once(CUTOFF).answer
        result.runs[IGLA] = Command(
            [tools.igla(), "index", "count", index, pattern], printed_count
        ).time_brief()
        if not self.settings.igla_only:
            result.runs["rg"] = Command([*ripgrep, "-c"], lambda _: "").time(CUTOFF)

    def batch(self, result: Result) -> None:
        text, index = self.built(result)

        def lines() -> list[bytes]:
            return re.findall(rb"(?m)^\s*([!-~][ -~]{31,63})$", lists.head("code.txt", 32 << 20).read_bytes())

        patterns = lists.listed("code-lines", self.settings.scaled(100_000), lines)
        own = Command([tools.igla(), "index", "count", index, "-f", patterns], printed_count)
        scan = Command([tools.igla(), "find", "--raw", "-c", "-f", patterns, text], printed_count)
        # The text has been warmed for the scan, and this warms what is read of the index.
        own.once(CUTOFF)
        race(result, self.settings, own, lambda: {"scanning": scan})

    def section(self, results: Results) -> str:
        built = results.get("build", Result("")).own()
        size = f" The index is {built.note} times the size of the text." if built else ""
        return (
            "On 1.2 GB of C. igla's times are for the whole command, with writing the index to disk;"
            f" libsais's is for the call alone.{size}\n\n" + seconds_table(results, JOBS)
        )
