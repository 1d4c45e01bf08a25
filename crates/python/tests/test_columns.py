import random
import struct
import subprocess
import sys

import oracle
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import all_options, by_rows, operations, searches, utf8

import igla
from igla import columns

STRINGS = [pa.string(), pa.large_string(), pa.string_view()]
BINARIES = [pa.binary(), pa.large_binary(), pa.binary_view()]
MATCHER = igla.Matcher(["ab", "b", "żż"])
AB = pa.array(["ab"])
ROWS = ["ab", None, "", "a", "b and a row too long to fit in a view: żżż"]


def check(matcher, column, encode=str, **options):
    rows = column.to_pylist()
    for name, *arguments in operations(matcher.patterns, encode):
        result = getattr(columns, name)(matcher, column, *arguments, **options)
        result.validate(full=True)
        assert isinstance(result, pa.Array if isinstance(column, pa.Array) else pa.ChunkedArray)
        assert result.to_pylist() == by_rows(matcher, name, rows, *arguments), name


@given(searches(oracle.ALPHABETS), all_options, st.sampled_from(STRINGS + BINARIES), st.data())
def test_every_layout_agrees_with_the_search_of_single_texts(search, options, arrow_type, data):
    encode = str if arrow_type in STRINGS else utf8
    patterns, texts = ([encode(text) for text in texts] for texts in search)
    rows = data.draw(st.lists(st.sampled_from([*texts, None]), max_size=20))
    cut = data.draw(st.integers(0, len(rows)))
    whole = pa.array(rows, arrow_type)
    matcher = igla.Matcher(patterns, **options)
    check(matcher, whole[cut:], encode)
    check(matcher, pa.chunked_array([whole[cut:], whole[:0], whole[:cut]]), encode)


@pytest.mark.parametrize("arrow_type", STRINGS)
@pytest.mark.parametrize("threads", [1, 3, None])
def test_many_batches_keep_their_order(arrow_type, threads):
    rng = random.Random(1)
    rows = [rng.choice([None, "ab", "żż", "b"]) for _ in range(3000)]
    rows = [row and "-" * rng.randrange(400) + row for row in rows]
    rows[1500] = "-" * 300_000 + "ab"
    check(MATCHER, pa.array(rows, arrow_type), threads=threads)


@pytest.mark.parametrize("used", [b"\n", b"\n\0", bytes(range(256))])
def test_no_match_spans_two_rows_whatever_bytes_the_patterns_hold(used):
    matcher = igla.Matcher([b"a" + bytes([byte]) + b"a" for byte in used] + [b"aa"])
    assert columns.count(matcher, pa.array([b"a", b"a", b"", b"a", b"a\na"])).to_pylist() == [0, 0, 0, 0, 1]


def test_what_lies_under_a_null_is_ignored():
    offsets = pa.py_buffer(struct.pack("3i", 0, 2, 4))
    check(
        MATCHER, pa.Array.from_buffers(pa.string(), 2, [pa.py_buffer(b"\2"), offsets, pa.py_buffer(b"abab")])
    )


def test_buffers_need_not_be_aligned():
    offsets = pa.py_buffer(b"-" + struct.pack("3q", 0, 2, 3))[1:]
    column = pa.Array.from_buffers(pa.large_string(), 2, [None, offsets, pa.py_buffer(b"abb")])
    assert columns.count(MATCHER, column).to_pylist() == [2, 1]


def test_offsets_outside_the_data_are_an_error():
    offsets = pa.py_buffer(struct.pack("3i", 0, 99, 2))
    column = pa.Array.from_buffers(pa.string(), 2, [None, offsets, pa.py_buffer(b"ab")])
    with pytest.raises(ValueError, match="not a valid Arrow array"):
        columns.count(MATCHER, column)


@pytest.mark.parametrize(
    "column", [pa.nulls(3), pa.array([], pa.string()), pa.chunked_array([], pa.string())]
)
def test_columns_without_values(column):
    check(MATCHER, column)


def test_no_patterns():
    check(igla.Matcher([]), pa.array(ROWS))


