"""`igla grep` against GNU grep, ripgrep and ugrep."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from . import inputs, lists, tools
from .library import ratios
from .model import IGLA, Result, Results
from .processes import COURTESY, CUTOFF, Command, lines_and_bytes, printed_count, race, seconds_table, warm
from .suite import Cell, Kinds, Suite


@dataclass(frozen=True)
class Search:
    job: str
    corpus: str = "code-all.txt"
    flags: str = ""
    count: int = 1
    patterns: Callable[[Path, int], Path] | None = None
    """Makes the list, given the text and the count. Without it, one identifier is looked for."""
    order: tuple[str, ...] = ("rg", "ugrep", "grep")
    ascii_peers: bool = False


def words(_: Path, count: int) -> Path:
    return lists.words(count)


SEARCHES = {
    "plain": Search("one pattern, 1.2 GB of C"),
    **{f"flag-{flag}": Search(f"one pattern, 1.2 GB, `-{flag}`", flags=flag) for flag in "niwc"},
    "tree": Search("one pattern, `-r` on the Linux tree", "tree", "r"),
    "words-1k": Search("1,000 words, 91 MB of C", "code.txt", "", 1_000, words),
    "words-100k": Search("100,000 words, 40 MB of English", "english.txt", "", 100_000, words),
    "words-100k-iw": Search(
        "100,000 words, `-iw`", "english.txt", "iw", 100_000, words, ("ugrep", "grep", "rg")
    ),
    "words-100k-iw-ascii": Search(
        "100,000 words, `-iw`, peers told to ignore Unicode",
        "english.txt",
        "iw",
        100_000,
        words,
        ("grep", "rg", "ugrep"),
        True,
    ),
    "kmers": Search(
        "100,000 31-mers, 49 MB of genomes", "genomes.fasta", "", 100_000, lambda _, n: lists.kmers(n, 31)
    ),
    "hashes": Search(
        "1,000,000 hashes, 91 MB of C",
        "code.txt",
        "",
        1_000_000,
        lambda text, n: lists.hashes(text, n)[0],
    ),
    "lines-vx": Search(
        "`-vx` with 500,000 of the text's lines",
        "code.txt",
        "vx",
        500_000,
        lists.own_lines,
        ("grep", "rg", "ugrep"),
    ),
}
JOBS = {
    **{name: search.job for name, search in SEARCHES.items()},
    "start-up": "start-up: one pattern, a file of one line",
}


def peer_command(
    peer: str, search: Search, arguments: list[str | Path], answer: Callable[[bytes], str]
) -> Command:
    """Each peer with the options that make it fastest for the job."""
    unicode = bool(set(search.flags) & set("iw")) and not search.ascii_peers
    flags = [f"-{flag}" for flag in search.flags if (peer, flag) != ("rg", "r")]
    options = {
        "grep": [],
        "rg": ["--no-config", "-uuu", *([] if unicode else ["--no-unicode"])],
        "ugrep": [] if unicode else ["-U"],
    }[peer]
    if peer == "rg" and search.patterns:
        options += ["--regex-size-limit=4G", "--dfa-size-limit=1G"]
    environment = {} if unicode else {"LC_ALL": "C"}
    return Command([tools.program(peer), "-F", *options, *flags, *arguments], answer, environment)


class Grep(Suite):
    name = "grep"
    title = "`igla grep`"
    peers = ("grep", "rg", "ugrep")

    def cells(self) -> Iterator[Cell]:
        yield "read", self.read
        yield from ((name, partial(self.search, search)) for name, search in SEARCHES.items())
        yield "start-up", self.start_up

    def read(self, result: Result) -> None:
        text = lists.searched(self.settings, "code-all.txt")
        result.size = warm(text)
        if not self.settings.igla_only:
            result.runs["cat"] = Command(["sh", "-c", 'cat "$0" >/dev/null', text]).time(CUTOFF)

    def search(self, search: Search, result: Result) -> None:
        text, count = lists.searched(self.settings, search.corpus), self.settings.scaled(search.count)
        wanted: list[str | Path] = (
            ["-f", search.patterns(text, count)] if search.patterns else ["-e", lists.identifier()]
        )
        if result.name == "hashes":
            result.expected = lists.hashes(text, count)[1]
        result.size = warm(text)
        arguments: list[str | Path] = ["-a", *wanted, text]
        answer = printed_count if "c" in search.flags else lines_and_bytes
        own = Command([tools.igla(), "grep", *(f"-{flag}" for flag in search.flags), *arguments], answer)
        race(
            result,
            self.settings,
            own,
            lambda: {p: peer_command(p, search, arguments, answer) for p in search.order},
        )

    def start_up(self, result: Result) -> None:
        tiny = inputs.kept("tiny.txt", lambda: b"a needle in a haystack\n")
        result.runs[IGLA] = Command([tools.igla(), "grep", "needle", tiny]).time_brief()
        if not self.settings.igla_only:
            result.runs["grep"] = Command(["grep", "-F", "needle", tiny]).time_brief()

    def kinds(self, results: Results) -> Kinds:
        found = ratios({name: result for name, result in results.items() if name in SEARCHES})
        lists = {name: ratio for name, ratio in found.items() if SEARCHES[name].patterns}
        return {
            "command: one pattern in C": {name: ratio for name, ratio in found.items() if name not in lists},
            "command: long lists": lists,
        }

    def section(self, results: Results) -> str:
        read = results.get("read", Result("")).runs.get("cat")
        limit = (
            f" Plain reading of the 1.2 GB with `cat`, on one core, takes {read.seconds:.2f} s."
            if read
            else ""
        )
        return f"""\
The whole command on all cores, with its peak memory in brackets. The words have 8 letters or more.{limit}

{seconds_table(results, JOBS)}
All get `-F -a` and write to a file. Without `-i` or `-w` Unicode changes nothing, so the peers have it \
turned off: `LC_ALL=C`, `rg --no-unicode`, `ugrep -U`. ripgrep gets `-uuu`, and higher size limits for \
lists. A peer is stopped after {CUTOFF:g} s, which then counts as \
its time, or after {COURTESY:g} s once it is behind a peer that has finished.
"""
