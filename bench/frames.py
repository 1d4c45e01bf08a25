"""Runs one job of the `records` suite in Polars or DuckDB, and times it apart from the import.

Usage: frames.py polars|duckdb contains|equals|mask FIELD LIST TEXT TIMES

The answer goes to standard output, and the seconds of each run to the file TIMES.
"""

import sys
import tempfile
import time
from collections.abc import Callable
from functools import reduce
from pathlib import Path

import duckdb
import polars as pl

RUNS = 5


def entries(path: str) -> list[str]:
    return Path(path).read_text("utf-8").splitlines()


def in_polars(action: str, field: str, listed: str, text: str, out: Path) -> None:
    frame = pl.scan_csv(text) if text.endswith(".csv") else pl.scan_ndjson(text)
    first, *inner = field.split(".")
    cell = reduce(lambda column, key: column.struct.field(key), inner, pl.col(first))
    if action == "mask":
        frame.with_columns(cell.str.replace_many(entries(listed), ["***"])).sink_ndjson(out)
        return
    if action == "equals":
        condition = cell.is_in(pl.read_csv(listed, has_header=False).to_series().implode())
    elif len(words := entries(listed)) == 1:
        condition = cell.str.contains(words[0], literal=True)
    else:
        condition = cell.str.contains_any(words)
    out.write_text(str(frame.filter(condition).select(pl.len()).collect(engine="streaming").item()))


def in_duckdb(action: str, field: str, listed: str, text: str, out: Path) -> None:
    if action == "equals":
        condition, value = f"t.{field} IN (FROM read_csv($value, header = false))", listed
    else:
        words = entries(listed)
        function = "contains" if len(words) == 1 else "regexp_matches"
        condition, value = f"{function}(t.{field}, $value)", "|".join(words)
    # With its default buffer, DuckDB can refuse to read cells of several lines in parallel.
    source = "read_csv($text, buffer_size = 32000000)" if text.endswith(".csv") else "read_json($text)"
    query = f"SELECT count(*) FROM {source} t WHERE {condition}"
    out.write_text(str(duckdb.execute(query, {"text": text, "value": value}).fetchall()[0][0]))


def seconds(work: Callable[[], None]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def main() -> None:
    peer, action, field, listed, text, times = sys.argv[1:]
    run = {"polars": in_polars, "duckdb": in_duckdb}[peer]
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "out")
        taken = [seconds(lambda: run(action, field, listed, text, out)) for _ in range(RUNS)]
        sys.stdout.buffer.write(out.read_bytes())
    Path(times).write_text(" ".join(map(str, taken)))


if __name__ == "__main__":
    main()
