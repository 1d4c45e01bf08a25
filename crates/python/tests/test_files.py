import gzip
import os
import threading
import zipfile

import pytest
from examples import unix_only, write_docx

import igla

MATCHER = igla.Matcher({"żal": 1, "error": 2}, ignore_case=True)
POLISH = "Zażółć gęślą jaźń, bo wielki żal ściska serce i płyną łzy.\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def found(*paths, **options):
    return [(m.path, m.start, m.text) for m in MATCHER.find_in_files(*paths, **options)]


@pytest.mark.parametrize(
    "content",
    [
        "żal\nnew york\n".encode(),
        "żal\r\n\r\nnew york".encode("utf-16"),
        gzip.compress("żal\nnew york".encode()),
    ],
)
def test_a_list_is_read_as_it_was_saved(folder, content):
    (folder / "list").write_bytes(content)
    matcher = igla.Matcher.from_file(folder / "list", rule="longest", any_space=True)
    assert (matcher.patterns, matcher.values) == (("żal", "new york"), None)
    assert repr(matcher) == "<igla.Matcher of 2 patterns, rule='longest', any_space=True>"


def test_a_table_gives_patterns_and_values(folder):
    (folder / "list.csv").write_text('id;name\r\n7;"a;b"\r\n8;c\r\n', "utf-8-sig")
    matcher = igla.Matcher.from_file("list.csv", field="name", label="id")
    assert (matcher.patterns, matcher.values) == (("a;b", "c"), ("7", "8"))
    assert igla.Matcher.from_file("list.csv", field=2, binary=True).patterns == (b"name", b"a;b", b"c")
    with pytest.warns(igla.SearchWarning, match="looks like a table.*; field= takes"):
        assert igla.Matcher.from_file("list.csv").patterns[0] == "id;name"
    with pytest.raises(ValueError, match=r"list\.csv.*title"):
        igla.Matcher.from_file("list.csv", field="title")


def test_what_is_doubtful_in_a_list_is_a_warning(folder):
    (folder / "padded").write_text("# note\na \n")
    with pytest.warns(igla.SearchWarning, match="padded: line 2 ends with white space.*; clean=True"):
        igla.Matcher.from_file("padded")
    assert igla.Matcher.from_file("padded", clean=True).patterns == ("a",)
    (folder / "polish").write_text(POLISH, "cp1250")
    with pytest.warns(igla.SearchWarning, match="windows-1250"):
        assert igla.Matcher.from_file("polish").patterns == (POLISH.strip(),)
    assert igla.Matcher.from_file("polish", encoding="cp1250").patterns == (POLISH.strip(),)


def test_files_are_walked_unpacked_and_decoded_in_order(folder):
    (folder / "logs" / "old").mkdir(parents=True)
    (folder / "logs" / "a.log").write_bytes("ok\nŻAL, Error".encode())
    (folder / "logs" / "b.gz").write_bytes(gzip.compress(b"an error"))
    (folder / "logs" / "old" / "c.log").write_text("error", "utf-16")
    a, b, c = (
        [("logs/a.log", 3, "ŻAL"), ("logs/a.log", 9, "Error")],
        [("logs/b.gz", 3, "error")],
        [("logs/old/c.log", 2, "error")],
    )
    assert found("logs") == found("logs/", threads=1) == a + b + c
    assert found("logs", include="*.gz") == b
    assert found(["logs"], include=["*.gz", "*.log"], exclude="a*") == b + c
    assert found("logs", exclude_dir="old", raw=True, exclude="*.gz") == a
    assert found([]) == []
    first = next(MATCHER.find_in_files(folder / "logs", line_numbers=True))
    assert (first.path, first.line, first.value, first.end) == (str(folder / "logs" / "a.log"), 2, 1, 7)


def test_a_guessed_encoding_is_a_warning(folder):
    (folder / "a").write_text(POLISH, "cp1250")
    with pytest.warns(igla.SearchWarning, match="a: .*windows-1250"):
        assert found("a") == [("a", 29, "żal")]
    assert found("a", encoding="windows-1250") == [("a", 29, "żal")]


@unix_only
def test_a_name_that_is_not_utf8_can_be_opened(folder):
    (folder / os.fsdecode(b"\xff")).write_text("error")
    ((path, _, _),) = found(".")
    assert os.path.exists(path)


def test_an_archive_is_opened_if_asked(folder):
    with zipfile.ZipFile("a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("x/n.txt", "-" * 100 + "error")
    assert found("a.zip", archives=True) == [("a.zip{x/n.txt}", 100, "error")]
    with pytest.warns(igla.SearchWarning, match="archives=True"):
        assert found("a.zip") == []


def test_a_document_is_read_if_asked(folder):
    write_docx(folder / "a.docx", "an error")
    # The worker must not take this for the package.
    (folder / "igla.py").write_text("raise SystemExit(1)")
    assert found("a.docx", documents=True) == [("a.docx", 3, "error")]
    with pytest.warns(igla.SearchWarning, match="documents=True"):
        assert found("a.docx") == []


def test_a_file_that_cannot_be_read(folder):
    (folder / "b").write_text("error")
    matches = MATCHER.find_in_files(["a", "b"])
    with pytest.raises(FileNotFoundError, match=r"a: (No such file|.*not f[io][nu])"):
        next(matches)
    assert [match.path for match in matches] == ["b"]
    with pytest.warns(igla.SearchWarning, match=r"a: (No such file|.*not f[io][nu])"):
        assert found(["a", "b"], errors="warn") == [("b", 0, "error")]


@unix_only
def test_matches_come_before_the_end_and_the_search_ends_with_its_iterator():
    os.mkfifo("pipe")
    ended = []

    def write_for_ever():
        with pytest.raises(BrokenPipeError), open("pipe", "wb", 0) as pipe:
            pipe.write(b"error\n")
            while True:
                pipe.write(b"nothing\n" * 10_000)
        ended.append(True)

    writer = threading.Thread(target=write_for_ever)
    writer.start()
    assert next(MATCHER.find_in_files("pipe")).text == "error"
    writer.join()
    assert ended


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: igla.Matcher.from_file("gone"), FileNotFoundError, "gone"),
        (lambda: igla.Matcher.from_file("gone", field=0), ValueError, "from 1"),
        (lambda: igla.Matcher.from_file("gone", ignore_cases=True), TypeError, "ignore_cases"),
        (lambda: igla.Matcher.from_file("gone", encoding="klingon"), ValueError, "unknown encoding"),
        (lambda: MATCHER.find_in_files(".", errors="ignore"), ValueError, "raise"),
        (lambda: MATCHER.find_in_files(".", raw=True, encoding="utf-8"), ValueError, "no encoding"),
        (lambda: MATCHER.find_in_files(3), TypeError, "int"),
    ],
)
def test_bad_input_names_its_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_blocklist_gives_its_domains(tmp_path):
    (tmp_path / "hosts").write_text("127.0.0.1 localhost\n0.0.0.0 badfox.test # x\n")
    assert igla.Matcher.from_file(tmp_path / "hosts", clean=True, domains=True).patterns == ("badfox.test",)
    with pytest.warns(igla.SearchWarning, match="cannot be a domain; clean=True"):
        igla.Matcher.from_file(tmp_path / "hosts", domains=True)
