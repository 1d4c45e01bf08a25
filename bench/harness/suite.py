"""What a suite provides, and what it is given."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from . import tools
from .model import Ratio, Result, Results


@dataclass(frozen=True)
class Settings:
    igla_only: bool = False
    smoke: bool = False
    patience: float = 1.0
    """Multiplies every cut-off."""

    def scaled(self, amount: int) -> int:
        """An input's size, which a smoke test shrinks."""
        return min(amount, max(amount // 500, 10)) if self.smoke else amount


Kinds = dict[str, dict[str, Ratio]]
"""Each kind of work, with the ratio in each of its cells."""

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

    def kinds(self, results: Results) -> Kinds:
        """The suite's rows in the table of means."""
        return {}

    @abstractmethod
    def section(self, results: Results) -> str:
        """The suite's part of bench/results/README.md."""

    def versions(self) -> dict[str, str]:
        return {peer: tools.version(peer) for peer in self.peers}

    @cached_property
    def facts(self) -> dict[str, str]:
        return tools.facts() | self.versions()

    def figure(self, result: Result, seconds: float) -> str:
        """A time in the unit that suits the suite."""
        return f"{seconds:.3g} s"
