import os
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from examples import unix_only, write_docx

SCRIPT = [Path(sysconfig.get_path("scripts"), "igla")]


def run(command, *arguments, text=b"", **options):
    done = subprocess.run([*command, *arguments], input=text, capture_output=True, **options)
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize("command", [SCRIPT, [sys.executable, "-m", "igla"]])
def test_output_and_exit_codes(command):
    assert run(command, "grep", "-n", "b", text=b"a\nb\n") == (0, b"2:b\n", b"")
    assert run(command, "find", "ż", text="aż".encode()) == (0, "1:ż\n".encode(), b"")
    assert run(command, "find", "x") == (1, b"", b"")
    code, _, said = run(command, "index", "--no-such-flag")
    assert (code, b"Usage: igla index" in said) == (2, True)


@unix_only
def test_an_argument_need_not_be_utf8():
    assert run(SCRIPT, "find", "-c", "--raw", os.fsdecode(b"\xff"), text=b"a\xff") == (0, b"1\n", b"")


def test_documents_are_read(tmp_path):
    write_docx(tmp_path / "a.docx", "a needle")
    # The worker must not take this for the package.
    (tmp_path / "igla.py").write_text("raise SystemExit(1)")
    assert run(SCRIPT, "find", "--documents", "needle", "a.docx", cwd=tmp_path) == (0, b"2:needle\n", b"")


@unix_only
def test_ctrl_c_ends_it():
    def with_default_handler():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen(
        [*SCRIPT, "grep", "--line-buffered", "a"], **pipes, preexec_fn=with_default_handler
    ) as grep:
        grep.stdin.write(b"a\n")
        assert grep.stdout.readline() == b"a\n"
        grep.send_signal(signal.SIGINT)
        assert grep.wait() == -signal.SIGINT
