"""Builds the files of a release into a folder, tries each, and writes their checksums to SHA256SUMS."""

import argparse
import hashlib
import shutil
import time
from pathlib import Path

from . import build, trials
from .tools import host

ON_LINUX = [
    "x86_64-unknown-linux-gnu",
    "aarch64-unknown-linux-gnu",
    "x86_64-pc-windows-gnu",
    "sdist",
    "pages",
]
SUMS = "SHA256SUMS"


def make(piece: str, folder: Path) -> None:
    """A file gets into the folder only after it has passed its trial."""
    if piece == "sdist":
        trials.for_pypi(build.sdist())
        files = [build.sdist()]
    elif piece == "pages":
        files = build.pages()
        trials.pages(files[0].parent)
    else:
        files = [build.archive(piece), build.wheel(piece)]
        trials.archive(files[0], piece)
        trials.wheel(files[1], piece)
    for file in files:
        shutil.copy(file, folder)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/release", description=__doc__)
    parser.add_argument(
        "folder", metavar="FOLDER", type=Path, help="where the files go; it is made if missing"
    )
    parser.add_argument(
        "pieces",
        metavar="PIECE",
        nargs="*",
        help=f"a Rust target, for its archive and its wheel; or sdist; or pages. On Linux the default is "
        f"{' '.join(ON_LINUX)}. On macOS and Windows it is the system's own target.",
    )
    arguments = parser.parse_args()
    folder = arguments.folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    for piece in arguments.pieces or (ON_LINUX if "linux" in host() else [host()]):
        start = time.monotonic()
        print(f"{piece}: ", end="", flush=True)
        make(piece, folder)
        print(f"built and tried in {time.monotonic() - start:.0f} s", flush=True)
    files = sorted(file for file in folder.iterdir() if file.name != SUMS and file.is_file())
    sums = (f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.name}\n" for file in files)
    (folder / SUMS).write_bytes("".join(sums).encode())


if __name__ == "__main__":
    main()
