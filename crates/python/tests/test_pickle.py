import multiprocessing
import pickle
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import all_options, searches, utf8

import igla

VERSION_1 = Path(__file__).parent / "data" / "matchers-v1.pickle"


@given(searches(), all_options, st.sampled_from([str, utf8]), st.integers(0, pickle.HIGHEST_PROTOCOL))
def test_a_copy_has_the_same_patterns_options_and_matches(search, options, encode, protocol):
    matcher, text = igla.Matcher(map(encode, search[0]), **options), encode("".join(search[1]))
    copy = pickle.loads(pickle.dumps(matcher, protocol))
    assert (copy.patterns, repr(copy)) == (matcher.patterns, repr(matcher))
    assert copy.find_all(text) == matcher.find_all(text)


def test_version_1_stays_readable():
    words, accents, binary, empty = pickle.loads(VERSION_1.read_bytes())
    assert repr(words) == "<igla.Matcher of 4 patterns, rule='longest', ignore_case=True, whole_words=True>"
    assert words.patterns == ("igła", "igła w stogu", "😀", "\ud800")
    assert words.find_all("IGŁA W STOGU 😀 igłami \ud800") == [(1, 0, 12), (2, 13, 14), (3, 22, 23)]
    assert repr(accents) == "<igla.Matcher of 1 pattern, rule='all', whole_words=True, ignore_accents=True>"
    assert repr(binary) == "<igla.Matcher of 2 patterns, rule='first', normalize=True>"
    assert binary.patterns == (b"\0\xff", b"\0")
    assert empty.patterns == ()


def test_a_spawned_process_gets_a_working_matcher():
    matcher = igla.Matcher(["żółw"], ignore_case=True)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.starmap(igla.Matcher.find_all, [(matcher, "😀 ŻÓŁW")]) == [[(0, 2, 6)]]


def test_a_damaged_record_is_refused():
    load, (record,) = igla.Matcher(["one", "two"]).__reduce__()
    for size in range(len(record)):
        with pytest.raises(ValueError, match=r"damaged|not a pickled igla matcher"):
            load(record[:size])
    for at in [*range(6, 21), len(record)]:
        with pytest.raises(ValueError, match="damaged"):
            load(record[:at] + b"\xf0" + record[at + 1 :])
    with pytest.raises(ValueError, match="has version 2"):
        load(record[:4] + b"\2" + record[5:])
