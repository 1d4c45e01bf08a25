import array
import gc
import mmap
import subprocess
import sys
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import oracle
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import all_options, plain_options, searches, utf8

import igla


@given(searches(), plain_options)
def test_str_agrees_with_the_oracle(search, options):
    patterns, text = search[0], "".join(search[1])
    matcher = igla.Matcher(patterns, **options)
    expected = oracle.find_all(patterns, text, **options)
    assert matcher.find_all(text) == expected
    assert [(*m, m.text) for m in matcher.find_iter(text)] == [(*m, text[m[1] : m[2]]) for m in expected]
    assert matcher.extract(text) == [text[start:end] for _, start, end in expected]
    assert matcher.count(text) == len(expected)
    assert matcher.is_match(text) == bool(expected)
    assert matcher.patterns == tuple(patterns)

    keys = [oracle.fold(p) if options["ignore_case"] else p for p in patterns]
    assert matcher.tally(text) == [sum(keys[m[0]] == key for m in expected) for key in keys]


@given(searches(), plain_options)
def test_bytes_have_the_same_matches_at_byte_offsets(search, options):
    patterns, text = search[0], "".join(search[1])
    expected = oracle.find_all(patterns, text, **options)
    in_bytes = [(p, len(utf8(text[:start])), len(utf8(text[:end]))) for p, start, end in expected]
    assert igla.Matcher(map(utf8, patterns), **options).find_all(utf8(text)) == in_bytes


@given(searches(["\0\xff\x80\xc3a"]), st.sampled_from(oracle.RULES))
def test_bytes_need_not_be_utf8(search, rule):
    patterns, text = [p.encode("latin-1") for p in search[0]], "".join(search[1]).encode("latin-1")
    assert igla.Matcher(patterns, rule).find_all(text) == oracle.find_all(patterns, text, rule)


@given(searches(), plain_options)
def test_replace_and_mask_agree_with_the_oracle(search, options):
    patterns, text = search[0], "".join(search[1])
    matcher = igla.Matcher(patterns, **options)
    replacements = [pattern * (number % 3) for number, pattern in enumerate(patterns)]
    assert matcher.replace(text, replacements) == oracle.replace(patterns, text, replacements, **options)
    by_function = matcher.replace(text, lambda m: replacements[m.pattern] * (m.text == text[m.start : m.end]))
    assert by_function == matcher.replace(text, replacements)
    assert matcher.mask(text, "█") == oracle.mask(patterns, text, "█", **options)


@given(searches(), all_options, st.sampled_from([str, utf8]))
def test_a_stream_adds_up_to_find_all(search, options, encode):
    patterns, chunks = search
    matcher = igla.Matcher(map(encode, patterns), **options)
    stream = matcher.stream()
    found = [match for chunk in chunks for match in stream.push(encode(chunk))] + stream.finish()
    assert found == matcher.find_all(encode("".join(chunks)))


@given(searches())
def test_one_pattern_agrees_with_the_oracle(search):
    pattern, text = search[0][0], "".join(search[1])
    assert igla.find_all(text, pattern) == [start for _, start, _ in oracle.find_all([pattern], text)]


@given(st.lists(st.tuples(st.integers(0, 200), st.sampled_from(["ż", "😀", "ab", "abż"])), max_size=8))
def test_offsets_across_runs_of_ascii(runs):
    patterns, text = ["ab", "bż", "ż-", "-" * 70 + "ab"], "".join("-" * size + end for size, end in runs)
    assert igla.Matcher(patterns).find_all(text) == oracle.find_all(patterns, text)


def test_long_overlapping_matches_are_counted_in_characters():
    patterns = ["ż", "ż" * 127, "ż" * 129, "ż" * 700 + "😀", "😀a"]
    text = ("ż" * 900 + "😀a") * 12
    expected = oracle.find_all(patterns, text)
    matcher = igla.Matcher(patterns)
    assert matcher.find_all(text) == expected
    stream = matcher.stream()
    found = [match for at in range(0, len(text), 37) for match in stream.push(text[at : at + 37])]
    assert found + stream.finish() == expected


@pytest.mark.parametrize("count", [2**16 - 1, 2**16, 2**17 + 1])
def test_results_that_fill_several_batches(count):
    patterns = [f"{number:04x}ż" for number in range(20_000)]
    ids = [number * 7 % 20_000 for number in range(count)]
    text = "".join(patterns[number] for number in ids)
    matcher = igla.Matcher(patterns)
    assert matcher.find_all(text) == [(number, 5 * at, 5 * at + 5) for at, number in enumerate(ids)]
    assert matcher.replace(text, "x") == "x" * count
    assert igla.find_all(text, "ż") == list(range(4, len(text), 5))


def test_normalize_and_ignore_accents_keep_offsets_in_the_original():
    text = "cafe\N{COMBINING ACUTE ACCENT} café cafe"
    assert igla.Matcher(["café"], normalize=True).find_all(text) == [(0, 0, 5), (0, 6, 10)]
    assert igla.Matcher(["café"], ignore_accents=True).find_all(text) == [(0, 0, 5), (0, 6, 10), (0, 11, 15)]


