"""The first screen of docs/performance.md: what a user can expect, and what to do about it."""

from collections.abc import Iterator

from .markdown import table, time_and_memory
from .model import Record

JOBS = (
    ("everyday", "one/rare", "one string in a log of 100 MB"),
    ("everyday", "words/3000", "3,000 words in 100 MB of prose"),
    ("everyday", "ids/numbers", "200,000 numbers in a table of 100 MB"),
    ("grep", "hashes", "a million hashes in 91 MB"),
    ("everyday", "other/gzip", "one string in the same log as `.gz`"),
    ("records", "json/mask", "masking 9,000 names in 100 MB of JSON Lines"),
    ("reads", "100k/short", "100,000 k-mers in a million sequencing reads"),
    ("grep", "tree", "one string in the Linux source tree"),
    ("grep", "start-up", "one string in a file of one line"),
)
ADVICE = """\
- **Give the whole list in one run.** A longer list costs far less than a second pass over the text.
- **Name the files instead of piping them.** igla reads a file on all cores, and a pipe on one.
- **Give many small files to one run.** igla takes longer to start than GNU grep does.
- **Compress with `bgzip` or `zstd` if you can choose.** Plain gzip can be decompressed on one core only.
- **In a program, build the `Matcher` once.** In Python, give it a whole text or column, and not single lines.
- **For many separate searches of one large corpus,** build [an index](index.md).
"""


def rows(records: dict[str, Record]) -> Iterator[list[str]]:
    for suite, cell, job in JOBS:
        result = records[suite].results.get(cell) if suite in records else None
        if result and (own := result.own()) and (peer := result.best_peer()):
            theirs = time_and_memory(result.runs[peer])
            yield [job, time_and_memory(own), f"{peer}: {theirs}", str(result.ratio())]


def section(records: dict[str, Record]) -> str:
    """`records` are by the name of their suite."""
    return "\n".join([table(["job", "igla", "fastest other tool", "ratio"], rows(records)), ADVICE])
