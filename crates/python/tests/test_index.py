import oracle
import pytest
from hypothesis import given, settings
from oracle import searches, utf8

import igla


@settings(max_examples=30)
@given(searches())
def test_queries_agree_with_the_oracle(tmp_path_factory, search):
    patterns, texts = search
    index = igla.Index.build(
        tmp_path_factory.mktemp("index") / "i", ((f"{n}", t) for n, t in enumerate(texts))
    )
    encoded = [utf8(pattern) for pattern in patterns]
    expected = [(n, *match) for n, text in enumerate(texts) for match in oracle.find_all(encoded, utf8(text))]
    assert index.find_all(patterns) == index.find_all(encoded) == expected
    assert index.find_all(patterns, max_count=2) == expected[:2]
    counts = [len(index.find_all(pattern)) for pattern in patterns]
    assert index.tally(patterns) == [index.count(pattern) for pattern in patterns] == counts
    assert index.documents == tuple(map(str, range(len(texts))))


def test_stretches_of_a_str_are_whole_characters(tmp_path):
    # The UTF-8 of ż and ü ends alike, and that of ó and ö begins alike.
    index = igla.Index.build(tmp_path / "i", {"a": "-", "b": "-żółty lató"})
    text = "😀 üółty latö"
    assert index.longest(text, 5) == [(3, 11, 1, 3)]
    assert index.longest(text.encode(), 5) == [(7, 17, 1, 3)]
    assert index.longest(text, 11) == []
    with pytest.raises(UnicodeEncodeError):
        index.longest(text + "\ud800", 5)


def test_a_failed_build_leaves_the_old_index(tmp_path):
    igla.Index.build(tmp_path / "i", {"old": b"text"})
    with pytest.raises(TypeError, match="not NoneType"):
        igla.Index.build(tmp_path / "i", {"new": "text", "bad": None})
    assert igla.Index(tmp_path / "i").documents == ("old",)
    assert [path.name for path in tmp_path.iterdir()] == ["i"]


def test_bad_files_are_named(tmp_path):
    path = tmp_path / "notes"
    with pytest.raises(FileNotFoundError, match="notes"):
        igla.Index(path)
    path.write_text("not an index at all")
    with pytest.raises(ValueError, match="notes: not an igla index"):
        igla.Index(path)
    with pytest.raises(FileExistsError, match="notes"):
        igla.Index.build(path, {})
    with pytest.raises(TypeError, match=r"must be \(name, text\), not str"):
        igla.Index.build(tmp_path / "i", ["ab"])


def test_verify_finds_damage(tmp_path):
    path = tmp_path / "i"
    igla.Index.build(path, {"a": "text " * 10_000}).verify()
    stored = bytearray(path.read_bytes())
    stored[len(stored) // 2] ^= 1
    path.write_bytes(stored)
    with pytest.raises(ValueError, match="damaged"):
        igla.Index(path).verify()