@pytest.mark.parametrize("operation", operations(MATCHER.patterns), ids=lambda operation: operation[0])
class TestLibraries:
    def run(self, operation, column):
        name, *arguments = operation
        return getattr(columns, name)(MATCHER, column, *arguments), by_rows(MATCHER, name, ROWS, *arguments)

    def test_polars(self, operation):
        series = pl.concat([pl.Series("text", ["-", *ROWS[:2]]), pl.Series("text", ROWS[2:])], rechunk=False)
        result, expected = self.run(operation, series[1:])
        assert (result.name, result.to_list()) == ("text", expected)

    @pytest.mark.parametrize(
        "dtype", [object, None, "category", "string[python]", pd.ArrowDtype(pa.string())]
    )
    def test_pandas(self, operation, dtype):
        result, expected = self.run(operation, pd.Series(ROWS, list("vwxyz"), dtype, "text"))
        assert (result.name, list(result.index)) == ("text", list("vwxyz"))
        assert pa.array(result).to_pylist() == expected

    @pytest.mark.parametrize("dtype", [pl.String, pl.Categorical])
    @pytest.mark.parametrize("engine", ["in-memory", "streaming"])
    def test_polars_expression(self, operation, dtype, engine):
        expression, expected = self.run(operation, pl.col("text"))
        query = pl.LazyFrame({"text": ROWS}, {"text": dtype}).select(expression)
        result = query.collect(engine=engine)
        assert (result.schema, result["text"].to_list()) == (query.collect_schema(), expected)

    def test_list(self, operation):
        result, expected = self.run(operation, ROWS)
        if operation[0] == "find_all":
            result = [row and oracle.as_structs(row) for row in result]
        assert result == expected

    def test_any_other_producer(self, operation):
        class Producer:
            def __arrow_c_stream__(self, requested_schema=None):
                return pa.chunked_array([ROWS]).__arrow_c_stream__(requested_schema)

        result, expected = self.run(operation, Producer())
        assert len(result) == len(ROWS)
        assert pa.array(result).to_pylist() == pl.Series(result).to_list() == expected


def test_pandas_filters_by_the_result_and_keeps_its_string_type():
    frame = pd.DataFrame({"text": ROWS}, dtype="string")
    assert list(frame[columns.contains(MATCHER, frame.text)].index) == [0, 4]
    assert columns.mask(MATCHER, frame.text, "*").dtype == frame.text.dtype


@pytest.mark.parametrize("keys", [pa.int8(), pa.uint8(), pa.int16(), pa.uint32(), pa.int64()])
def test_dictionaries(keys):
    values = pa.array(["unused", *ROWS, *map(str, range(120))])[1:]
    column = pa.DictionaryArray.from_arrays(pa.array([0, 4, None, 1, 0, 2, 124, 4], keys), values)
    other = pa.DictionaryArray.from_arrays(pa.array([1, 0], keys), pa.array(["ab", "bb"]))
    for each in (column[1:], column[2:3], column[:0], pa.chunked_array([column, other])):
        check(MATCHER, each)


def test_a_dictionary_is_searched_once_for_each_value_that_is_used():
    column, seen = pa.array(["b", "żż", "b", "ab", "b"]).dictionary_encode(), []
    replaced = columns.replace(
        MATCHER, pa.chunked_array([column[:3]] * 2), lambda m: seen.append(m.text) or "x"
    )
    assert (replaced.to_pylist(), seen) == (["x"] * 6, ["b", "żż"])


@pytest.mark.parametrize("key", [-1, 2])
def test_a_key_outside_the_dictionary_is_an_error(key):
    column = pa.DictionaryArray.from_arrays(pa.array([key], pa.int8()), pa.array(["a", "b"]), safe=False)
    with pytest.raises(ValueError, match="not a valid Arrow array"):
        columns.count(MATCHER, column)


@pytest.mark.parametrize("na", [None, False, True])
def test_what_contains_gives_for_a_null(na):
    for column in (pa.array(["-", *ROWS])[1:], pa.array(ROWS).dictionary_encode()):
        assert columns.contains(MATCHER, column, na=na).to_pylist() == [True, na, False, False, True]
    assert columns.contains(MATCHER, ["b", None], na=na) == [True, na]


@pytest.mark.parametrize("values", [["x", "ż"], [b"x", b"\xff"], [7, -(2**63)]])
def test_extracting_values(values):
    matcher, rows = igla.Matcher(dict(zip("ab", values, strict=True))), ["ba", None, "-"]
    expected = [values[::-1], None, []]
    assert columns.extract(matcher, pa.array(rows), values=True).to_pylist() == expected
    assert columns.extract(matcher, rows, values=True) == expected
    frame = pl.DataFrame({"text": rows}).select(columns.extract(matcher, pl.col("text"), values=True))
    assert frame["text"].to_list() == expected


