"""The usual script for finding test questions: counts the records that share a run of words with a list.

Usage: tuples.py WORDS LIST CORPUS
"""

import json
import re
import sys
from collections.abc import Iterator

WORD = re.compile(r"\w+")


def runs(text: str, size: int) -> Iterator[tuple[str, ...]]:
    words = WORD.findall(text.lower())
    return zip(*(words[start:] for start in range(size)), strict=False)


def main() -> None:
    size = int(sys.argv[1])
    with open(sys.argv[2], encoding="utf-8") as listed, open(sys.argv[3], encoding="utf-8") as corpus:
        wanted = {run for entry in listed for run in runs(entry, size)}
        print(sum(not wanted.isdisjoint(runs(json.loads(line)["text"], size)) for line in corpus))


if __name__ == "__main__":
    main()
