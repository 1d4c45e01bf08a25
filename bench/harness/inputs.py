"""Texts and lists. All are drawn with seeds, and kept on disk between runs."""

import random
import struct
import subprocess
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path

from .places import BENCH, CORPORA, INPUTS


def corpus(name: str) -> Path:
    if not (CORPORA / name).exists():
        subprocess.run([BENCH / "corpora", name], check=True)
    return CORPORA / name


@cache
def content(name: str) -> bytes:
    return corpus(name).read_bytes()


def kept(name: str, make: Callable[[], bytes]) -> Path:
    path = INPUTS / name.replace("/", "-")
    if not path.exists():
        INPUTS.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(path.name + ".draft")
        draft.write_bytes(make())
        draft.rename(path)
    return path


def packed(patterns: Iterable[bytes]) -> bytes:
    """The timing programs' list format."""
    return b"".join(struct.pack("<I", len(pattern)) + pattern for pattern in patterns)


def lines(patterns: Iterable[bytes]) -> bytes:
    return b"\n".join(patterns) + b"\n"


def text(name: str, size: int) -> Path:
    """The middle `size` bytes of a corpus, which is repeated if it is shorter."""

    def make() -> bytes:
        if name == "log":
            return log(size)
        with corpus(name).open("rb") as file:
            file.seek(max(corpus(name).stat().st_size - size, 0) // 2)
            part = file.read(size)
        return (part * -(-size // len(part)))[:size]

    return kept(f"{name}.{size}", make)


def distinct(candidates: Iterable[bytes], count: int) -> list[bytes]:
    chosen: dict[bytes, None] = {}
    for candidate in candidates:
        chosen[candidate] = None
        if len(chosen) == count:
            return list(chosen)
    raise ValueError(f"there are only {len(chosen)} patterns to draw, not {count}")


def pieces(source: bytes, shortest: int, longest: int, seed: str) -> Iterator[bytes]:
    """Random pieces of a text. Long runs of one byte are left to the hostile suite."""
    draw = random.Random(seed).random
    while True:
        start = int(draw() * (len(source) - longest))
        piece = source[start : start + shortest + int(draw() * (longest - shortest + 1))]
        if len(piece) < 16 or piece.strip(piece[:1]):
            yield piece


def pieces_in_and_around(name: str, searched: Path, shortest: int, longest: int) -> Iterator[bytes]:
    """One piece in ten from the part of a corpus that is searched, and the rest from all of it."""
    inside = pieces(searched.read_bytes(), shortest, longest, "inside")
    for number, piece in enumerate(pieces(content(name), shortest, longest, "around")):
        yield piece if number % 10 else next(inside)


@cache
def english_words(shortest: int) -> list[bytes]:
    words = [word for word in content("words.txt").split() if len(word) >= shortest and word.isascii()]
    random.Random("english").shuffle(words)
    return words


def polish_words(run: int = 5) -> Iterator[bytes]:
    """Runs of neighbours in a list of all inflected forms, so that they share stems."""
    words = content("polish-words.txt").split()
    draw = random.Random("polish")
    while True:
        start = draw.randrange(len(words))
        yield from (word for word in words[start : start + run] if len(word) >= 5)


def hashes(seed: str = "listed") -> Iterator[bytes]:
    draw = random.Random(seed)
    while True:
        yield draw.randbytes(16).hex().encode()


def urls(seed: str = "listed") -> Iterator[bytes]:
    draw = random.Random(seed)
    words = [word for word in english_words(3)[:50_000] if word.isalpha() and word.islower()]
    while True:
        host, folder, page = draw.choices(words, k=3)
        start = draw.choice((b"https://www.", b"https://", b"http://"))
        domain = draw.choice((b"example.com", b"example.org", b"example", b"test"))
        end = draw.choice((b"", b".html", b".php?id=%d" % draw.randrange(10_000)))
        yield b"%s%s.%s/%s/%s%s" % (start, host, domain, folder, page, end)


def log(size: int) -> bytes:
    """A proxy's log: a URL on every line and a hash on one in four. One line in fifty names listed ones."""
    draw = random.Random("log")
    listed = list(zip(distinct(urls(), 10_000), hashes(), strict=False))
    made = bytearray()
    for second, unlisted in enumerate(zip(urls("unlisted"), hashes("unlisted"), strict=False)):
        # Early entries are named most often, so that short lists have hits too.
        url, digest = listed[int(len(listed) ** draw.random()) - 1] if second % 50 == 0 else unlisted
        clock = (second // 3600 % 24, second // 60 % 60, second % 60)
        made += b'192.0.2.%d - - [05/Mar/2024:%02d:%02d:%02d +0000] "GET ' % (draw.randrange(256), *clock)
        made += b'%s HTTP/1.1" %d %d' % (url, draw.choice((200, 200, 304, 404)), draw.randrange(90_000))
        made += b" md5=%s\n" % digest if second % 4 == 0 else b"\n"
        if len(made) >= size:
            break
    return bytes(made[:size])
