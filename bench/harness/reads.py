"""`igla reads` against the tools that keep reads by motifs and by k-mers."""

import gzip
import os
import random
import re
import zlib
from collections.abc import Iterable, Iterator
from functools import cache, partial
from itertools import chain, islice
from pathlib import Path

from . import inputs, tools
from .library import ratios
from .markdown import table
from .model import IGLA, Ratio, Result, Results
from .processes import CUTOFF, Command, seconds_table, warm
from .suite import Cell, Kinds, Settings, Suite

K = 31
BASES = 150_000_000
# The shortest and the longest read, and the bases for each that is misread.
READS = {"short": (150, 150, 200), "long": (1_000, 19_000, 30)}
LISTS = {
    "motifs": "30 motifs",
    "100k": "100,000 k-mers",
    "1m-rare": "a million k-mers that few reads hold",
    "1m": "a million k-mers",
    "genome": "a genome",
}
JOBS = {
    f"{listed}/{reads}{packed}": f"{words}, {reads} reads{packed and ', gzip'}"
    for listed, words in LISTS.items()
    for reads in READS
    for packed in ("", "-gz")
    if not listed.startswith("1m") or (reads, packed) == ("short", "")
}
COMPLEMENT = bytes.maketrans(b"ACGT", b"TGCA")


@cache
def genomes(settings: Settings) -> list[bytes]:
    """The corpus's chromosomes, E. coli's first, without the ambiguity letters on which tools differ."""
    others = bytes(set(range(256)) - set(b"ACGT"))
    records = inputs.content("genomes.fasta").split(b"\n>")
    sequences = (record.partition(b"\n")[2].translate(None, others) for record in records)
    return [sequence[: settings.scaled(len(sequence))] for sequence in sequences]


