"""What a suite provides, and what it is given."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from . import tools
from .model import Ratio, Result, Results, geometric_mean


@dataclass(frozen=True)
class Settings:
    igla_only: bool = False
    avx2: bool = False
    smoke: bool = False
    patience: float = 1.0
    """Multiplies every cut-off."""

    def scaled(self, amount: int) -> int:
        """An input's size, which a smoke test shrinks."""
        return min(amount, max(amount // 500, 10)) if self.smoke else amount


@dataclass(frozen=True)
class Goal:
    """A row of the table of targets."""

    work: str
    target: str
    measured: str
    met: bool


Cell = tuple[str, Callable[[Result], None]]
"""A name, and the race that fills in its result. Inputs are made only when the race is run."""


class Suite(ABC):
    name: str
    title: str
    peers: tuple[str, ...] = ()
    """The peers whose versions are recorded."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    @abstractmethod
    def cells(self) -> Iterator[Cell]: ...

    @abstractmethod
    def goals(self, results: Results) -> Iterator[Goal]: ...

    @abstractmethod
    def section(self, results: Results) -> str:
        """The suite's part of docs/performance.md."""

    def versions(self) -> dict[str, str]:
        return {peer: tools.version(peer) for peer in self.peers}

    @cached_property
    def facts(self) -> dict[str, str]:
        return tools.facts() | self.versions()

    def figure(self, result: Result, seconds: float) -> str:
        """A time in the unit that suits the suite."""
        return f"{seconds:.3g} s"


def at_least(work: str, ratio: Ratio | None, target: float) -> Goal:
    return Goal(
        work, f"at least {target:g}×", str(ratio or "no figure"), bool(ratio and ratio.value >= target)
    )


def at_most(work: str, value: float, target: float, unit: str = "×") -> Goal:
    return Goal(
        work, f"at most {target:g}{unit}", f"{value:.{2 if value < 10 else 0}f}{unit}", value <= target
    )


def mean_goal(work: str, ratios: dict[str, Ratio], target: float) -> Iterator[Goal]:
    if ratios:
        yield at_least(
            f"{work}: geometric mean of {len(ratios)} cells", geometric_mean(ratios.values()), target
        )


def worst_goal(work: str, ratios: dict[str, Ratio], target: float) -> Iterator[Goal]:
    if ratios:
        name = min(ratios, key=lambda name: ratios[name].value)
        under = sum(ratio.value < target for ratio in ratios.values())
        tally = f"; {under} of {len(ratios)} miss" if under else ""
        yield at_least(f"{work}: worst cell (`{name}`{tally})", ratios[name], target)