def test_replacing_with_the_values_or_a_function():
    matcher, column = igla.Matcher({"a": "1", "b": "2"}), pa.array(["żab", None, "b"])
    assert columns.replace(matcher, column).to_pylist() == ["ż12", None, "2"]
    described = columns.replace(matcher, column, lambda m: f"<{m.text}{m.start}{m.value}>")
    assert described.to_pylist() == ["ż<a11><b22>", None, "<b02>"]


def test_only_the_replacements_that_are_needed_are_looked_up():
    asked = []

    class Watched(dict):
        def __missing__(self, pattern):
            asked.append(pattern)
            return "x"

    assert columns.replace(MATCHER, pa.array(["-b"] * 10_000), Watched()).to_pylist() == ["-x"] * 10_000
    assert set(asked) == {"b"}
    assert len(asked) < 1000


def test_any_space_does_not_join_rows():
    matcher = igla.Matcher(["a b"], any_space=True)
    assert columns.count(matcher, pa.array(["a", "b", "a\nb"])).to_pylist() == [0, 0, 1]


def test_columns_are_given_back_to_their_producer():
    before = pa.total_allocated_bytes()
    results = [
        columns.mask(MATCHER, pa.array(ROWS), "*"),
        columns.mask(MATCHER, pa.chunked_array([ROWS]), "*"),
    ]
    with pytest.raises(TypeError):
        columns.count(MATCHER, pa.array(range(1000)))
    with pytest.raises(TypeError):
        columns.count(MATCHER, pa.chunked_array([range(1000)]))
    assert pa.total_allocated_bytes() == before
    assert [result[0].as_py() for result in results] == ["*", "*"]


@pytest.mark.parametrize("column", [pa.array(ROWS), pa.chunked_array([ROWS])])
def test_a_capsule_is_consumed_once(column):
    method = "__arrow_c_array__" if isinstance(column, pa.Array) else "__arrow_c_stream__"
    capsules = getattr(column, method)()
    producer = type("Producer", (), {method: lambda _: capsules})()
    assert len(columns.count(MATCHER, producer)) == len(ROWS)
    with pytest.raises(ValueError, match="already consumed"):
        columns.count(MATCHER, producer)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: columns.count(MATCHER, "ab"), TypeError, "not str"),
        (lambda: columns.extract(igla.Matcher({"a": [1]}), AB, values=True), TypeError, "not list"),
        (lambda: columns.extract(igla.Matcher({"a": 1, "b": ""}), AB, values=True), TypeError, "pattern 1"),
        (lambda: columns.extract(igla.Matcher({"a": "", "b": 1}), AB, values=True), TypeError, "pattern 1"),
        (lambda: columns.replace(MATCHER, AB, ["\ud800"] * 3), ValueError, "lone surrogate"),
        (lambda: columns.count(MATCHER, pa.array([1])), TypeError, "not Int64"),
        (lambda: columns.count(MATCHER, pl.DataFrame({"a": ROWS})), TypeError, "one of its columns"),
        (lambda: columns.count(MATCHER, pd.Series([1], dtype="category")), TypeError, "not Int64"),
        (lambda: columns.count(MATCHER, pa.array([b"a"])), TypeError, "the column is bytes"),
        (lambda: columns.count(MATCHER, pa.array(ROWS), threads=0), ValueError, "at least 1"),
        (lambda: columns.mask(MATCHER, pa.array(ROWS), "\ud800"), ValueError, "lone surrogate"),
        (lambda: columns.replace(MATCHER, pa.array(ROWS), ["x"]), ValueError, "for 3 patterns"),
    ],
)
def test_bad_input_names_its_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_no_data_frame_library_is_required():
    script = """if True:
        import sys
        sys.modules["pyarrow"] = sys.modules["pandas"] = None
        import igla
        assert not {"polars", "numpy", "pyspark"} & set(sys.modules)
        import polars
        print(igla.columns.count(igla.Matcher(["a"]), polars.Series(["aa", None])).to_list())
    """
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[2, None]\n"