def test_replacements_as_a_dict_or_one_string():
    swaps = {"cat": "dog", "dog": "cat"}
    matcher = igla.Matcher(swaps, ignore_case=True)
    assert matcher.replace("Cat, DOG", swaps) == "dog, cat"
    assert matcher.replace("Cat, DOG", "pet") == "pet, pet"
    assert igla.Matcher([b"a"]).replace(bytearray(b"bab"), [b"\xff"]) == b"b\xffb"


def test_a_dict_needs_only_the_patterns_that_occur():
    matcher = igla.Matcher(["cat", "dog"])
    for replace in (matcher.replace, lambda text, to: igla.columns.replace(matcher, pa.array([text]), to)[0]):
        assert str(replace("a cat", {"cat": "x"})) == "a x"
        with pytest.raises(KeyError, match="the pattern 'dog' occurs, but the dict has no replacement"):
            replace("a dog", {"cat": "x"})


@pytest.mark.parametrize(
    ("options", "pattern", "text", "found"),
    [
        ({"word_chars": "."}, "0.2", "1.0.2 0.2.", ["0.2"]),
        ({"domains": True}, "a.test", "b.A.test b-a.test", ["A.test"]),
        ({"unspaced": True}, "AI", "のAI研究 RAIN", ["AI"]),
        ({"any_space": True}, "a b", "a\r\n b ab", ["a\r\n b"]),
        ({"ignore_typography": True}, "don't", "don’t dont", ["don’t"]),
    ],
)
def test_each_option_reaches_the_engine(options, pattern, text, found):
    assert igla.Matcher([pattern], **options).extract(text) == found


def test_a_gap_that_is_too_long_is_a_warning():
    matcher, text = igla.Matcher(["a b"], any_space=True), "a" + " " * (2**20 + 1) + "b a\nb"
    searches = [
        matcher.count,
        lambda text: len(list(matcher.find_iter(text))),
        lambda text: igla.columns.count(matcher, pa.array([text]))[0].as_py(),
    ]
    for search in searches:
        with pytest.warns(igla.SearchWarning, match="over 1 MiB of white space"):
            assert search(text) == 1
    assert matcher.count(text.replace(" ", "", 1)) == 2


@pytest.mark.parametrize("rule", oracle.RULES)
@pytest.mark.parametrize("size", [700_000, 4_300_000])
def test_a_text_of_several_pieces(rule, size):
    # Matches lie across every place at which the text could be cut.
    matcher, unit = igla.Matcher(["żż", "żżż", "żb"], rule), "ż" * 100 + "b"
    repeats = size // len(unit.encode())
    text, each = unit * repeats, oracle.find_all(matcher.patterns, unit, rule)
    expected = [(p, s + at, e + at) for at in range(0, len(text), len(unit)) for p, s, e in each]
    assert matcher.find_all(text) == expected
    assert matcher.count(text) == len(expected)
    assert matcher.extract(text) == matcher.extract(unit) * repeats
    assert matcher.replace(text, list("xyz")) == matcher.replace(unit, list("xyz")) * repeats
    assert matcher.mask(text, "*") == "*" * repeats
    assert len(igla.find_all(text, "żż")) == 99 * repeats
    if size < 10**6:
        assert list(map(tuple, matcher.find_iter(text))) == expected


@pytest.mark.parametrize("rule", oracle.RULES)
def test_pieces_that_are_begun_on_a_guess(rule):
    # A piece's few matches are found ahead of its turn, and about every other piece begins inside a match.
    matcher, unit = igla.Matcher(["ab" * 300, "ba" * 200, "b."], rule), "ab" * 1001 + "." * 1500
    text, each = unit * 1600, matcher.find_all(unit)
    assert each == oracle.find_all(matcher.patterns, unit, rule)
    assert matcher.count(text) == len(each) * 1600
    assert matcher.replace(text, list("xyz")) == matcher.replace(unit, list("xyz")) * 1600


INTERRUPTED = """if True:
    import signal, sys, threading, igla, pyarrow as pa
    # Each start has 500 matches, so that the search would never end.
    matcher, text = igla.Matcher(b"a" * size for size in range(1, 501)), b"a" * 10**8
    column = pa.array([text])
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.1, signal.raise_signal, [signal.SIGINT]).start()
    try:
        eval("lambda: " + sys.argv[1])()
    except KeyboardInterrupt:
        print("interrupted")
"""


@pytest.mark.parametrize(
    "call", ["matcher.count(text)", "matcher.tally(text)", "igla.columns.count(matcher, column)"]
)
def test_ctrl_c_ends_a_search(call):
    assert subprocess.check_output([sys.executable, "-c", INTERRUPTED, call], text=True) == "interrupted\n"


def test_no_patterns_match_nothing_in_either_kind_of_text():
    matcher = igla.Matcher([])
    assert (matcher.find_all("a"), matcher.count(b"a"), matcher.tally("a")) == ([], 0, [])
    assert (matcher.replace("a", []), matcher.mask(b"a", b"*"), matcher.patterns) == ("a", b"a", ())


