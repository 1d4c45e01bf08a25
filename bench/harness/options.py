"""What the options for words, spacing and typography cost, against igla's own search without them."""

import random
import re
import unicodedata
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

from . import inputs
from .library import Library, only, speed
from .many import TEXT_BYTES
from .markdown import grid
from .model import IGLA, Result, Results
from .suite import Cell
from .words import EXACT, slowdown
from .workers import Job, race_in_turns

PHRASES = 1000
WORD = r"[^\W\d_]+"
UNSPACED = "\u0e01-\u0eff\u3005-\u3007\u3041-\u30fa\u30fc-\u312f\u3400-\u4dbf\u4e00-\ua4cf"

# For each option: the search that it is set against, and the words that it can match.
WORD_OPTIONS = {
    "word_chars": ("whole_words", r"(?<!\w)(?<!\w[.-])\w+(?![.-]?\w)"),
    "domains": ("whole_words+ignore_case", r"(?<!\w)(?<!\w-)\w+(?![.-]?\w)"),
    "unspaced": ("whole_words", rf"[^\W{UNSPACED}]+"),
}
PLAIN = {
    **dict.fromkeys("‘’‚‛‹›『』ʼ′´", "'"),
    **dict.fromkeys("“”„‟«»「」″", '"'),
    **dict.fromkeys("‐‑‒–—―−", "-"),
    **dict.fromkeys("\xad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", ""),
}
# For each option: what it may change, and into what.
FOLDINGS: dict[str, tuple[str, Callable[[str], str]]] = {
    "any_space": (r"[^\S\x1c-\x1f]{2,}|[^\S \x1c-\x1f]", lambda _: " "),
    "ignore_typography": (
        r"[^\0-\x7f]",
        lambda old: PLAIN.get(
            old, "".join(PLAIN.get(new, new) for new in unicodedata.normalize("NFKC", old))
        ),
    ),
}


def digest(text: str, matches: list[tuple[int, int]]) -> str:
    """The timer's digest of patterns' places and their ends, which are given in characters."""
    total = at = offset = 0
    for place, end in sorted(matches, key=lambda match: match[1]):
        offset += len(text[at:end].encode(errors="surrogateescape"))
        total, at = total + place + offset, end
    return f"{len(matches)}:{total}"


def folded_matches(text: str, phrases: list[str], option: str) -> list[tuple[int, int]]:
    """All occurrences, by the plainest search of a folded copy."""
    changing, fold = FOLDINGS[option]
    ends, shifts = [0], [0]

    def note(old: re.Match[str]) -> str:
        new = fold(old[0])
        if len(new) != len(old[0]):
            shifts.append(shifts[-1] + len(old[0]) - len(new))
            # What folds to nothing is no part of a match that ends there.
            ends.append(old.end() - shifts[-1] + (not new))
        return new

    copy, found = re.sub(changing, note, text), []
    for place, phrase in enumerate(phrases):
        start = copy.find(phrase)
        while start >= 0:
            end = start + len(phrase)
            if option == "any_space" or not unicodedata.combining(copy[end : end + 1] or " "):
                found.append((place, end + shifts[bisect_right(ends, end) - 1]))
            start = copy.find(phrase, start + 1)
    return found


class Options(Library):
    name = "options"
    title = "Words, spacing and typography"

    def cells(self) -> Iterator[Cell]:
        for count, option in product((100, 10_000), WORD_OPTIONS):
            yield f"{option}/{count} words", partial(self.race_words, option, count)
        for language, option in product(("english", "polish", "russian", "chinese", "html"), FOLDINGS):
            yield f"{option}/{language}", partial(self.race_phrases, option, language)

    def text(self, language: str) -> str:
        path = inputs.text(f"{language}.txt", self.settings.scaled(TEXT_BYTES))
        return path.read_bytes().decode(errors="surrogateescape")

    def race(self, result: Result, language: str, patterns: list[str], options: tuple[str, str]) -> None:
        text = inputs.text(f"{language}.txt", self.settings.scaled(TEXT_BYTES))
        result.size = text.stat().st_size
        name = f"{language}-options.{len(patterns)}.{result.size}"
        listed = inputs.kept(name, lambda: inputs.packed(pattern.encode() for pattern in patterns))
        engines = {IGLA: f"matcher+{options[0]}", EXACT: f"matcher+{options[1]}".rstrip("+")}
        race_in_turns(result, engines, Job(text, listed, 0.001 if self.settings.smoke else 0.06))
        # It finds other matches, and other suites check it.
        result.runs[EXACT].answer = ""

    def race_words(self, option: str, count: int, result: Result) -> None:
        text, (base, matching) = self.text("english"), WORD_OPTIONS[option]
        words = [word for word, _ in Counter(re.findall(WORD, text.lower())).most_common(count)]
        self.race(result, "english", words, (option, base))
        places = {word: place for place, word in enumerate(words)}
        keys = ((m[0].lower() if option == "domains" else m[0], m.end()) for m in re.finditer(matching, text))
        result.expected = digest(text, [(places[key], end) for key, end in keys if key in places])

    def race_phrases(self, option: str, language: str, result: Result) -> None:
        text = self.text(language)
        shape = r"[\u4e00-\u9fff]{4,6}" if language == "chinese" else rf"\b{WORD} {WORD} {WORD}\b"
        drawn = sorted(
            {found for found in re.findall(shape, text) if unicodedata.is_normalized("NFKC", found)}
        )
        phrases = random.Random(language).sample(drawn, min(PHRASES, len(drawn)))
        self.race(result, language, phrases, (option, ""))
        result.expected = digest(text, folded_matches(text, phrases, option))

    def section(self, results: Results) -> str:
        def entry(result: Result) -> str:
            own = result.own()
            return f"{speed(result, own.seconds)} ({slowdown(result)})" if own else ""

        words = only(results, lambda parts: parts[0] in WORD_OPTIONS)
        phrases = only(results, lambda parts: parts[0] in FOLDINGS)
        return (
            "GB/s on 8 MiB of English with its commonest words, and in brackets how many times as long that"
            " takes as with `whole_words` (for `domains`, with `ignore_case` too). `word_chars` is `.-`.\n\n"
            f"{grid('option', words.values(), entry)}\n"
            "The same with 1,000 phrases of three words from each text, against an exact search.\n\n"
            f"{grid('option', phrases.values(), entry)}"
        )
