"""`igla reuse` against sim_text, on ten times the documents, and against a corpus."""

import json
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from string import ascii_lowercase, ascii_uppercase

from . import inputs, tools
from .model import Result, Results
from .places import INPUTS
from .processes import Command, race, seconds_table, warm
from .suite import Cell, Suite

DOCUMENT_BYTES, COPIED_BYTES = 20_000, 7_000
JOBS = {
    "documents-1000": "1,000 documents of 20 kB",
    "documents-10000": "10,000 documents",
    "documents-1000-gap": "1,000 documents, `--max-gap 2`",
}
SOURCES = {
    "against-text": "100 documents against one text of 20 MB",
    "against-text-10": "against 200 MB",
    "against-files": "against the same in 10,000 files",
    "against-records": "against the same as 10,000 records of JSON Lines",
}


def shifted(text: bytes, shift: int) -> bytes:
    """Caesar's cipher: other words, repeated in the same way."""
    moved = "".join(letters[shift:] + letters[:shift] for letters in (ascii_lowercase, ascii_uppercase))
    return text.translate(bytes.maketrans((ascii_lowercase + ascii_uppercase).encode(), moved.encode()))


def documents(count: int, copies: int) -> Path:
    """Cuts of English, every tenth ending with a third of the next. Each copy has its own cipher."""
    folder = INPUTS / f"documents.{count}.{copies}"
    if not folder.exists():
        draft = folder.with_name(folder.name + ".draft")
        draft.mkdir(parents=True, exist_ok=True)
        english = inputs.content("english.txt").decode("ascii", "ignore").encode()
        cuts = [english[at : at + DOCUMENT_BYTES] for at in range(0, count * DOCUMENT_BYTES, DOCUMENT_BYTES)]
        for number in range(0, count, 10):
            cuts[number] = cuts[number][:-COPIED_BYTES] + cuts[number + 1][:COPIED_BYTES]
        for number in range(count * copies):
            (draft / f"doc-{number:05}.txt").write_bytes(shifted(cuts[number % count], number // count))
        draft.rename(folder)
    return folder


def corpus(folder: Path, kind: str) -> Path:
    """All the documents of a folder in one file."""
    path = folder.with_name(f"{folder.name}.{kind}")
    if not path.exists():
        texts = (file.read_text() for file in sorted(folder.iterdir()))
        lines = (json.dumps({"text": text}) for text in texts) if kind == "jsonl" else texts
        path.write_text("\n".join(lines) + "\n")
    return path


def copied_documents(output: bytes) -> str:
    """How many documents have a source that holds all of them."""
    rows = (line.split(b",") for line in output.splitlines()[1:])
    return str(len({row[0] for row in rows if float(row[2]) > 0.99}))


def planted_pairs(output: bytes) -> str:
    """How many of the planted pairs are named together on a line. The tools differ on what a word is."""
    pairs = {tuple(sorted(map(int, re.findall(rb"doc-(\d+)", line)))) for line in output.splitlines()}
    return str(sum(len(pair) == 2 and pair[0] % 10 == 0 and pair[1] == pair[0] + 1 for pair in pairs))


class Reuse(Suite):
    name = "reuse"
    title = "`igla reuse`"
    peers = ("sim_text",)

    def cells(self) -> Iterator[Cell]:
        ways: tuple[tuple[int, list[str]], ...] = ((1, []), (10, []), (1, ["--max-gap", "2"]))
        yield from ((name, partial(self.race, *way)) for name, way in zip(JOBS, ways, strict=True))
        corpora = ((1, "txt"), (10, "txt"), (10, "files"), (10, "jsonl"))
        yield from ((name, partial(self.against, *way)) for name, way in zip(SOURCES, corpora, strict=True))

    def against(self, copies: int, kind: str, result: Result) -> None:
        folder = documents(self.settings.scaled(1_000), copies)
        own = sorted(folder.iterdir())[: self.settings.scaled(1_000) // 10]
        copied = INPUTS / f"essays.{len(own)}"
        copied.mkdir(exist_ok=True)
        for file in own:
            (copied / file.name).write_bytes(file.read_bytes())
        sources = folder if kind == "files" else corpus(folder, kind)
        result.size, result.expected = warm(sources), str(len(own))
        flags = ["--against-field", "text"] if kind == "jsonl" else []
        ours = Command(
            [tools.igla(), "reuse", "--csv", copied, "--against", sources, *flags], copied_documents
        )
        counted = sorted(sources.iterdir()) if kind == "files" else [sources]
        # It is a yardstick that seeks nothing, so it has no answer to check.
        words = Command(["wc", "-w", *counted], lambda _: str(len(own)))
        race(result, self.settings, ours, lambda: {"wc -w": words})

    def race(self, copies: int, flags: list[str], result: Result) -> None:
        count = self.settings.scaled(1_000)
        folder = documents(count, copies)
        result.size, result.expected = warm(folder), str(count * copies // 10)

        def peers() -> dict[str, Command]:
            words = [tools.program("sim_text"), "-r", "8", "-p", *map(str, sorted(folder.iterdir()))]
            return {"sim_text": Command(words, planted_pairs)} if copies == 1 and not flags else {}

        ours = Command([tools.igla(), "reuse", "--csv", *flags, folder], planted_pairs)
        race(result, self.settings, ours, peers)

    def section(self, results: Results) -> str:
        return (
            "`igla reuse --csv` and `sim_text -r 8 -p` on cuts of English. A long passage is planted in every"
            " tenth document, and both must find all of those. The 10,000 are the 1,000 in ten ciphers: ten"
            " times the text, and about ten times the pairs.\n\n" + seconds_table(results, JOBS) + "\n"
            "With `--against`, the first 100 documents are sought in the 1,000 or the 10,000, and each must"
            " be found whole. `wc -w` only counts the words of the sources.\n\n"
            + seconds_table(results, SOURCES)
        )
