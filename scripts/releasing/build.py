"""Builds the files. Archives and wheels are made from the source distribution, to show that it works."""

import functools
import os
import shutil
import tarfile
from pathlib import Path

from . import licences, systems
from .tools import ROOT, SCRIPTS, VERSION, Command, host, run, tools

WORK = ROOT / "target" / "dist"
# Where scripts/cross-rust builds.
BUILT = ROOT / "target" / "cross"
COMPLETIONS = {
    "bash": "igla.bash",
    "zsh": "_igla",
    "fish": "igla.fish",
    "elvish": "igla.elv",
    "powershell": "_igla.ps1",
}


def emptied(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


@functools.cache
def sdist() -> Path:
    folder = emptied(WORK / "sdist")
    run(tools() / "maturin", "sdist", "--out", folder)
    return folder / f"igla-{VERSION}.tar.gz"


@functools.cache
def source() -> Path:
    shutil.unpack_archive(sdist(), emptied(WORK / "source"))
    folder = WORK / "source" / f"igla-{VERSION}"
    # maturin gives all files one old date, so cargo would take an earlier build to be up to date.
    for file in folder.rglob("*"):
        if (original := ROOT / file.relative_to(folder)).is_file():
            os.utime(file, ns=(original.stat().st_mtime_ns,) * 2)
    return folder


def compile_with(target: str, *command: str | Path) -> None:
    # Panic messages name source files, and would name the builder's home with them.
    flags = [f"--remap-path-prefix={os.environ.get('CARGO_HOME') or Path.home() / '.cargo'}=cargo"]
    if target.endswith("msvc"):
        flags.append("-Ctarget-feature=+crt-static")
    environment = os.environ | {
        "PATH": f"{tools()}{os.pathsep}{os.environ['PATH']}",
        "CARGO_ENCODED_RUSTFLAGS": "\x1f".join(flags),
        "CARGO_PROFILE_RELEASE_STRIP": "true",
        "CARGO_TARGET_DIR": str(BUILT),
    }
    cross: Command = [] if target == host() else [SCRIPTS / "cross-rust", target, "env", "-C", source()]
    run(*cross, *command, folder=source(), environment=environment)


def add_licences(folder: Path, target: str, package: str) -> None:
    for name in ("LICENSE-APACHE", "LICENSE-MIT"):
        shutil.copy(ROOT / name, folder)
    (folder / "LICENSE-DEPENDENCIES").write_text(licences.of_dependencies(target, package), "utf-8")


def without_owner(entry: tarfile.TarInfo) -> tarfile.TarInfo:
    entry.uid, entry.gid, entry.uname, entry.gname = 0, 0, "", ""
    return entry


def archive(target: str) -> Path:
    """The command with its man pages, completions and licences."""
    system = systems.of(target)
    verb = (
        ["zigbuild", f"--target={target}.{system.glibc}"] if system.glibc else ["build", f"--target={target}"]
    )
    compile_with(target, "cargo", *verb, "--quiet", "--release", "--package=igla-cli")

    folder = emptied(WORK / f"igla-{VERSION}-{target}")
    shutil.copy(BUILT / target / "release" / system.program, folder)
    add_licences(folder, target, "igla-cli")
    igla = [*system.runner(), folder / system.program]
    run(*igla, "generate", "man", "man", folder=folder)
    (folder / "completions").mkdir()
    for shell, name in COMPLETIONS.items():
        (folder / "completions" / name).write_bytes(run(*igla, "generate", "completions", shell).encode())

    if "windows" in target:
        return Path(shutil.make_archive(str(folder), "zip", WORK, folder.name))
    packed = WORK / f"{folder.name}.tar.gz"
    with tarfile.open(packed, "w:gz") as tar:
        tar.add(folder, folder.name, filter=without_owner)
    return packed


def wheel(target: str) -> Path:
    add_licences(source(), target, "igla-python")
    folder, glibc = emptied(WORK / "wheel"), systems.of(target).glibc
    # maturin fails if a wheel needs more of the system than its tag allows.
    policy = ["--zig", f"--compatibility=manylinux_{glibc.replace('.', '_')}"] if glibc else []
    maturin: Command = [tools() / "maturin", "build", "--quiet", "--release", "--out", folder]
    compile_with(target, *maturin, f"--target={target}", *policy)
    (made,) = folder.iterdir()
    return made


def pages() -> list[Path]:
    folder = emptied(WORK / "pages")
    for page in ("playground", "checker"):
        run(SCRIPTS / page, folder / f"{page}.html")
        terms = [(ROOT / name).read_text("utf-8") for name in ("LICENSE-MIT", "LICENSE-APACHE")]
        terms.append(licences.of_dependencies("wasm32-unknown-unknown", f"igla-{page}"))
        # A page is handed on alone, so it carries its licences in a comment.
        comment = "\n".join(terms).replace("-->", "-- >").replace("--!>", "--! >")
        with (folder / f"{page}.html").open("a", encoding="utf-8") as file:
            file.write(f"<!--\n{comment}\n-->\n")
    return sorted(folder.iterdir())
