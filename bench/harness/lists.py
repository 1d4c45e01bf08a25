"""The texts and the lists, one pattern a line, that the commands are given."""

import random
import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from itertools import chain, islice
from pathlib import Path

from . import inputs
from .processes import lines_and_bytes
from .suite import Settings

HASH = re.compile(rb"[0-9a-f]{32}")


def searched(settings: Settings, name: str) -> Path:
    """A corpus; in a smoke test, a little of it."""
    if not settings.smoke:
        return inputs.corpus(name)
    return inputs.corpus(name) / "kernel/time" if name == "tree" else head(name.replace("-all", ""), 1 << 20)


def head(name: str, size: int) -> Path:
    """The whole lines in the first `size` bytes of a corpus."""

    def make() -> bytes:
        with inputs.corpus(name).open("rb") as file:
            return file.read(size).rpartition(b"\n")[0] + b"\n"

    return inputs.kept(f"{name}.head.{size}", make)


def listed(name: str, count: int, patterns: Callable[[], Iterable[bytes]]) -> Path:
    return inputs.kept(f"{name}.{count}.txt", lambda: inputs.lines(inputs.distinct(patterns(), count)))


@cache
def identifier() -> str:
    """A name that a programmer might look for: neither rare nor on every page."""
    names = Counter(re.findall(rb"\b[a-z][a-z_]{7,13}\b", head("code.txt", 1 << 20).read_bytes()))
    return str(random.Random("identifier").choice([name for name, n in names.items() if n >= 20]).decode())


def words(count: int) -> Path:
    return listed("words", count, lambda: filter(bytes.isalpha, inputs.english_words(8)))


def kmers(count: int, length: int) -> Path:
    def drawn() -> Iterable[bytes]:
        pieces = inputs.pieces(inputs.content("dna.txt"), length, length, "motifs")
        return (piece for piece in pieces if not piece.strip(b"ACGT"))

    return listed(f"{length}-mers", count, drawn)


def own_lines(text: Path, count: int) -> Path:
    def shuffled() -> list[bytes]:
        lines = [line for line in text.read_bytes().split(b"\n") if line and line.isascii()]
        random.Random("lines").shuffle(lines)
        return lines

    return listed(f"lines-of-{text.name}", count, shuffled)


def hashes(text: Path, count: int) -> tuple[Path, str]:
    """Random hashes and a few from the text, and what grep must answer: only those few can occur."""

    def holding_hashes() -> bytes:
        return b"".join(line for line in text.read_bytes().splitlines(True) if HASH.search(line))

    lines = inputs.kept(f"hash-lines-of-{text.name}", holding_hashes).read_bytes().splitlines(True)
    present = [HASH.findall(line)[0] for line in islice(lines, 5)]
    path = listed(f"hashes-for-{text.name}", count, lambda: chain(present, inputs.hashes()))
    return path, lines_and_bytes(b"".join(line for line in lines if any(found in line for found in present)))
