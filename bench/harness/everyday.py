"""Everyday jobs for the command, against the commands that people use for them today."""

import re
import shlex
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from . import tools
from .heaps import Heaps
from .library import only, ratios
from .model import Result, Results
from .processes import COURTESY, Command, lines_and_bytes, race, seconds_table, warm
from .suite import Cell, Kinds, Suite

GREPS = {"rg": "{rg} --no-config -F", "ugrep": "{ugrep} -F", "grep": "{grep} -F"}
# Most lists are given first to the peer that does not choke on them.
LONG_LIST = ("grep", "ugrep", "rg")
CUTOFF = 20.0


@dataclass(frozen=True)
class Task:
    """Command lines, with the names of programs and of files in braces."""

    story: str
    own: str
    peers: dict[str, str]
    # The answer, for a job that no peer is known to get right in time.
    oracle: Callable[[Heaps], int] | None = None


def grep(story: str, arguments: str, order: tuple[str, ...] = tuple(GREPS), before: str = "") -> Task:
    peers = {peer: f"{before}{GREPS[peer]} {arguments}" for peer in order}
    return Task(story, f"{before}{{igla}} grep {arguments}", peers)


def lines_with_accented_words(heaps: Heaps) -> int:
    words, word = set(heaps.path("accented").read_text().split()), re.compile(r"\w+")
    lines = Counter(heaps.path("prose").read_text().lower().split("\n"))
    return sum(count for line, count in lines.items() if not words.isdisjoint(word.findall(line)))


COUNT_WORDS = "awk '{{n[$0]++}} END {{for (word in n) print n[word], word}}'"
TASKS = {
    "one/rare": grep("a rare string in a log, `-c`", "-c etc/passwd {log}"),
    "one/case": grep("a rare string, `-ci`", "-ci sqlmap {log}"),
    "one/common": grep("a common string", "' 404 ' {log}"),
    "one/other": grep("`-v`", "-v ' 200 ' {log}"),
    "one/word": grep("`-cw the` in prose", "-cw the {prose}"),
    "one/accented": grep("`-ci` beyond ASCII", "-ci użytkownika {prose}"),
    "one/pipe": grep("from a pipe", "-c etc/passwd", before="cat {log} | "),
    "words/5": grep("5 strings in a log, `-c`", "-c -e sqlmap -e passwd -e .env -e wp-login -e Nikto {log}"),
    "words/150": grep("150 words in prose, `-c`", "-c -f {some_words} {prose}"),
    "words/3000": grep("3,000 words, `-c`", "-c -f {many_words} {prose}"),
    "words/accented": replace(
        grep("1,000 Polish words, `-ciw`", "-ciw -f {accented} {prose}"), oracle=lines_with_accented_words
    ),
    "words/dictionary": grep("a dictionary, `-c`", "-c -f {dictionary} {prose}", LONG_LIST),
    "words/no-dictionary": grep("a dictionary, `-v`", "-v -f {dictionary} {prose}", LONG_LIST),
    "words/each": grep("a dictionary, `-ow`", "-ow -f {dictionary} {prose}", LONG_LIST),
    "words/chinese": grep("a Chinese dictionary, `-c`", "-c -f {chinese_dictionary} {chinese}", LONG_LIST),
    "words/stop": grep("stop words, `-cvw`", "-cvw -f {stop_words} {prose}"),
    "words/paragraphs": grep(
        "the same in paragraphs of three languages", "-cvw -f {commonest_words} {paragraphs}"
    ),
    "ids/addresses": grep("300 addresses in a log, `-w`", "-w -f {suspects} {log}"),
    "ids/short": grep("2,000 short numbers in a log, `-cw`", "-cw -f {few_numbers} {log}"),
    "ids/numbers": grep("200,000 numbers in a table, `-cw`", "-cw -f {numbers} {variants}", LONG_LIST),
    "ids/names": grep("50,000 names in a table, `-w`", "-w -f {names} {variants}"),
    "other/gzip": Task(
        "a rare string in a `.gz`",
        "{igla} grep --decompress -c etc/passwd {packed_log}",
        {peer: f"{GREPS[peer]} -zc etc/passwd {{packed_log}}" for peer in ("rg", "ugrep")},
    ),
    "other/bgzf": Task(
        "the same in BGZF",
        "{igla} grep --decompress -c etc/passwd {blocked_log}",
        {peer: f"{GREPS[peer]} -zc etc/passwd {{blocked_log}}" for peer in ("rg", "ugrep")},
    ),
    "other/zip": Task(
        "the same in a zip of 100 files",
        "{igla} grep --archives -h etc/passwd {zipped_log}",
        {"ugrep": GREPS["ugrep"] + " -zh etc/passwd {zipped_log}"},
    ),
    "other/field": Task(
        "`-x --field` with 200,000 numbers",
        "{igla} grep -x --field 2 -f {numbers} {variants}",
        {"awk": "awk 'NR == FNR {{wanted[$0]; next}} $2 in wanted' {numbers} {variants}"},
    ),
    "other/replace": Task(
        "`replace` one string",
        "{igla} replace Mozilla Browser {log}",
        {"rg": GREPS["rg"] + " --passthru -r Browser Mozilla {log}"},
    ),
    "other/tally": Task(
        "`find --tally -w` stop words (peer: with awk)",
        "{igla} find --tally -w -f {stop_words} {prose} | awk '$1 {{print $1, $2}}'",
        {"rg": GREPS["rg"] + " -ow -f {stop_words} {prose} | " + COUNT_WORDS},
    ),
}
KINDS = {
    "one": "one string",
    "words": "lists of words",
    "ids": "lists of numbers and names",
    "other": "other jobs",
}


