#!/usr/bin/env python3
"""Measures what comes of guessed encodings: missed words, wrong writes and refusals.

Usage: bench/guesses.py IGLA FOLDER [TRIALS [SEED]]

FOLDER has Debian's vim-runtime and coreutils, unpacked. Their tutorials and messages are the texts.
"""

import gettext
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

ENCODINGS = {
    "cp1252": "fr de es pt it sv da",
    "cp1250": "pl cs hu hr sk",
    "iso8859-2": "pl cs hu",
    "cp1251": "ru uk bg",
    "koi8-r": "ru",
    "cp1253": "el",
    "cp1254": "tr",
    "cp1257": "lt lv et",
    "cp932": "ja",
    "euc-jp": "ja",
    "gbk": "zh_CN",
    "big5": "zh_TW",
    "euc-kr": "ko",
}
# Scripts without spaces are cut into words of two or three characters.
WORD = re.compile(r"[\u3040-\u9fff]{2,3}|[^\W\d_\u3040-\u9fff]{2,}")


def lines_of(folder: Path, language: str, encoding: str) -> list[str]:
    texts = [
        path.read_text() for path in folder.glob(f"usr/share/vim/*/tutor/tutor.{language.lower()}.utf-8")
    ]
    for path in folder.glob(f"usr/share/locale/{language}/LC_MESSAGES/coreutils.mo"):
        with path.open("rb") as file:
            texts += vars(gettext.GNUTranslations(file))["_catalog"].values()
    lines = (line.strip() for text in texts for line in text.split("\n"))
    return [
        line for line in lines if len(line) > 20 and line.encode(encoding, "replace").decode(encoding) == line
    ]


def trials(
    igla: str, lines: list[str], encoding: str, rng: random.Random, work: Path
) -> Iterator[tuple[str, bool]]:
    """Yields the name of each measure, and whether this trial counts for it."""

    def run(*args: str, text: bytes, listed: bytes = b"") -> subprocess.CompletedProcess[bytes]:
        (work / "text").write_bytes(text)
        (work / "list").write_bytes(listed)
        return subprocess.run([igla, *args, "text"], cwd=work, capture_output=True, check=False)

    def accented(text: str) -> list[str]:
        return [word for word in WORD.findall(text) if not word.isascii()]

    line = rng.choice([line for line in rng.sample(lines, min(300, len(lines))) if accented(line)])
    words, word = WORD.findall(line), rng.choice(accented(line))
    first = max(0, words.index(word) - rng.randrange(3))
    three = ("" if "\u3040" <= word[0] <= "\u9fff" else " ").join(words[first : first + 3]) + "\n"
    yield (
        "a text of three words misses its word",
        run("find", word, text=three.encode(encoding)).returncode != 0,
    )
    found = run("find", "-f", "list", text=line.encode(), listed=word.encode(encoding) + b"\n")
    yield "a list of one word misses it", found.returncode != 0

    start, new = (
        rng.randrange(len(lines) - 50),
        rng.choice(accented(" ".join(rng.sample(lines, 50))) or [word]),
    )
    long = "\n".join([*lines[start : start + 49], line])
    for name, text in [("three words", three), ("one line", line), ("50 lines", long)]:
        old = rng.choice(WORD.findall(text))
        done = run("replace", old, new, text=text.encode(encoding))
        yield f"{name}: refused", done.returncode == 2
        yield (
            f"{name}: written wrong",
            done.returncode == 0 and done.stdout != text.replace(old, new).encode(encoding),
        )
    phrase = line[line.index(word) :][: rng.randrange(4, 13)].replace('"', "").replace("\t", "").strip()
    for name, value in [("a map of one word", word), ("a map of one phrase", phrase)]:
        row = f"key\t{value}\n".encode(encoding)
        done = run("replace", "--map", "list", text=b"key", listed=row)
        is_utf8 = not row.isascii() and row.decode(errors="replace").encode() == row
        yield f"{name}: refused", done.returncode == 2
        yield (
            f"{name}: valid UTF-8 by chance, and taken for it without a warning",
            is_utf8 and not done.stderr,
        )
        yield f"{name}: written wrong", done.returncode == 0 and done.stdout != value.encode() and not is_utf8
    warned = run("replace", "--map", "list", text=b"key", listed=f"key\t{word}\n".encode()).stderr
    yield "a map of one word in UTF-8 gets a warning", b"looks more like" in warned


def main() -> None:
    igla, folder = str(Path(sys.argv[1]).resolve()), Path(sys.argv[2])
    count = int(sys.argv[3]) if len(sys.argv) > 3 else 200
    rng, counts, where = (
        random.Random(sys.argv[4] if len(sys.argv) > 4 else 1),
        Counter[str](),
        dict[str, Counter[str]](),
    )
    with tempfile.TemporaryDirectory() as work:
        for encoding, languages in ENCODINGS.items():
            texts = [lines_of(folder, language, encoding) for language in languages.split()]
            for _ in range(count):
                for measure, counted in trials(igla, rng.choice(texts), encoding, rng, Path(work)):
                    counts[measure] += counted
                    where.setdefault(measure, Counter())[encoding] += counted
    total = count * len(ENCODINGS)
    for measure, number in counts.items():
        print(
            f"{measure}: {number} of {total} ({number / total:.2%})", dict((+where[measure]).most_common(6))
        )


if __name__ == "__main__":
    main()
