"""Cells of records, escapes, allowed phrases and the tally of a column."""

import json
import warnings

import oracle
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import all_options, searches

import igla


def found_in(path, matcher, **options):
    return [
        (found.text, path.read_bytes()[found.start : found.end])
        for found in matcher.find_in_files(path, **options)
    ]


def test_a_field_is_searched_as_it_reads(tmp_path):
    path, matcher = tmp_path / "app.jsonl", igla.Matcher(["josé", "anna"], ignore_case=True, whole_words=True)
    path.write_text(json.dumps({"anna": "Anna", "user": {"name": "to:\nAnna"}, "by": ["José"]}) + "\n")
    assert found_in(path, matcher, field="by") == [("José", rb"Jos\u00e9")]
    assert [text for text, _ in found_in(path, matcher, field=["by", "user.name"])] == ["Anna", "José"]
    with pytest.raises(OSError, match=r"user\.name"):
        found_in(path, matcher, field="name")


def test_a_column_is_chosen_by_name_or_number(tmp_path):
    path, matcher = tmp_path / "t.csv", igla.Matcher(['a"b'])
    path.write_bytes(b'x,y\n"a""b",1\n2,"a""b"\n')
    assert [found.start for found in matcher.find_in_files(path, field=("Y", 1))] == [5, 16]
    assert found_in(path, matcher, field=2) == [('a"b', b'a""b')]


def test_escapes_are_undone(tmp_path):
    path, matcher = tmp_path / "t", igla.Matcher(["a/b"])
    path.write_bytes(rb"a\/b a%2Fb")
    assert found_in(path, matcher, unescape="url") == [("a/b", b"a%2Fb")]
    assert len(found_in(path, matcher, unescape=["url", "json"])) == 2
    with pytest.raises(ValueError, match="the kinds are json, url and ansi"):
        matcher.find_in_files(path, unescape="base64")


def test_a_list_may_be_json(tmp_path):
    (tmp_path / "list.json").write_text(json.dumps([{"a": "ż", "b": "x"}, {"a": "y\nz"}], indent=2))
    assert igla.Matcher.from_file(tmp_path / "list.json", field=["a", "b"]).patterns == ("ż", "x", "y\nz")


@given(searches(oracle.ALPHABETS), st.booleans(), st.booleans(), st.data())
def test_a_match_inside_an_allowed_phrase_does_not_count(search, ignore_case, whole_words, data):
    (patterns, texts), options = search, {"ignore_case": ignore_case, "whole_words": whole_words}
    text, phrases = (
        "".join(texts),
        data.draw(st.lists(st.sampled_from([*patterns, *filter(None, texts)]), max_size=2)),
    )
    allowed = oracle.find_all(phrases, text, **options)
    wanted = [
        found
        for found in oracle.find_all(patterns, text, **options)
        if not any(start <= found[1] and found[2] <= end for _, start, end in allowed)
    ]
    assert igla.Matcher(patterns, allow=phrases, **options).find_all(text) == wanted


def test_an_allowed_phrase_stays_in_its_row():
    matcher = igla.Matcher(["pig"], allow="guinea\npig", any_space=True)
    assert igla.columns.count(matcher, pa.array(["guinea", "pig", "guinea  pig"])).to_pylist() == [0, 1, 0]


def test_allowed_phrases_are_checked():
    with pytest.raises(TypeError, match="an allowed phrase is bytes"):
        igla.Matcher(["a"], allow=[b"ab"])
    with pytest.raises(ValueError, match=r"allowed phrase.*empty"):
        igla.Matcher(["a"], allow=["ab", ""])


@given(searches(oracle.ALPHABETS), all_options, st.sampled_from([list, pa.array, pd.Series, pl.Series]))
def test_the_tally_of_a_column_is_the_sum_over_its_rows(search, options, column):
    matcher, rows = igla.Matcher(search[0], **options), search[1]
    wanted = [sum(counts) for counts in zip(*map(matcher.tally, rows), strict=True)]
    assert igla.columns.tally(matcher, column([*rows, None])) == wanted


def test_the_tally_of_categories_counts_every_row():
    column = pa.array(["ab", "b", None, "ab"]).dictionary_encode()
    assert igla.columns.tally(igla.Matcher(["a", "b"]), column) == [2, 3]


def test_equal_keys_with_different_values_get_a_warning():
    with pytest.warns(igla.SearchWarning, match="'CAT'"):
        assert igla.Matcher({"cat": 1, "CAT": 2}, ignore_case=True).extract("Cat", values=True) == [1]
    with warnings.catch_warnings(action="error"):
        igla.Matcher({"cat": 1, "CAT": 1}, ignore_case=True)
        igla.Matcher({"cat": 1, "CAT": 2})
