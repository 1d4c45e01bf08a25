"""Exact string search: one pattern or ten million.

>>> import igla
>>> igla.Matcher(["żółw", "new york"], ignore_case=True).find_all("Żółw in New York")
[(0, 0, 4), (1, 8, 16)]

`igla.columns` searches the columns of pyarrow, Polars and pandas, and `igla.spark` those of PySpark.
"""

from igla import columns
from igla._explain import Explanation, explain
from igla._igla import VERSION as _VERSION
from igla._igla import Index, Match, Matcher, SearchWarning, Stream, find_all
from igla._reuse import Comparison, Pair, Passage, reuse

__version__: str = _VERSION

__all__ = [
    "Comparison",
    "Explanation",
    "Index",
    "Match",
    "Matcher",
    "Pair",
    "Passage",
    "SearchWarning",
    "Stream",
    "columns",
    "explain",
    "find_all",
    "reuse",
]

# Pickles name a class by its module, and the private modules may change.
for _class in (Comparison, Explanation, Pair, Passage):
    _class.__module__ = __name__
