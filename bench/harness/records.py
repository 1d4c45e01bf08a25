"""Cells of JSON Lines and CSV, against tools that parse every record; the cost of two options."""

import csv
import io
import json
import random
import re
import shlex
import tempfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path

from . import inputs, tools
from .heaps import SIZE, Heaps
from .library import only, ratios
from .markdown import number, table
from .model import IGLA, Result, Results, Run
from .places import BENCH, PEERS
from .processes import CUTOFF, Command, printed_count, race, seconds_table, warm
from .suite import Cell, Kinds, Settings, Suite

PEER_CUTOFF = 20.0
PLAIN = f"{IGLA} without it"


class Data:
    """The files of the jobs. JSON is written as Python writes it, with an escape for all beyond ASCII."""

    def __init__(self, settings: Settings) -> None:
        self.scaled = settings.scaled

    def path(self, name: str) -> Path:
        make: Callable[[], Iterator[str]] = getattr(self, name.partition(".")[0])
        return inputs.kept(
            f"records.{self.scaled(SIZE)}.{name}", lambda: inputs.lines(map(str.encode, make()))
        )

    @cached_property
    def prose(self) -> str:
        text = inputs.content("english.txt")[: 12 << 20] + inputs.content("polish.txt")
        return re.sub(r"[^\w\n\t -~]", " ", text.decode(errors="ignore"))

    @cached_property
    def words(self) -> list[str]:
        return sorted(set(re.findall(r"[^\W\d_]{7,12}", self.prose)))

    def passage(self, draw: random.Random, shortest: int, longest: int) -> str:
        start = draw.randrange(len(self.prose) - longest)
        return self.prose[start : start + draw.randint(shortest, longest)]

    def corpus(self) -> Iterator[str]:
        draw = random.Random("corpus")
        for page in range(self.scaled(30_000)):
            address = f"https://example.test/{draw.choice(self.words)}"
            yield json.dumps({"id": page, "url": address, "text": self.passage(draw, 200, 6000)})

    def log(self) -> Iterator[str]:
        draw, names = random.Random("log"), list(self.names())
        for line in range(self.scaled(450_000)):
            named = draw.choice(names) if line % 5 == 0 else "nobody"
            message = f"{self.passage(draw, 20, 120)}:\n{named}\t({draw.randrange(900)} ms)"
            user = {"id": f"u{draw.randrange(10**6)}"}
            yield json.dumps({"time": 1_770_000_000 + line, "level": "info", "user": user, "msg": message})

    def orders(self) -> Iterator[str]:
        draw = random.Random("orders")
        yield "order,note,customer,sum"
        for order in range(self.scaled(10**6)):
            row, customer = io.StringIO(), f"c{draw.randrange(5 * 10**6)}"
            csv.writer(row).writerow(
                [order, self.passage(draw, 10, 140), customer, draw.randrange(10**5) / 100]
            )
            yield row.getvalue().removesuffix("\r\n")

    def banned(self) -> Iterator[str]:
        yield from random.Random("banned").sample(self.words, 400)

    def rare(self) -> Iterator[str]:
        yield random.Random("rare").choice([word for word in self.words if not word.isascii()])

    def names(self) -> Iterator[str]:
        """No name begins or ends another, so tools that choose between overlaps in other ways still agree."""
        words = sorted({word.title() for word in self.words if len(word) == 9})
        drawn = random.Random("names").choices(words, k=2 * self.scaled(9000))
        yield from map(" ".join, zip(drawn[::2], drawn[1::2], strict=True))

    def users(self) -> Iterator[str]:
        return (f"u{n}" for n in random.Random("users").sample(range(10**6), self.scaled(50_000)))

    def customers(self) -> Iterator[str]:
        return (f"c{n}" for n in random.Random("customers").sample(range(5 * 10**6), self.scaled(500_000)))


@dataclass(frozen=True)
class Job:
    story: str
    action: str
    field: str
    listed: str
    text: str


JOBS = {
    "json/words": Job("400 words in a key", "contains", "text", "banned", "corpus.jsonl"),
    "json/rare": Job("a rare word beyond ASCII", "contains", "text", "rare", "corpus.jsonl"),
    "json/ids": Job("50,000 IDs in a nested key, `-x`", "equals", "user.id", "users", "log.jsonl"),
    "json/mask": Job("masking 9,000 names", "mask", "msg", "names", "log.jsonl"),
    "csv/ids": Job("CSV: 500,000 IDs in a column, `-x`", "equals", "customer", "customers", "orders.csv"),
    "csv/rare": Job("CSV: a rare word in a column", "contains", "note", "rare", "orders.csv"),
}
OWN = {"contains": ["grep", "-c"], "equals": ["grep", "-cx"], "mask": ["replace", "--mask", "***"]}
# `$list` is the text of the list. jq reads no CSV.
JQ_LIST = '($list | rtrimstr("\\n") | split("\\n")) as $words | ($words | join("|")) as $any | '
JQ = {
    "contains": "reduce (inputs | select(.FIELD | test($any))) as $record (0; . + 1)",
    "equals": "INDEX($words[]; .) as $set | reduce (inputs | select($set[.FIELD])) as $record (0; . + 1)",
    "mask": 'inputs | .FIELD |= gsub($any; "***")',
}

