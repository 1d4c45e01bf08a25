import inspect
import subprocess
import sys

import examples
import pytest

import igla


@pytest.mark.parametrize("page", ["python.md", "data.md", "corpus.md"])
def test_the_manual(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples.check(page)


def test_a_type_checker_knows_the_values(tmp_path):
    script = """
from typing import assert_type
import igla
matcher: igla.Matcher[int] = igla.Matcher({"a": 1})
assert_type(igla.Matcher({"a": 1.5}).extract("a", values=True), list[float])
assert_type(next(matcher.find_iter("a")).value, int)
assert_type(next(matcher.find_in_files("a", field="text")).value, int)
plain: igla.Matcher = igla.Matcher(["a"])
"""
    subprocess.run([sys.executable, "-m", "mypy", "--strict", "-c", script], cwd=tmp_path, check=True)
    assert igla.Matcher[int].__origin__ is igla.Matcher


def test_the_stubs_describe_the_extension(tmp_path):
    subprocess.run([sys.executable, "-m", "mypy.stubtest", "igla._igla"], cwd=tmp_path, check=True)


def test_everything_public_has_a_docstring():
    items = [getattr(module, name) for module in (igla, igla.columns) for name in module.__all__]
    members = [item for cls in items if inspect.isclass(cls) for item in vars(cls).items()]
    items += [member for name, member in members if name[0] != "_" and not inspect.ismemberdescriptor(member)]
    assert [item for item in items if not item.__doc__] == []