def short_or_size(output: bytes) -> str:
    """A count as it is printed, and of lines their number and size."""
    return (output.decode().strip() or "0") if len(output) < 20 else lines_and_bytes(output)


class Everyday(Suite):
    name = "everyday"
    title = "Everyday jobs"
    peers = tuple(GREPS)

    def cells(self) -> Iterator[Cell]:
        heaps = Heaps(self.settings)
        return ((name, partial(self.race, heaps, task)) for name, task in TASKS.items())

    def race(self, heaps: Heaps, task: Task, result: Result) -> None:
        def place(name: str) -> str:
            if name == "igla":
                return tools.igla()
            if name in GREPS:
                return tools.program(name)
            result.size = max(result.size, warm(heaps.path(name)))
            return str(heaps.path(name))

        def command(line: str) -> Command:
            line = line.format_map({name: shlex.quote(place(name)) for name in re.findall(r"{(\w+)}", line)})
            return Command(["sh", "-c", line] if " | " in line else shlex.split(line), short_or_size)

        if task.oracle:
            result.expected = str(task.oracle(heaps))
        race(
            result,
            self.settings,
            command(task.own),
            lambda: {n: command(p) for n, p in task.peers.items()},
            CUTOFF,
        )

    def kinds(self, results: Results) -> Kinds:
        def of(kind: str) -> Results:
            return only(results, lambda parts: parts[0] == kind)

        return {f"command, everyday: {story}": ratios(of(kind)) for kind, story in KINDS.items()}

    def section(self, results: Results) -> str:
        return f"""\
Whole commands on all cores, with their peak memory in brackets, as people type them: in a UTF-8 locale \
and with no option for speed. Each text has 100 MB: a web server's log and a table of variants, both \
generated, and English, Polish, Russian or Chinese prose.

{seconds_table(results, {name: task.story for name, task in TASKS.items()})}
A peer is stopped after {CUTOFF:g} s, which then counts as its time, or after {COURTESY:g} s once it is \
behind a peer that has finished. Peers differ on what a word is beyond ASCII; one that gives another answer \
is marked as wrong.
"""
