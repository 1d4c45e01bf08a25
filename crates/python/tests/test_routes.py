"""One search gives one answer: in a buffer, in a file and by the command."""

import json
import os
import random
import signal
import subprocess
import sys
import warnings

import pyarrow as pa
import pytest
from oracle import FURTHER_FLAGS, RULES

import igla

PIECES = [*"aaabbA  \n-.żﬁ字\N{KELVIN SIGN}", "Z\N{COMBINING DOT ABOVE}"]


def word(rng, least, most):
    return "".join(rng.choices(PIECES, k=rng.randint(least, most)))


def command(*arguments):
    run = subprocess.run([sys.executable, "-m", "igla", "find", "--json", *arguments], capture_output=True)
    return [(row["pattern"], row["start"], row["end"]) for row in map(json.loads, run.stdout.splitlines())]


@pytest.mark.parametrize("seed", range(40))
def test_every_route_gives_the_same_matches(seed, tmp_path, monkeypatch):
    rng = random.Random(seed)
    options = {name: True for name in ["ignore_case", "whole_words", *FURTHER_FLAGS] if rng.random() < 0.2}
    options |= {"rule": rng.choice(RULES)} | ({"word_chars": "-"} if rng.random() < 0.2 else {})
    flags = [
        f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}")
        for name, value in options.items()
    ]
    patterns, text = [word(rng, 1, 3) for _ in range(rng.randint(1, 4))], word(rng, 0, 2500)
    (tmp_path / "t").write_bytes(text.encode())
    monkeypatch.setenv("IGLA_CHUNK_SIZE", str(rng.randint(1, 500)))

    wanted = igla.Matcher([pattern.encode() for pattern in patterns], **options).find_all(text.encode())
    matcher = igla.Matcher(patterns, threads=rng.choice([None, 1, 3]), **options)
    offsets = [len(text[:at].encode()) for at in range(len(text) + 1)]
    assert [
        (pattern, offsets[start], offsets[end]) for pattern, start, end in matcher.find_all(text)
    ] == wanted
    assert [tuple(found) for found in matcher.find_in_files(tmp_path / "t")] == wanted
    assert command(*flags, *(f"--pattern={pattern}" for pattern in patterns), tmp_path / "t") == wanted


@pytest.mark.parametrize(
    ("pattern", "stored"),
    [
        ("al", "Wielki żal ściska serce i płyną łzy, al.".encode("cp1250")),
        ("A", "アメリカの大統領は日本を訪問しました。 A".encode("shift_jis")),
        ("words", "plain words".encode("utf-16-le")),
    ],
)
def test_encoding_auto_is_what_python_does(pattern, stored, tmp_path):
    (tmp_path / "t").write_bytes(stored)
    with pytest.warns(igla.SearchWarning, match=r"\(a guess\); pass encoding= to"):
        found = [
            tuple(found) for found in igla.Matcher([pattern], whole_words=True).find_in_files(tmp_path / "t")
        ]
    assert len(found) == 1
    assert command("--encoding=auto", "-w", pattern, tmp_path / "t") == found


def test_patterns_of_bytes_are_sought_in_the_stored_bytes(tmp_path):
    (tmp_path / "t").write_bytes(b"ab \xde\xad\xbe\xef cd")
    with warnings.catch_warnings(action="error"):
        assert [
            found.start for found in igla.Matcher([b"\xde\xad\xbe\xef"]).find_in_files(tmp_path / "t")
        ] == [3]


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize("threads", [1, 2])
def test_a_matcher_of_one_thread_starts_none(threads, tmp_path):
    text, counts = "a " * 3_000_000, set()
    (tmp_path / "t").write_text(text)
    column, matcher = pa.array([text[:999]] * 9000), igla.Matcher(["a"], threads=threads)
    before = set(os.listdir("/proc/self/task"))

    def look(found):
        if found.start % 500_000 == 0:
            counts.add(len(set(os.listdir("/proc/self/task")) - before))
        return ""

    assert matcher.replace(text, look) == " " * 3_000_000
    assert sum(look(found) == "" for found in matcher.find_in_files(tmp_path / "t")) == 3_000_000
    assert (counts == {0}) == (threads == 1)
    assert igla.columns.count(matcher, column).to_pylist() == [500] * 9000


@pytest.mark.skipif(sys.platform == "win32", reason="it has no timer signal")
def test_a_search_on_the_callers_thread_can_be_interrupted():
    matcher, text = igla.Matcher(["a" * length for length in range(1, 2000)], threads=1), "a" * 50_000_000
    earlier = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.2)
    with pytest.raises(KeyboardInterrupt):
        matcher.count(text)
    signal.signal(signal.SIGALRM, earlier)


@pytest.mark.skipif(sys.platform == "win32", reason="it has no timer signal")
def test_a_search_of_files_on_the_callers_thread_goes_on_after_an_interrupt(tmp_path):
    # Each place is a candidate that is no word, so the search is slow and has one match.
    matcher = igla.Matcher(["aa", "end"], whole_words=True, ignore_accents=True, threads=1)
    for name in "12":
        (tmp_path / name).write_text("á" * 4_000_000 + " end", encoding="utf-8")
    matches, found = matcher.find_in_files(tmp_path), []
    earlier = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.01)
    with pytest.raises(KeyboardInterrupt):
        found.extend(matches)
        signal.pause()
    signal.signal(signal.SIGALRM, earlier)
    assert [m.text for m in [*found, *matches]] == ["end", "end"]
