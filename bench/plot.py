"""Draws the panels that harness/report.py sends as JSON. It runs in the environment that has matplotlib."""

# mypy: disable-error-code="import-not-found"

import json
import sys

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

# Okabe and Ito's colours, which people with colour blindness can tell apart.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#444444", "#999999")
MARKERS = "osD^vPX*"


def brief(count: int) -> str:
    return (
        f"{count // 10**6}M" if count >= 10**6 else f"{count // 1000}k" if count % 1000 == 0 else str(count)
    )


def main() -> None:
    matplotlib.rcParams.update({"svg.hashsalt": "igla", "font.size": 10})
    panels = json.load(sys.stdin)
    figure = Figure(figsize=(3.8 * len(panels), 4.4), layout="constrained")
    row = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for axes, panel in zip(row, panels, strict=True):
        for (name, points), colour, marker in zip(panel["lines"].items(), COLOURS, MARKERS, strict=False):
            axes.plot(*zip(*points, strict=True), label=name, color=colour, marker=marker, markersize=4)
        axes.axhline(1, color="black", linewidth=1, linestyle="--")
        axes.set(title=panel["title"], xlabel=panel["axis"], xscale="log", yscale="log")
        ticks = [x for x, _ in list(panel["lines"].values())[-1]]
        axes.set_xticks(ticks, [brief(tick) for tick in ticks])
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.yaxis.set_major_formatter(FuncFormatter(lambda ratio, _: f"{ratio:g}×"))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_minor_locator(NullLocator())
        axes.grid(color="#e6e6e6")
        axes.spines[["top", "right"]].set_visible(False)
        axes.legend(ncols=3, fontsize=8.5, frameon=False, loc="upper center", bbox_to_anchor=(0.5, -0.17))
    row[0].set_ylabel("igla's speed over the best peer's")
    figure.savefig(sys.argv[1], metadata={"Date": None})


if __name__ == "__main__":
    main()
