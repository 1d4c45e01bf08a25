"""Search every row of a column, on all cores and with no Python object for a row.

A column is a pyarrow `Array` or `ChunkedArray`, a Polars or pandas `Series`, or anything else that exports
strings or binary through the Arrow PyCapsule interface. The result belongs to the column's library, and is
null where the column is. A list gives a list, and a Polars expression gives an expression. `threads` limits
the number of cores used.
"""

import sys
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from igla._igla import ColumnOperation, Matcher
from igla._types import Column, Replacements

if TYPE_CHECKING:
    import polars

__all__ = ["contains", "count", "extract", "find_all", "mask", "replace", "tally"]

_Rows: TypeAlias = "Column | Sequence[str | None] | Sequence[bytes | None] | polars.Expr"


def contains(matcher: Matcher, column: _Rows, *, na: bool | None = None, threads: int | None = None) -> Any:
    """Return whether each row has a match. A null row gives `na`."""
    return _apply(matcher, "contains", na, column, threads)


def count(matcher: Matcher, column: _Rows, *, threads: int | None = None) -> Any:
    """Return the number of matches in each row."""
    return _apply(matcher, "count", None, column, threads)


def find_all(matcher: Matcher, column: _Rows, *, threads: int | None = None) -> Any:
    """Return each row's matches, as a list of structs with the fields `pattern`, `start` and `end`.

    Offsets count characters in strings and bytes in binary.
    """
    return _apply(matcher, "find_all", None, column, threads)


def extract(matcher: Matcher, column: _Rows, *, values: bool = False, threads: int | None = None) -> Any:
    """Return a list of what matched in each row; or with `values`, of the patterns' values.

    In Arrow the values must be all `str`, all `bytes` or all `int`.
    """
    return _apply(matcher, "extract", values, column, threads)


def replace(
    matcher: Matcher, column: _Rows, replacements: Replacements | None = None, *, threads: int | None = None
) -> Any:
    """Return each row with its matches replaced, as by `Matcher.replace`."""
    return _apply(matcher, "replace", replacements, column, threads)


def mask(matcher: Matcher, column: _Rows, mask: str | bytes, *, threads: int | None = None) -> Any:
    """Return each row with its matches masked, as by `Matcher.mask`."""
    return _apply(matcher, "mask", mask, column, threads)


def tally(
    matcher: Matcher,
    column: Column | Sequence[str | None] | Sequence[bytes | None],
    *,
    threads: int | None = None,
) -> list[int]:
    """Return how often each pattern matches in all rows together, in the order of the patterns."""
    pandas = sys.modules.get("pandas")
    if isinstance(column, str | bytes):
        raise TypeError("the column is one text; Matcher.tally takes that")
    if isinstance(column, Sequence):
        return matcher._tally_all([row for row in column if row is not None])
    if pandas and isinstance(column, pandas.Series):
        import pyarrow

        return tally(matcher, pyarrow.array(column), threads=threads)
    return ColumnOperation(matcher, "count", None).tally(column, threads)


def _apply(matcher: Matcher, name: str, argument: Any, column: Any, threads: int | None) -> Any:
    """Run an operation, and wrap its result as the column's own library would."""
    if isinstance(column, list | tuple):
        return _apply_to_list(matcher, name, argument, column)
    operation = ColumnOperation(matcher, name, argument)
    # A library that is not imported cannot have made the column.
    polars, pandas, pyarrow = map(sys.modules.get, ["polars", "pandas", "pyarrow"])
    if polars and isinstance(column, polars.Expr):
        return column.map_batches(
            lambda series: _apply(matcher, name, argument, series, threads),
            _polars_type(name, operation.item_type),
            is_elementwise=True,
        )
    if pandas and isinstance(column, pandas.Series):
        return _apply_to_pandas(operation, column, threads)
    result = operation.apply(column, threads)
    if polars and isinstance(column, polars.Series):
        return polars.Series(result).alias(column.name)
    if pyarrow and isinstance(column, pyarrow.Array):
        return pyarrow.array(result)
    if pyarrow and isinstance(column, pyarrow.ChunkedArray):
        return pyarrow.chunked_array([pyarrow.array(result)])
    return result


def _apply_to_list(matcher: Matcher, name: str, argument: Any, rows: Sequence[Any]) -> list[Any]:
    """Its rows are Python objects already, so each goes to the matcher's own method."""
    methods: dict[str, Callable[[Any], Any]] = {
        "contains": matcher.is_match,
        "count": matcher.count,
        "find_all": matcher.find_all,
        "extract": lambda row: matcher.extract(row, values=argument),
        "replace": lambda row: matcher.replace(row, argument),
        "mask": lambda row: matcher.mask(row, argument),
    }
    search, null = methods[name], argument if name == "contains" else None
    return [null if row is None else search(row) for row in rows]


def _polars_type(name: str, item_type: str) -> Any:
    import polars as pl

    item = {"string": pl.String, "binary": pl.Binary, "int64": pl.Int64}[item_type]
    matches = pl.List(pl.Struct(dict.fromkeys(["pattern", "start", "end"], pl.Int64)))
    types = {"contains": pl.Boolean, "count": pl.Int64, "find_all": matches, "extract": pl.List(item)}
    return types.get(name, item)


def _apply_to_pandas(operation: ColumnOperation, series: Any, threads: int | None) -> Any:
    import pandas
    import pyarrow

    # Before pandas 3, a Series has no Arrow interface of its own.
    array = pyarrow.array(operation.apply(pyarrow.array(series), threads))
    if isinstance(series.dtype, pandas.StringDtype) and pyarrow.types.is_large_string(array.type):
        values = series.dtype.__from_arrow__(array)
    else:
        values = pandas.arrays.ArrowExtensionArray(array)
    return pandas.Series(values, index=series.index, name=series.name, copy=False)
