import pytest

import igla

SHARED = "the quick brown fox jumps over the lazy dog"
ESSAYS = {
    "one": "😀 Żółw \ud800 says: The Quick, brown\nfox jumps over the lazy dog!",
    "two": "é " * 300 + SHARED,
    "three": "nothing in common with the others, though it is as long as any passage",
}


def names(comparison):
    return [(pair.a, pair.b) for pair in comparison.pairs]


def test_passages_slice_the_texts():
    found = igla.reuse(ESSAYS)
    (pair,) = found.pairs
    (passage,) = pair.passages
    assert ESSAYS[pair.a][passage.a_start : passage.a_end] == "The Quick, brown\nfox jumps over the lazy dog"
    assert ESSAYS[pair.b][passage.b_start : passage.b_end] == SHARED
    assert (passage.words, pair.a_share, pair.b_share) == (9, 9 / 11, 9 / 309)
    assert found.shares == {"one": 9 / 11, "two": 9 / 309, "three": 0}


def test_sources_are_compared_with_documents_only():
    assert names(igla.reuse(ESSAYS, against={"book": SHARED})) == [("one", "book"), ("two", "book")]
    assert names(igla.reuse(ESSAYS, against={})) == []


@pytest.mark.parametrize(
    "options",
    [{"min_words": 10}, {"min_share": 0.9}, {"template": SHARED}, {"groups": {"one": "x", "two": "x"}}],
)
def test_each_option_can_rule_a_pair_out(options):
    assert igla.reuse(ESSAYS, **options).pairs == []


def test_a_passage_goes_on_over_a_gap():
    texts = {"a": SHARED, "b": SHARED.replace("jumps", "leaps high")}
    assert igla.reuse(texts).pairs == []
    (pair,) = igla.reuse(texts, max_gap=2).pairs
    assert (pair.a_share, pair.b_share, [passage.words for passage in pair.passages]) == (8 / 9, 8 / 10, [8])


def test_quoted_and_common_text_can_be_discounted():
    texts = {"a": f"“{SHARED}”", "b": SHARED, "c": SHARED}
    assert names(igla.reuse(texts, discount_quoted=True)) == [("b", "c")]
    assert [len(igla.reuse(texts, discount_common=most).pairs) for most in (2, 3)] == [0, 3]


def test_caps_are_stated():
    found = igla.reuse(dict.fromkeys(range(3), f"{SHARED} and {SHARED}"), max_pairs=2, max_passages=1)
    assert found.pairs_capped
    assert [(len(pair.passages), pair.passages_capped) for pair in found.pairs] == [(1, True)] * 2


def test_bad_input_names_its_cause():
    with pytest.raises(TypeError, match="dicts"):
        igla.reuse([SHARED, SHARED])
    with pytest.raises(TypeError, match="must be a str, not bytes"):
        igla.reuse({"a": b"text"})
    with pytest.raises(ValueError, match="min_words must be at least 1"):
        igla.reuse(ESSAYS, min_words=0)
    with pytest.raises(TypeError, match="pairs"):
        igla.reuse(ESSAYS, against=[SHARED])


def test_sources_may_be_any_iterable_and_offsets_slice_them():
    book = "żółw 😀 " * 60_000 + SHARED + " é" * 500 + " " + SHARED.upper()
    sources = ((number, book if number == 20_000 else "é " * 80) for number in range(30_000))
    (pair,) = igla.reuse({"essay": SHARED}, against=sources).pairs
    assert (pair.b, pair.b_share) == (20_000, 18 / 60_518)
    assert [book[passage.b_start : passage.b_end] for passage in pair.passages] == [SHARED, SHARED.upper()]


def test_an_error_of_the_sources_is_passed_on():
    with pytest.raises(ZeroDivisionError):
        igla.reuse(ESSAYS, against=((number, "x" * (1 // number)) for number in (1, 0)))


def test_a_short_document_gets_a_warning():
    with pytest.warns(igla.SearchWarning, match="too short to hold a passage: 'b'$"):
        igla.reuse({"a": SHARED, "b": "a few words"}, against={"c": "short"})
