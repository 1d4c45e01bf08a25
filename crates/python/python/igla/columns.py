"""Search every row of a column, on all cores and with no Python object for a row.

A column is a pyarrow `Array` or `ChunkedArray`, a Polars or pandas `Series`, or anything else that exports
strings or binary through the Arrow PyCapsule interface. The result belongs to the column's library, and is
null where the column is. `threads` limits the number of cores used.
"""

import sys
from typing import Any

from igla._igla import ColumnOperation, Matcher
from igla._types import Column, Replacements

__all__ = ["contains", "count", "find_all", "mask", "replace"]


def contains(matcher: Matcher, column: Column, *, threads: int | None = None) -> Any:
    """Return whether each row has a match."""
    return _apply(ColumnOperation(matcher, "contains", None), column, threads)


def count(matcher: Matcher, column: Column, *, threads: int | None = None) -> Any:
    """Return the number of matches in each row."""
    return _apply(ColumnOperation(matcher, "count", None), column, threads)


def find_all(matcher: Matcher, column: Column, *, threads: int | None = None) -> Any:
    """Return each row's matches, as a list of structs with the fields `pattern`, `start` and `end`.

    Offsets count characters in strings and bytes in binary.
    """
    return _apply(ColumnOperation(matcher, "find_all", None), column, threads)


def replace(
    matcher: Matcher, column: Column, replacements: Replacements, *, threads: int | None = None
) -> Any:
    """Return each row with its matches replaced, as by `Matcher.replace`."""
    return _apply(ColumnOperation(matcher, "replace", replacements), column, threads)


def mask(matcher: Matcher, column: Column, mask: str | bytes, *, threads: int | None = None) -> Any:
    """Return each row with its matches masked, as by `Matcher.mask`."""
    return _apply(ColumnOperation(matcher, "mask", mask), column, threads)


def _apply(operation: ColumnOperation, column: Column, threads: int | None) -> Any:
    """Run the operation, and wrap its result as the column's own library would."""
    # A library that is not imported cannot have made the column.
    polars, pandas, pyarrow = map(sys.modules.get, ["polars", "pandas", "pyarrow"])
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
