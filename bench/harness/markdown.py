"""Tables and numbers as the report writes them."""

from collections.abc import Callable, Iterable, Sequence

from .model import Result, Run


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def grid(corner: str, results: Iterable[Result], entry: Callable[[Result], str]) -> str:
    """A table with the first part of each cell's name down the side, and the last part along the top."""
    entries = {(r.name.split("/")[0], r.name.split("/")[-1]): entry(r) for r in results}
    rows = dict.fromkeys(row for row, _ in entries)
    columns = sorted(
        dict.fromkeys(column for _, column in entries), key=lambda c: int(c) if c.isdigit() else 0
    )
    return table(
        [corner, *(f"{int(column):,}" if column.isdigit() else column for column in columns)],
        ([row, *(entries.get((row, column), "") for column in columns)] for row in rows),
    )


def number(value: float) -> str:
    """Three significant digits, and never an exponent."""
    return f"{value:,.0f}" if value >= 100 else f"{float(f'{value:.3g}'):.9f}".rstrip("0").rstrip(".")


def time_and_memory(run: Run) -> str:
    taken = f"{number(run.seconds)} s" if run.seconds >= 0.1 else f"{number(run.seconds * 1000)} ms"
    return f"{taken} ({run.peak / 1e6:,.0f} MB)" if run.peak else taken


def outcome(run: Run | None, show: Callable[[Run], str]) -> str:
    if run is None:
        return ""
    if run.status == "ok":
        return show(run)
    if run.status in ("cut off", "outrun"):
        return f"over {number(run.seconds)} s"
    return "too slow to build" if run.status == "skipped" else run.status


def folded(summary: str, body: str) -> str:
    return f"<details><summary>{summary}</summary>\n\n{body}\n</details>\n"
