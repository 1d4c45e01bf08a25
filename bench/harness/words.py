"""Words through `Matcher`, where the text is not like the list, and where case is ignored."""

import random
import re
from collections.abc import Iterator
from functools import cache, partial
from itertools import product
from pathlib import Path

from . import inputs
from .library import Library, only, ratios, speed
from .many import PEERS, TEDDY_PATTERNS, TEXT_BYTES
from .markdown import folded, grid
from .model import IGLA, Ratio, Result, Results, geometric_mean
from .suite import Cell, Kinds
from .workers import Job, entrants, race_in_turns

LANGUAGES = ("english", "polish", "russian", "portuguese", "chinese")
EXACT = "igla-exact"


def mixed_prose(size: int) -> Path:
    """Five languages by turns, in sections of a fortieth."""

    def make() -> bytes:
        texts = [inputs.text(f"{language}.txt", size // 5).read_bytes() for language in LANGUAGES]
        step = max(size // 40, 1)
        return b"".join(text[at : at + step] for at in range(0, size // 5, step) for text in texts)

    return inputs.kept(f"mixed-prose.{size}", make)


@cache
def vocabulary(language: str) -> list[bytes]:
    """A corpus's different words of five small letters or more, shuffled."""
    text = inputs.content(f"{language}.txt").decode(errors="ignore")
    words = sorted({word for word in re.findall(r"[^\W\d_]{5,}", text) if word.islower()})
    random.Random(language).shuffle(words)
    return [word.encode() for word in words]


class Words(Library):
    name = "words"
    title = "Words in HTML and in mixed prose"
    peers = ("vectorscan", "aho-corasick", "daachorse")

    def cells(self) -> Iterator[Cell]:
        for text, language, count in product(
            ("html", "prose"), ("english", "polish"), (12, 150, 3000, 60_000)
        ):
            yield (
                f"{language} in {text}/{count}",
                partial(self.race, text, language, self.settings.scaled(count)),
            )

    def race(self, kind: str, language: str, count: int, result: Result) -> None:
        size = self.settings.scaled(TEXT_BYTES)
        text = inputs.text("html.txt", size) if kind == "html" else mixed_prose(size)
        result.size = text.stat().st_size

        def drawn() -> bytes:
            words = inputs.english_words(4) if language == "english" else inputs.polish_words(run=1)
            return inputs.packed(inputs.distinct(words, count))

        peers = {peer: peer for peer in PEERS if peer != "ac-teddy" or count <= TEDDY_PATTERNS}
        job = Job(
            text, inputs.kept(f"{language}-words.{count}", drawn), 0.001 if self.settings.smoke else 0.06
        )
        race_in_turns(result, entrants(self.settings, "matcher", peers), job)

    def kinds(self, results: Results) -> Kinds:
        return {"library: 12 to 60,000 words in HTML or mixed prose": ratios(results)}

    def section(self, results: Results) -> str:
        return (
            "As above, but the text is unlike the list: 8 MiB of Python's manual in HTML, or of"
            " English, Polish, Russian, Portuguese and Chinese by turns. The words are from dictionaries.\n\n"
            f"{self.ratio_grid('words', results)}\n{folded('The best peer', self.peer_grid('', results))}"
        )


def digest(text: bytes, patterns: list[bytes]) -> str:
    """The timer's digest of all occurrences, by the plainest search."""
    found = []
    for place, pattern in enumerate(patterns):
        start = text.find(pattern)
        while start >= 0:
            found.append(place + start + len(pattern))
            start = text.find(pattern, start + 1)
    return f"{len(found)}:{sum(found)}"


def lowered(text: bytes) -> bytes:
    """The text in small letters, as far as they have the length of their capitals."""
    decoded = text.decode(errors="surrogateescape")
    changes = {
        ord(letter): letter.lower()
        for letter in set(decoded)
        if letter.isupper() and len(letter.lower().encode()) == len(letter.encode())
    }
    return decoded.translate(changes).encode(errors="surrogateescape")


class Case(Library):
    name = "case"
    title = "Ignoring case"

    def cells(self) -> Iterator[Cell]:
        for language, count in product(("russian", "polish", "portuguese", "english"), (1, 5, 200)):
            yield f"{language}/{count}", partial(self.race, language, count)

    def race(self, language: str, count: int, result: Result) -> None:
        result.size = self.settings.scaled(TEXT_BYTES)
        text, words = inputs.text(f"{language}.txt", result.size), vocabulary(language)[:count]
        listed = inputs.kept(f"{language}-vocabulary.{count}", lambda: inputs.packed(words))
        job = Job(text, listed, 0.001 if self.settings.smoke else 0.06)
        race_in_turns(result, {IGLA: "matcher+ignore_case", EXACT: "matcher"}, job)
        result.expected = digest(lowered(text.read_bytes()), words)
        exact = result.runs[EXACT]
        if exact.answer == digest(text.read_bytes(), words):
            exact.answer = ""

    def section(self, results: Results) -> str:
        def entry(result: Result) -> str:
            own = result.own()
            return f"{speed(result, own.seconds)} ({slowdown(result)})" if own else ""

        beyond_ascii = only(results, lambda parts: parts[0] != "english").values()
        found = [ratio for ratio in map(slowdown, beyond_ascii) if ratio]
        mean = f" Without English, the geometric mean is {geometric_mean(found)}." if found else ""
        return (
            "GB/s with `ignore_case` on 8 MiB, and in brackets how many times as long that takes as"
            f" igla's own exact search. The words are drawn from the text's own.{mean}\n\n"
            + grid("words", results.values(), entry)
        )


def slowdown(result: Result) -> Ratio | None:
    own, exact = result.own(), result.own(EXACT)
    return Ratio(own.seconds / exact.seconds) if own and exact else None
