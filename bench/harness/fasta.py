"""`igla find --fasta` against `seqkit locate`."""

import zlib
from collections.abc import Iterator
from functools import partial

from . import inputs, lists, tools
from .library import ratios
from .model import Result, Results
from .processes import Command, race, seconds_table, warm
from .suite import Cell, Kinds, Suite

# The number of motifs and their length.
MOTIFS = {"motifs-1": (1, 10), "motifs-1000": (1_000, 20)}
JOBS = {name: f"{count:,} of {length} bases" for name, (count, length) in MOTIFS.items()}


def rows_in_any_order(output: bytes) -> str:
    rows = sorted(output.splitlines())
    return f"{len(rows)}:{zlib.crc32(inputs.lines(rows))}"


class Fasta(Suite):
    name = "fasta"
    title = "Motifs in genomes"
    peers = ("seqkit",)

    def cells(self) -> Iterator[Cell]:
        yield from ((name, partial(self.race, *shape)) for name, shape in MOTIFS.items())

    def race(self, count: int, length: int, result: Result) -> None:
        genomes = lists.searched(self.settings, "genomes.fasta")
        motifs = lists.kmers(self.settings.scaled(count), length)
        result.size = warm(genomes)

        def peers() -> dict[str, Command]:
            named = inputs.kept(
                f"{motifs.name}.fasta",
                lambda: b"".join(b">%s\n%s\n" % (m, m) for m in motifs.read_bytes().split()),
            )
            locate = [tools.program("seqkit"), "locate", "--bed", "-f", str(named), str(genomes)]
            indexed = {"seqkit --use-fmi": Command([*locate, "--use-fmi"], rows_in_any_order)}
            return (indexed if count > 1 else {}) | {"seqkit": Command(locate, rows_in_any_order)}

        own = Command(
            [tools.igla(), "find", "--fasta", "--both-strands", "-f", motifs, genomes], rows_in_any_order
        )
        race(result, self.settings, own, peers)

    def kinds(self, results: Results) -> Kinds:
        return {"command: motifs in FASTA": ratios(results)}

    def section(self, results: Results) -> str:
        return (
            "`igla find --fasta --both-strands` and `seqkit locate --bed` on 49 MB of genomes. Their rows"
            " must be the same.\n\n" + seconds_table(results, JOBS)
        )
