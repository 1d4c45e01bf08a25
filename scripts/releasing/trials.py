"""Tries each file as a user would: outside the checkout, and with no Rust on the path."""

import gzip
import lzma
import os
import shutil
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from . import systems
from .tools import SCRIPTS, VERSION, Command, host, run, tools

TEXT = b"ushers\n"
MATCHES = "1:she\n2:he\n2:hers\n"
PROGRAM = """\
import igla
for _, start, end in igla.Matcher(["he", "she", "hers"]).find_all("ushers"):
    print(start, "ushers"[start:end], sep=":")
"""


class Desk:
    """A new folder with a list and some texts."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        files = {
            "list.txt": b"he\nshe\nhers\n",
            "text.gz": gzip.compress(TEXT),
            "text.xz": lzma.compress(TEXT),
        }
        for name, content in (files | {"text.txt": TEXT, "two.txt": TEXT + b"kept\n"}).items():
            (folder / name).write_bytes(content)
        with zipfile.ZipFile(folder / "text.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("text.rtf", r"{\rtf1 u{\b she}rs}")

    def expect(self, wanted: str, *command: str | Path) -> None:
        places = os.environ["PATH"].split(os.pathsep)
        path = [
            place
            for place in places
            if not any(shutil.which(rust, path=place) for rust in ("cargo", "rustc"))
        ]
        environment = os.environ | {"PATH": os.pathsep.join(path), "PYTHONPATH": "site"}
        if (printed := run(*command, folder=self.folder, environment=environment)) != wanted:
            sys.exit(
                f"scripts/release: {' '.join(map(str, command))} printed {printed!r}, and not {wanted!r}"
            )

    def try_command(self, igla: Command) -> None:
        """Each C library takes part: xz and zstd in the texts, and libsais in the index."""
        self.expect(f"igla {VERSION}\n", *igla, "--version")
        self.expect("kept\n", *igla, "grep", "--rest=text.zst", "kept", "two.txt")
        for text in ("text.txt", "text.gz", "text.xz", "text.zst"):
            self.expect(MATCHES, *igla, "find", "-f", "list.txt", text)
        self.expect("", *igla, "index", "build", "text.txt", "-o", "text.igla")
        self.expect("1\n", *igla, "index", "count", "text.igla", "hers")
        # A document is read in a second process, which qemu cannot start.
        if not str(igla[0]).startswith("qemu"):
            wanted = "text.zip{text.rtf}:2:hers\n"
            self.expect(wanted, *igla, "find", "--archives", "--documents", "hers", "text.zip")


@contextmanager
def new_desk() -> Iterator[Desk]:
    with tempfile.TemporaryDirectory() as folder:
        yield Desk(Path(folder))


def archive(file: Path, target: str) -> None:
    system = systems.of(target)
    with new_desk() as desk:
        shutil.unpack_archive(file, desk.folder)
        home = desk.folder / f"igla-{VERSION}-{target}"
        for part in ("man/igla-grep.1", "completions/_igla", "LICENSE-MIT", "LICENSE-DEPENDENCIES"):
            if not (home / part).stat().st_size:
                sys.exit(f"scripts/release: {part} of {file.name} is empty")
        desk.try_command([*system.runner(), home / system.program])
        if target == host() and system.runner():
            desk.try_command([home / system.program])


def for_pypi(file: Path) -> None:
    run(tools() / "python", "-m", "twine", "check", "--strict", file)


def wheel(file: Path, target: str) -> None:
    for_pypi(file)
    system, platform = systems.of(target), file.stem.split("-")[-1].split(".")[0]
    with new_desk() as desk:
        pip: Command = [tools() / "python", "-m", "pip", "--quiet", "--disable-pip-version-check", "install"]
        wheels_only = [
            "--no-index",
            "--only-binary=:all:",
            f"--platform={platform}",
            "--root-user-action=ignore",
        ]
        desk.expect("", *pip, *wheels_only, "--target=site", file)
        if not list(desk.folder.glob("site/igla-*.dist-info/licenses/LICENSE-DEPENDENCIES")):
            sys.exit(f"scripts/release: {file.name} lacks the licences of its dependencies")
        (desk.folder / "program.py").write_text(PROGRAM)
        desk.expect(MATCHES, *system.python(), "program.py")
        desk.try_command([*system.python(), "-m", "igla"])


def pages(folder: Path) -> None:
    """Runs the pages' own tests. Those use Rust only to build the command that they compare with."""
    environment = os.environ | {"PAGES": str(folder)}
    print(run(SCRIPTS / "test-pages", "test_playground", "test_checker", environment=environment), end="")
