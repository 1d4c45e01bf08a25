"""What a race leaves behind, and how it is judged."""

import json
import statistics
from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Literal, Self

IGLA = "igla"


@dataclass
class Run:
    """One entrant's outcome in one cell. Only a run whose status is "ok" has a time that counts."""

    status: Literal["ok", "wrong", "failed", "cut off", "outrun", "skipped"] = "ok"
    seconds: float = 0.0
    """The median. For "cut off", "outrun" and "skipped", what the entrant would need at least."""
    spread: float = 0.0
    """The interquartile range over the median."""
    build: float = 0.0
    peak: int = 0
    """Resident bytes."""
    answer: str = ""
    """A count, and after a colon perhaps a checksum."""
    note: str = ""

    def time_by(self, samples: list[float]) -> Self:
        self.seconds = statistics.median(samples)
        if len(samples) > 2:
            low, _, high = statistics.quantiles(samples, n=4, method="inclusive")
            self.spread = (high - low) / self.seconds
        return self


@dataclass(frozen=True)
class Ratio:
    """How many times better igla is. `floor` means that the peer was stopped, so the truth is higher."""

    value: float
    floor: bool = False

    def __str__(self) -> str:
        digits = 2 if self.value < 3 else 1 if self.value < 30 else 0
        return f"{'>' if self.floor else ''}{self.value:.{digits}f}×"


@dataclass
class Result:
    """One cell."""

    name: str
    size: int = 0
    """Bytes searched in one timed pass, or calls made."""
    runs: dict[str, Run] = field(default_factory=dict)
    expected: str = ""
    """The right answer, where it is known without any entrant."""

    def peers(self, *statuses: str) -> dict[str, Run]:
        runs = self.runs.items()
        return {name: run for name, run in runs if not name.startswith(IGLA) and run.status in statuses}

    def best_peer(self) -> str | None:
        finished = self.peers("ok")
        return min(finished, key=lambda name: finished[name].seconds, default=None)

    def own(self, entrant: str = IGLA) -> Run | None:
        run = self.runs.get(entrant)
        return run if run and run.status == "ok" else None

    def ratio(self, entrant: str = IGLA) -> Ratio | None:
        """Against the fastest peer that finished; if none did, against a peer's time at its cut-off."""
        own = self.own(entrant)
        rivals = self.peers("ok") or self.peers("cut off")
        if not own or not rivals:
            return None
        return Ratio(min(run.seconds for run in rivals.values()) / own.seconds, not self.peers("ok"))

    def build_ratio(self) -> Ratio | None:
        """Against the fastest builder, where one that was stopped counts with the least it would need."""
        own = self.own()
        times = [(run.build, False) for run in self.peers("ok").values()]
        times += [(run.seconds, True) for run in self.peers("cut off", "skipped").values()]
        if not own or not times:
            return None
        seconds, floor = min(times)
        return Ratio(seconds / own.build, floor)

    def check(self) -> None:
        """Voids each run whose answer is not the expected one, or else not the commonest that a peer gave."""
        votes = Counter(run.answer for run in self.runs.values() if run.status == "ok")
        given = [run.answer for run in self.peers("ok").values() if run.answer]
        right = self.expected or max(given, key=lambda answer: votes[answer], default="")
        for run in self.runs.values():
            if right and run.status == "ok" and run.answer not in ("", right):
                run.status, run.note = "wrong", f"answered {run.answer}, not {right}"

    def checked(self) -> bool:
        return bool(self.expected) or any(run.answer for run in self.peers("ok").values())


@dataclass
class Record:
    """A suite's results file."""

    results: dict[str, Result] = field(default_factory=dict)
    facts: dict[str, str] = field(default_factory=dict)
    """The machine, the date and the versions."""

    @classmethod
    def load(cls, path: Path) -> Self:
        if not path.exists():
            return cls()
        facts, *cells = map(json.loads, path.read_text().splitlines())
        for cell in cells:
            cell["runs"] = {name: Run(**run) for name, run in cell["runs"].items()}
        return cls({cell["name"]: Result(**cell) for cell in cells}, facts)

    def save(self, path: Path) -> None:
        def brief(fields: list[tuple[str, object]]) -> dict[str, object]:
            return {k: float(f"{v:.5g}") if isinstance(v, float) else v for k, v in fields if v}

        lines = [self.facts, *(asdict(result, dict_factory=brief) for result in self.results.values())]
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("".join(json.dumps(line, ensure_ascii=False) + "\n" for line in lines))


Results = dict[str, Result]


def geometric_mean(ratios: Iterable[Ratio]) -> Ratio:
    return Ratio(statistics.geometric_mean(ratio.value for ratio in ratios))
