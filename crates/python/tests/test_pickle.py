import multiprocessing
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from examples import unix_only
from hypothesis import given
from hypothesis import strategies as st
from oracle import all_options, searches, utf8

import igla

VERSION_1, VERSION_2, VERSION_3 = (
    Path(__file__).parent / "data" / f"matchers-v{n}.pickle" for n in (1, 2, 3)
)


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


def test_version_2_stays_readable():
    joined, prose = pickle.loads(VERSION_2.read_bytes())
    assert (
        repr(joined)
        == "<igla.Matcher of 1 pattern, rule='all', domains=True, unspaced=True, word_chars='@ż'>"
    )
    assert joined.extract("的A.test x@a.test") == ["A.test"]
    assert repr(prose) == "<igla.Matcher of 2 patterns, rule='first', any_space=True, ignore_typography=True>"
    assert prose.extract("don’t\n go", values=True) == [7]


def test_version_3_stays_readable():
    alone, allowing, runs = pickle.loads(VERSION_3.read_bytes())
    assert repr(alone) == "<igla.Matcher of 1 pattern, rule='all', ignore_case=True, threads=1>"
    assert alone.find_all("IGŁA") == [(0, 0, 4)]
    assert allowing.find_all("guinea pig, pigeon, pig") == [(0, 20, 23)]
    assert runs.extract("a Grey, heron") == ["Grey, heron"]


def test_the_old_options_are_still_written_in_version_1():
    for matcher in pickle.loads(VERSION_1.read_bytes()):
        _, (record,) = matcher.__reduce__()
        assert record in VERSION_1.read_bytes()


def test_values_are_pickled_if_they_can_be():
    first, second = (pickle.loads(pickle.dumps(igla.Matcher({"a": value}))) for value in ([1], "x"))
    assert (first.values, second.values) == (([1],), ("x",))
    with pytest.warns(igla.SearchWarning, match="without its values"):
        copy = pickle.loads(pickle.dumps(igla.Matcher({"a": lambda: None})))
    assert (copy.count("a"), copy.values) == (1, None)


@unix_only
def test_a_process_builds_a_matcher_once():
    script = """if True:
        import pickle, resource, igla
        stored = pickle.dumps(igla.Matcher(f"{number:032x}" for number in range(200_000)))
        peak = lambda: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        copies, before = [pickle.loads(stored)], peak()
        copies += [pickle.loads(stored) for _ in range(20)]
        print(peak() < 1.5 * before, copies[-1].count(f"{7:032x}"))
    """
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "True 1\n"


def test_a_spawned_process_gets_a_working_matcher():
    matcher = igla.Matcher(["żółw"], ignore_case=True)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.starmap(igla.Matcher.find_all, [(matcher, "😀 ŻÓŁW")]) == [[(0, 2, 6)]]


@pytest.mark.parametrize("options", [{}, {"word_chars": "-"}])
def test_a_damaged_record_is_refused(options):
    load, (record,) = igla.Matcher(["one", "two"], **options).__reduce__()
    for size in range(len(record)):
        with pytest.raises(ValueError, match=r"damaged|not a pickled igla matcher"):
            load(record[:size])
    # In version 2 every bit of the flags has a meaning.
    for at in {*range(6, 21), len(record)} - ({8} if options else set()):
        with pytest.raises(ValueError, match="damaged"):
            load(record[:at] + b"\xf0" + record[at + 1 :])
    with pytest.raises(ValueError, match="has version 4"):
        load(record[:4] + b"\4" + record[5:])