ALLOW = "--allow 'of the' --allow 'blue tit' --allow 'in the morning'"
# A search, with the names of its files in braces, and the option whose cost is measured.
COSTS = {
    "unescape/rare": ("grep -c Nikto {log}", "--unescape json"),
    "unescape/kinds": ("grep -c Nikto {log}", "--unescape json,url,ansi"),
    "unescape/list": ("grep -cw -f {suspects} {log}", "--unescape json"),
    "unescape/find": ("find Firefox/101 {log}", "--unescape json"),
    "unescape/replace": ("replace Nikto x {log}", "--unescape json"),
    "allow/rare": ("grep -c zebra {prose}", ALLOW),
    "allow/list": ("grep -ciw -f {many_words} {prose}", ALLOW),
    "allow/mask": ("replace --mask x -iw -f {many_words} {prose}", ALLOW),
    "allow/dense": ("grep -c the {prose}", ALLOW),
    "allow/dictionary": ("grep -c -f {dictionary} {prose}", ALLOW),
}


def messages(output: bytes) -> str:
    """Of masked records, their number and a checksum of what they read as."""
    read = [json.loads(line)["msg"] for line in output.splitlines()]
    return f"{len(read)}:{zlib.crc32(json.dumps(read).encode())}"


class Imported(Command):
    """A job of bench/frames.py, which times itself."""

    def time(self, cutoff: float, seconds: float = 0) -> Run:
        with tempfile.NamedTemporaryFile("r") as times:
            run = replace(self, words=[*self.words, times.name]).once(CUTOFF)
            if samples := list(map(float, times.read().split())):
                return run.time_by(samples)
            return Run("failed", note="it ended with an exception") if run.status == "ok" else run


def miller(job: Job, listed: Path, text: Path) -> list[str | Path]:
    kind = "csv" if text.suffix == ".csv" else "jsonl"
    start: list[str | Path] = [tools.program("mlr"), f"--i{kind}", "--onidx"]
    if job.action == "equals":
        join: list[str | Path] = ["join", "-i", "nidx", "-f", listed, "-l", "1", "-r", job.field, "-j", "id"]
        return [*start, "flatten", "then", *join, "then", "count", text]
    words = "|".join(listed.read_text().split())
    return [*start, "filter", f'${job.field} =~ "{words}"', "then", "count", text]


class Records(Suite):
    name = "records"
    title = "Records and escapes"
    peers = ("polars", "duckdb", "jq", "mlr")

    def cells(self) -> Iterator[Cell]:
        data, heaps = Data(self.settings), Heaps(self.settings)
        yield from ((name, partial(self.race, data, job)) for name, job in JOBS.items())
        yield from ((name, partial(self.cost, heaps, *cost)) for name, cost in COSTS.items())

    def race(self, data: Data, job: Job, result: Result) -> None:
        listed, text = data.path(job.listed), data.path(job.text)
        result.size, answer = warm(text), messages if job.action == "mask" else printed_count

        def peers() -> dict[str, Command]:
            entrants: dict[str, Command] = {}
            for peer in ("polars",) if job.action == "mask" else ("polars", "duckdb"):
                tools.install(peer)
                python = PEERS / "venv/bin/python"
                entrants[peer] = Imported(
                    [python, BENCH / "frames.py", peer, job.action, job.field, listed, text], answer
                )
            if text.suffix != ".csv":
                program = JQ_LIST + JQ[job.action].replace("FIELD", job.field)
                entrants["jq"] = Command(
                    [tools.program("jq"), "-nc", "--rawfile", "list", listed, program, text], answer
                )
            if job.action != "mask":
                entrants["Miller"] = Command(miller(job, listed, text), answer)
            return entrants

        own = Command([tools.igla(), *OWN[job.action], "--field", job.field, "-f", listed, text], answer)
        race(result, self.settings, own, peers, PEER_CUTOFF)

    def cost(self, heaps: Heaps, search: str, option: str, result: Result) -> None:
        paths = {name: heaps.path(name) for name in re.findall(r"{(\w+)}", search)}
        result.size = max(map(warm, paths.values()))
        words = [tools.igla(), *(word.format_map(paths) for word in search.split())]
        for entrant, more in ((IGLA, shlex.split(option)), (PLAIN, [])):
            result.runs[entrant] = Command([*words, *more], lambda _: "").time(CUTOFF)

    def kinds(self, results: Results) -> Kinds:
        def of(kind: str) -> Results:
            return only(results, lambda parts: parts[0] == kind)

        return {
            "command, records: JSON Lines": ratios(of("json")),
            "command, records: CSV": ratios(of("csv")),
        }

    def section(self, results: Results) -> str:
        rows = []
        for name, (search, option) in COSTS.items():
            if name in results and (own := results[name].own()) and (plain := results[name].own(PLAIN)):
                line = re.sub(r"{(\w+)}", lambda found: found[1].upper(), search)
                shown = "`--allow` with three phrases" if option == ALLOW else f"`{option}`"
                rows.append(
                    [
                        f"`{line}`",
                        shown,
                        f"{number(plain.seconds * 1000)} ms",
                        f"{own.seconds / plain.seconds:.2f}×",
                    ]
                )
        return f"""\
`--field` on about 100 MB of JSON Lines or CSV, on all cores. igla, jq and Miller are timed as whole \
commands, and Polars and DuckDB after their import. A peer is stopped as in the everyday jobs.

{seconds_table(results, {name: job.story for name, job in JOBS.items()})}
The next table gives the cost of an option, as a multiple of the time without it. The files are those of the \
everyday jobs, and the log has no escapes. Allowed phrases cost most where nearly every line has a match.

{table(["search", "option", "time without it", "cost"], rows)}"""
