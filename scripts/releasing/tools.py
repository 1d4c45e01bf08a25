"""Places, and the programs that a release is made with."""

import functools
import os
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SCRIPTS = ROOT / "scripts"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
VERSION: str = tomllib.loads((ROOT / "Cargo.toml").read_text("utf-8"))["workspace"]["package"]["version"]

Command = list[str | Path]


def run(*command: str | Path, folder: Path = ROOT, environment: dict[str, str] | None = None) -> str:
    """Returns what a command prints. Its failure ends the release, and only then are its messages shown."""
    done = subprocess.run(
        command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True, check=False
    )
    if done.returncode:
        print((done.stdout + done.stderr).decode(errors="replace"), end="", flush=True)
        sys.exit(f"scripts/release: exit code {done.returncode} from {' '.join(map(str, command))}")
    return done.stdout.decode().replace("\r\n", "\n")


@functools.cache
def host() -> str:
    return run("rustc", "--print", "host-tuple").strip()


@functools.cache
def tools() -> Path:
    """The folder with Python and the programs of the group `release` of pyproject.toml."""
    home = CACHE / "igla-release-tools"
    programs = home / ("Scripts" if os.name == "nt" else "bin")
    if not programs.exists():
        venv.create(home, symlinks=os.name != "nt", with_pip=True)
    group = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["dependency-groups"]["release"]
    run(programs / "python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *group)
    return programs


def conda(name: str, *arguments: str) -> Path:
    """A folder in the cache with packages from conda-forge."""
    home = CACHE / f"igla-{name}"
    if not (home / "conda-meta").exists():
        channel = ["--override-channels", "--channel", "conda-forge"]
        run("micromamba", "create", "--quiet", "--yes", "--prefix", home, *channel, *arguments)
    return home
