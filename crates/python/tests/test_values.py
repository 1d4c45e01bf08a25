"""Values, `Match`, and where patterns and replacements come from."""

import gc
import io
import mmap
import pickle
import weakref

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import igla

STR, BYTES = igla.Matcher(["a", "b"]), igla.Matcher([b"a"])


def test_values():
    values = {"cat": 1, "dog": [2]}
    matcher = igla.Matcher(values, ignore_case=True)
    assert (matcher.patterns, matcher.values) == (("cat", "dog"), (1, [2]))
    assert matcher.extract("Dog, cat", values=True) == [[2], 1]
    first = next(matcher.find_iter("a Dog"))
    assert first.value is values["dog"]
    assert repr(first) == "Match(pattern=1, start=2, end=5, text='Dog', value=[2])"
    assert {first} == {pickle.loads(pickle.dumps(first))}
    assert igla.Matcher({"cat": "dog", "dog": "cat"}).replace("cat, dog") == "dog, cat"
    assert (STR.values, next(STR.find_iter("a")).value) == (None, None)


def test_a_cycle_through_the_values_is_collected():
    holder = []
    holder.append(igla.Matcher({"a": holder}))
    alive = weakref.ref(holder[0])
    del holder
    gc.collect()
    assert alive() is None


def test_find_iter_is_lazy_and_lets_go_of_its_text():
    with mmap.mmap(-1, 10**7) as mapped, memoryview(mapped).toreadonly() as text:
        mapped[:3] = b"a-a"
        matches = BYTES.find_iter(text)
        assert next(matches).text == b"a"
        # Only what has not been searched yet can show a change.
        mapped[-1:] = b"a"
        assert [match.start for match in matches] == [2, 10**7 - 1]


@pytest.mark.parametrize("column", [pa.array, lambda rows: pa.chunked_array([rows[:1], rows[1:]]), pl.Series])
def test_patterns_and_replacements_from_a_column(column):
    matcher = igla.Matcher(column(["ż", "b"]))
    assert matcher.patterns == ("ż", "b")
    assert matcher.replace("żab", column(["x", "y"])) == "xay"
    assert igla.Matcher(column([b"a", b"b"])).patterns == (b"a", b"b")
    with pytest.raises(TypeError, match="pattern 1 is null"):
        igla.Matcher(column(["a", None]))
    with pytest.raises(TypeError, match="the replacement for pattern 1 must be a str or bytes, not NoneType"):
        matcher.replace("b", column(["x", None]))


def test_a_series_of_pandas_counts_by_place():
    matcher = igla.Matcher(pd.Series(["a", "b"], index=[1, 0]))
    assert matcher.replace("ab", pd.Series(["x", "y"], index=[1, 0])) == "xy"
    assert igla.Matcher(pa.array(["b", "a", "b"]).dictionary_encode()).patterns == ("b", "a", "b")


@pytest.mark.parametrize("lines", [io.StringIO("a\n"), io.BytesIO(b"a\r\nb"), ["a\n", "b\n", "c"]])
@pytest.mark.filterwarnings("error")
def test_lines_that_keep_their_newlines_are_a_warning(lines):
    with pytest.warns(igla.SearchWarning, match="end in a newline"):
        igla.Matcher(lines)
    igla.Matcher(["a\n"]), igla.Matcher(["a\n", "b"]), igla.Matcher(io.StringIO("a"))