@pytest.mark.parametrize(
    "text",
    [
        bytearray(b"xabab"),
        memoryview(b"--xabab")[2:],
        memoryview(b"x-a-b-a-b")[::2],
        memoryview(b"babax")[::-1],
        array.array("B", b"xabab"),
        np.frombuffer(b"xabab", np.uint8),
    ],
)
def test_any_buffer_of_bytes(text):
    assert igla.Matcher([b"ab"]).find_all(text) == [(0, 1, 3), (0, 3, 5)]
    assert igla.Matcher([b"ab"]).find_all(text[:0]) == []


def test_a_read_only_mapping_is_not_copied_and_is_released(tmp_path):
    size = 4_000_000
    (tmp_path / "text").write_bytes(bytes(size) + b"needle")
    with open(tmp_path / "text") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as text:
        tracemalloc.start()
        found = igla.Matcher([b"needle"]).find_all(text)
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
    assert found == [(0, size, size + 6)]
    assert peak < size / 10


@pytest.mark.parametrize("call", ["find_all", "count", "is_match", "tally"])
def test_other_threads_run_during_a_long_search(call):
    search, text = getattr(igla.Matcher(["ab", "ba"]), call), "a" * 4_000_000
    go, ran = threading.Event(), []
    other = threading.Thread(target=lambda: (go.wait(), ran.append(True)))
    interval = sys.getswitchinterval()
    # With so long an interval, the other thread gets the GIL only if this one gives it up.
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        assert any((search(text), ran)[1] for _ in range(1000))
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_threads_share_a_matcher():
    matcher = igla.Matcher(["ab", "b"])
    texts = ["ab" * size for size in range(10_000, 10_016)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda text: matcher.replace(text, "c"), texts)) == [
            t.replace("ab", "c") for t in texts
        ]


def test_results_leak_nothing():
    patterns = [f"{number:04}" for number in range(1000)]
    matcher, text = igla.Matcher(patterns), " ".join(patterns * 20) + "\ud800"
    matcher.find_all(text)
    gc.collect()
    before = sys.getallocatedblocks()
    for _ in range(5):
        matcher.find_all(text), matcher.replace(text, patterns), matcher.tally(text), matcher.extract(text)
        list(matcher.find_iter(text)), matcher.replace(text, lambda match: match.text)
    gc.collect()
    assert sys.getallocatedblocks() - before < 100


STR, BYTES = igla.Matcher(["a", "b"]), igla.Matcher([b"a"])


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: igla.Matcher("abc"), TypeError, "must be a list"),
        (lambda: igla.Matcher(["a", b"b"]), TypeError, "pattern 1 is bytes"),
        (lambda: igla.Matcher(["a", None]), TypeError, "pattern 1 must be a str or bytes, not NoneType"),
        (lambda: igla.Matcher(["a", ""]), ValueError, "1.*empty"),
        (lambda: igla.Matcher(["a"], rule="best"), ValueError, "best"),
        (lambda: igla.Matcher(pd.DataFrame({"a": ["b"]})), TypeError, "one of its columns"),
        (lambda: igla.Matcher(pl.DataFrame({"a": ["b"]})), TypeError, "one of its columns"),
        (lambda: igla.Matcher(pa.array([1])), TypeError, "patterns must hold strings or binary"),
        (lambda: igla.Matcher(["a"], word_chars=" "), ValueError, "cannot be part of a word"),
        (lambda: STR.replace("a"), TypeError, "has no values"),
        (lambda: STR.extract("a", values=True), TypeError, "has no values"),
        (lambda: igla.Matcher({"a": 1}).replace("a"), TypeError, "replacement for pattern 0 .* not int"),
        (lambda: STR.replace("a", lambda _: None), TypeError, "not NoneType"),
        (lambda: STR.find_iter(b"a"), TypeError, "the text is bytes"),
        (lambda: STR.find_all(b"a"), TypeError, "the text is bytes, the patterns are str"),
        (lambda: BYTES.count("a"), TypeError, "the text is str, the patterns are bytes"),
        (lambda: STR.is_match(None), TypeError, "not NoneType"),
        (lambda: BYTES.is_match(np.array(["a"])), TypeError, "a buffer of bytes, not ndarray"),
        (lambda: STR.replace("a", ["x"]), ValueError, "1 replacements were given for 2 patterns"),
        (lambda: STR.replace("a", [b"x", b"y"]), TypeError, "a replacement is bytes"),
        (lambda: STR.replace("a", 3), TypeError, "not int"),
        (lambda: STR.mask("a", b"*"), TypeError, "the mask is bytes"),
        (lambda: STR.stream().push(b"a"), TypeError, "the chunk is bytes"),
        (lambda: igla.find_all("a", b"a"), TypeError, "cannot mix"),
        (lambda: igla.find_all("a", ""), ValueError, "empty"),
    ],
)
def test_bad_input_names_its_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_finished_stream_refuses_more():
    stream = STR.stream()
    stream.finish()
    with pytest.raises(ValueError, match="finished"):
        stream.push("a")
    with pytest.raises(ValueError, match="finished"):
        stream.finish()
