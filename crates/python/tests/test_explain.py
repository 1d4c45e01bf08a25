import json
from html.parser import HTMLParser

import pytest

import igla


def test_tables_and_steps():
    run = igla.explain("kmp", "żóżó", "ażóżóżó")
    assert (run.matches, run.tables["prefix"]) == ([1, 3], [0, 0, 1, 2])
    assert run.comparisons == sum("compare" in step for step in run.steps if step["phase"] == "search") == 7
    assert json.loads(run.to_json())["steps"] == run.steps
    assert "ż" in str(run)


def test_several_patterns():
    assert igla.explain("aho-corasick", ["he", "she"], "ushers").matches == [1, 2]


def test_the_hash_of_rabin_karp():
    run = igla.explain("rabin-karp", "bc", "abc", base=10, modulus=7, codes="a1")
    assert (run.tables["pattern_hash"], run.tables["window_hashes"]) == (23 % 7, [12 % 7, 23 % 7])


def test_what_courses_ask_for():
    run = igla.explain("kmp", "ab", "cabab", first=True, count_from=1)
    assert run.matches == [1]
    assert "first occurs at 2" in str(run)
    assert igla.explain("kmp", "abacaba").tables["borders"] == [3, 1]
    assert igla.explain("z", "ab", "aab", joined=True).tables["z"] == [6, 0, 0, 1, 2, 0]
    assert igla.explain("rabin-karp", "ż", "aż", utf8=True).tables["pattern_hash"] == 0xC5BC
    assert igla.explain("fm-index", [], "banana").tables["bwt"] == "annb$aa"
    with pytest.raises(ValueError, match="0 or 1"):
        igla.explain("kmp", "a", "a", count_from=2)


def test_a_notebook_gets_the_page_in_one_frame_whatever_the_text():
    run = igla.explain("naive", '"', '"></iframe><b>&amp;')
    tags = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)["srcdoc"]))
    parser.feed(run._repr_html_())
    assert tags == [("iframe", run.to_html())]


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (("quickest", "a", "a"), ValueError, "choose from naive"),
        (("kmp", "", "a"), ValueError, "empty"),
        (("kmp", ["a", "b"], "a"), ValueError, "one pattern"),
        (("kmp", "a", "a" * 100_000), ValueError, "limit"),
        (("kmp", b"a", "a"), TypeError, "bytes"),
    ],
)
def test_bad_input_names_its_cause(arguments, error, message):
    with pytest.raises(error, match=message):
        igla.explain(*arguments)


def test_only_rabin_karp_takes_a_hash():
    with pytest.raises(ValueError, match="only for rabin-karp"):
        igla.explain("kmp", "a", "a", base=3)
