"""The functions of `igla.columns` for a PySpark DataFrame. Needs the extra `spark`.

Each takes a column or its name and returns a column. The matcher is broadcast once, or over Spark Connect
goes with the query. Each Python worker builds it once and searches Arrow batches with it.
"""

import pickle
import uuid
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar, cast
from weakref import WeakKeyDictionary

try:
    import pyarrow as pa
    from pyspark import TaskContext, cloudpickle
    from pyspark.sql import Column, SparkSession
    from pyspark.sql.functions import arrow_udf
except ImportError as error:
    raise ImportError("igla.spark needs PySpark 4.1 or later and pyarrow: install igla[spark]") from error

from igla._igla import ColumnOperation, Matcher
from igla._types import Replacements

__all__ = ["contains", "count", "extract", "find_all", "mask", "replace"]


def contains(matcher: Matcher, column: Column | str, *, na: bool | None = None) -> Column:
    """Return whether each row has a match. A null row gives `na`."""
    return _column(matcher, "contains", column, na)


def count(matcher: Matcher, column: Column | str) -> Column:
    """Return the number of matches in each row."""
    return _column(matcher, "count", column)


def find_all(matcher: Matcher, column: Column | str) -> Column:
    """Return each row's matches, as an array of structs with the fields `pattern`, `start` and `end`.

    Offsets count from 0: characters in strings, and bytes in binary.
    """
    return _column(matcher, "find_all", column)


def extract(matcher: Matcher, column: Column | str, *, values: bool = False) -> Column:
    """Return an array of what matched in each row; or with `values`, of the patterns' values.

    The values must be all `str`, all `bytes` or all `int`.
    """
    return _column(matcher, "extract", column, values)


def replace(matcher: Matcher, column: Column | str, replacements: Replacements | None = None) -> Column:
    """Return each row with its matches replaced, as by `Matcher.replace`."""
    return _column(matcher, "replace", column, replacements)


def mask(matcher: Matcher, column: Column | str, mask: str | bytes) -> Column:
    """Return each row with its matches masked, as by `Matcher.mask`."""
    return _column(matcher, "mask", column, mask)


# On the driver

_RESULT_TYPES = {
    "contains": "boolean",
    "count": "bigint",
    "find_all": "array<struct<pattern: bigint, start: bigint, end: bigint>>",
    "extract": "array<{}>",
}


@dataclass(frozen=True)
class _Shipped:
    """A value on its way to the workers. It stays pickled until one of them finds that it lacks it."""

    key: uuid.UUID
    payload: Any
    """A broadcast of the pickle; or the pickle itself, since Spark Connect has no context to broadcast it."""

    @classmethod
    def send(cls, context: Any, value: object) -> "_Shipped":
        pickled = cloudpickle.dumps(value)
        return cls(uuid.uuid4(), pickled if context is None else context.broadcast(pickled))

    def load(self) -> Any:
        return pickle.loads(self.payload if isinstance(self.payload, bytes) else self.payload.value)


# Each matcher's broadcast, and the context that it belongs to.
_sent: WeakKeyDictionary[Matcher, tuple[Any, _Shipped]] = WeakKeyDictionary()


def _column(matcher: Matcher, name: str, column: Column | str, argument: object = None) -> Column:
    # Preparing the operation here reports a wrong argument at once, and not from a failed task.
    item = ColumnOperation(matcher, name, argument).item_type.replace("int64", "bigint")
    context = getattr(SparkSession.active(), "sparkContext", None)
    if matcher not in _sent or _sent[matcher][0] is not context:
        _sent[matcher] = (context, _Shipped.send(context, matcher))
    shipped = _sent[matcher][1]
    shipped_argument = None if argument is None else _Shipped.send(context, argument)

    def search(batch: pa.Array) -> pa.Array:
        return _search(batch, name, shipped, shipped_argument)

    search.__name__ = name
    return arrow_udf(search, _RESULT_TYPES.get(name, "{}").format(item))(column)


# In a worker

# Spark drops a worker's broadcast as soon as one task does not use it, so the workers keep what they have
# built themselves: this many matchers and tables of replacements, the most recently used.
_KEPT = 16
_built: OrderedDict[uuid.UUID, object] = OrderedDict()
_T = TypeVar("_T")


def _once(key: uuid.UUID, build: Callable[[], _T]) -> _T:
    if key not in _built:
        _built[key] = build()
    _built.move_to_end(key)
    if len(_built) > _KEPT:
        _built.popitem(last=False)
    return cast(_T, _built[key])


def _search(batch: pa.Array, name: str, shipped: _Shipped, argument: _Shipped | None) -> pa.Array:
    matcher = _once(shipped.key, shipped.load)
    operation = ColumnOperation(matcher, name, argument and _once(argument.key, argument.load))
    # Spark runs a task on each core already, so a task uses only the cores that it was given.
    return pa.array(operation.apply(batch, TaskContext.get().cpus()))