def sequenced(settings: Settings, kind: str) -> bytes:
    """Reads from both strands of all the genomes, with misread bases and uneven qualities."""
    shortest, longest, spacing = READS[kind]
    draw = random.Random(kind)
    qualities = bytes(draw.choices(b"F:,#", weights=(85, 9, 5, 1), k=1 << 22))
    pieces = inputs.pieces(b"".join(genomes(settings)), shortest, longest, kind)
    made = bytearray()
    for number, piece in enumerate(islice(pieces, 2 * settings.scaled(BASES) // (shortest + longest))):
        read = bytearray(piece.translate(COMPLEMENT)[::-1] if draw.random() < 0.5 else piece)
        for _ in range(int(len(read) / spacing + draw.random())):
            read[draw.randrange(len(read))] = draw.choice(b"ACGT")
        start = draw.randrange(len(qualities) - len(read))
        quality = qualities[start : start + len(read)]
        made += b"@run7.%d length=%d\n%s\n+\n%s\n" % (number, len(read), read, quality)
    return bytes(made)


def fasta(sequences: Iterable[bytes]) -> bytes:
    return b"".join(b">%d\n%s\n" % numbered for numbered in enumerate(sequences))


def names_in_any_order(output: bytes) -> str:
    """Some peers reorder the records, and one turns them into FASTA and adds to their headers."""
    names = sorted(re.findall(rb"(?m)^[@>](\S+)", output))
    return f"{len(names)}:{zlib.crc32(inputs.lines(names))}"


class Reads(Suite):
    name = "reads"
    title = "Filtering reads"
    peers = ("seqkit", "deacon", "back_to_sequences", "bbduk.sh")

    def cells(self) -> Iterator[Cell]:
        yield from ((name, partial(self.race, name)) for name in JOBS)

    def reads(self, name: str) -> Path:
        kind, bases = name.removesuffix("-gz"), self.settings.scaled(BASES)
        plain = inputs.kept(f"reads.{kind}.{bases}.fq", partial(sequenced, self.settings, kind))
        if kind == name:
            return plain
        return inputs.kept(f"{plain.name}.gz", lambda: gzip.compress(plain.read_bytes(), 4))

    def listed(self, name: str) -> Path:
        count = 30 if name == "motifs" else self.settings.scaled(100_000 if name == "100k" else 1_000_000)

        def sequences() -> list[bytes]:
            genome = genomes(self.settings)[0]
            if name == "genome":
                return [genome]
            length = 20 if name == "motifs" else K
            pieces = inputs.pieces(genome, length, length, name)
            if name == "1m-rare":
                # Read backwards, a genome has the same make-up and other k-mers.
                pieces = chain(islice(pieces, count // 1000), (piece[::-1] for piece in pieces))
            return inputs.distinct(pieces, count)

        return inputs.kept(f"reads.{name}.{self.settings.scaled(BASES)}.fa", lambda: fasta(sequences()))

    def race(self, job: str, result: Result) -> None:
        listed, kind = job.split("/")
        patterns, reads = self.listed(listed), self.reads(kind)
        result.size = warm(reads)
        kmers = [] if listed == "motifs" else ["--kmers", str(K)]
        entrants: dict[str, list[str | Path]] = {IGLA: [tools.igla(), "reads", *kmers, "-f", patterns, reads]}
        if not self.settings.igla_only:
            entrants |= by_kmers(patterns, reads) if kmers else by_motifs(patterns, reads)
        # Each peer has its own ratio, so none is stopped for being slower than another.
        for name, words in entrants.items():
            result.runs[name] = Command(words, names_in_any_order).time(CUTOFF * self.settings.patience)

    def kinds(self, results: Results) -> Kinds:
        return {"command: filtering reads": ratios(results)}

    def section(self, results: Results) -> str:
        peers = list(dict.fromkeys(peer for result in results.values() for peer in result.peers("ok")))

        def against(result: Result, peer: str) -> str:
            own, run = result.own(), result.own(peer)
            return str(Ratio(run.seconds / own.seconds)) if own and run else ""

        rows = ([JOBS[name], *(against(result, peer) for peer in peers)] for name, result in results.items())
        return (
            "`igla reads` on 150 million bases of FASTQ, drawn with errors from 49 MB of genomes: short reads"
            " of 150 bases, and long ones of 10,000 on average. The motifs have 20 bases and the k-mers 31."
            " They come from E. coli, as a fifth of the reads do. Building the set is included, every tool"
            " compares exactly on both strands, and all must keep the same records.\n\n"
            + seconds_table(results, JOBS)
            + "\n\nHow many times faster igla is than each:\n\n"
            + table(["job", *peers], rows)
        )


def cores() -> str:
    return str(len(os.sched_getaffinity(0)))


def bbduk(patterns: Path, reads: Path, k: int) -> list[str | Path]:
    options = [f"k={k}", "maskmiddle=f", "minlength=0", "interleaved=f", f"threads={cores()}", "-Xmx4g"]
    return [tools.program("bbduk.sh"), f"ref={patterns}", f"in={reads}", "outm=stdout.fq", *options]


def by_motifs(patterns: Path, reads: Path) -> dict[str, list[str | Path]]:
    motifs = patterns.read_bytes().split()[1::2]
    lines = inputs.kept(f"{patterns.name}.txt", lambda: inputs.lines(motifs))
    return {
        "seqkit": [tools.program("seqkit"), "grep", "-j", cores(), "--by-seq", "-f", lines, reads],
        "BBDuk": bbduk(patterns, reads, len(motifs[0])),
    }


def by_kmers(patterns: Path, reads: Path) -> dict[str, list[str | Path]]:
    # Deacon keeps its index in a file.
    script = """set -e; index=$(mktemp); trap 'rm "$index"' EXIT
        "$0" index build -q -t "$1" -k "$2" -w 1 "$3" >"$index"
        "$0" filter -q -t "$1" -a 1 -r 0 "$index" "$4"
    """
    files = ["--in-kmers", str(patterns), "--in-sequences", str(reads), "--out-sequences", "/dev/fd/3"]
    return {
        "Deacon": ["sh", "-c", script, tools.program("deacon"), cores(), str(K), patterns, reads],
        # It reports on standard output.
        "back_to_sequences": ["sh", "-c", '"$@" 3>&1 >&2', "sh", tools.program("back_to_sequences"), *files],
        "BBDuk": bbduk(patterns, reads, K),
    }
