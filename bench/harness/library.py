"""What the suites that race libraries share."""

from collections.abc import Callable

from .markdown import grid, number, outcome
from .model import IGLA, Ratio, Result, Results
from .suite import Suite


def ratios(results: Results) -> dict[str, Ratio]:
    """The ratios of the cells that have one."""
    found = {name: result.ratio() for name, result in results.items()}
    return {name: ratio for name, ratio in found.items() if ratio}


def speed(result: Result, seconds: float) -> str:
    return number(result.size / seconds / 1e9)


class Library(Suite):
    def figure(self, result: Result, seconds: float) -> str:
        return f"{speed(result, seconds)} GB/s"

    def ratio_grid(self, corner: str, results: Results) -> str:
        """igla's figure in each cell, and its ratio to the best peer: bold where igla loses."""

        def entry(result: Result) -> str:
            shown = outcome(result.runs.get(IGLA), lambda run: self.figure(result, run.seconds).split()[0])
            ratio = result.ratio() if result.best_peer() else None
            return f"{shown} ({emphasised(ratio)})" if ratio else shown

        return grid(corner, results.values(), entry)

    def peer_grid(self, corner: str, results: Results) -> str:
        def entry(result: Result) -> str:
            best = result.best_peer()
            return f"{self.figure(result, result.runs[best].seconds).split()[0]} {best}" if best else ""

        return grid(corner, results.values(), entry)


def emphasised(ratio: Ratio) -> str:
    return f"**{ratio}**" if ratio.value < 1 else str(ratio)


def only(results: Results, keep: Callable[[list[str]], bool]) -> Results:
    """The results whose names, split at the slashes, pass a test."""
    return {name: result for name, result in results.items() if keep(name.split("/"))}
