"""Runs of words, against the usual set of tuples."""

import pickle
import re

import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import strings

import igla

texts = strings(["a ", "A", "b, ", "ż ", "Ż\n", "😀"], 1, 12)


def runs(text, size):
    words = list(re.finditer(r"\w+", text.lower()))
    return [
        (tuple(word[0] for word in words[at : at + size]), words[at].start(), words[at + size - 1].end())
        for at in range(len(words) - size + 1)
        if size
    ]


def held(entry, size):
    return {run[0] for run in runs(entry, min(size, len(runs(entry, 1))))}


@given(st.lists(texts, min_size=1, max_size=4), st.lists(texts, min_size=1, max_size=4), st.integers(1, 4))
def test_texts_columns_and_copies_agree_with_a_set_of_tuples(entries, rows, size):
    matcher = pickle.loads(pickle.dumps(igla.Matcher(entries, ngrams=size)))
    sets, tally, counts = [held(entry, size) for entry in entries], [0] * len(entries), []
    for row in rows:
        wanted = []
        for words, start, end in (run for length in range(1, size + 1) for run in runs(row, length)):
            holders = [number for number, own in enumerate(sets) if words in own]
            wanted += [(number, start, end) for number in holders[:1]]
            tally = [count + (number in holders) for number, count in enumerate(tally)]
        assert matcher.find_all(row) == sorted(wanted, key=lambda found: found[1:])
        counts.append(len(wanted))
    assert igla.columns.count(matcher, pa.array(rows)).to_pylist() == counts
    assert igla.columns.tally(matcher, pa.array(rows)) == igla.columns.tally(matcher, rows) == tally


def test_a_long_text_is_searched_on_threads():
    matcher = igla.Matcher(["x one two three", "one two three y"], ngrams=3)
    assert matcher.tally("żółw: One, two... three! " * 200_000) == [200_000, 200_000]
    assert matcher.extract("One, two... three!") == ["One, two... three"]


@pytest.mark.parametrize("size", [-1, 0, 201, 257])
def test_the_size_of_a_run_is_checked(size):
    with pytest.raises(ValueError, match="from 1 to 200"):
        igla.Matcher(["a"], ngrams=size)
