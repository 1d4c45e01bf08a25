"""Builds and installs what a suite needs, once, and says which versions those are."""

import datetime
import os
import platform
import re
import subprocess
import tomllib
from functools import cache
from pathlib import Path

from .places import BENCH, PEERS, ROOT

CRATES = ("memchr", "stringzilla", "aho-corasick", "daachorse", "libsais")
DEBIAN = {
    "vectorscan": "libvectorscan-dev",
    "sim_text": "similarity-tester",
    "seqkit": "seqkit",
    "bbduk.sh": "bbmap",
    "mlr": "miller",
}


def output(*command: str | Path) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


@cache
def install(peer: str) -> None:
    subprocess.run([BENCH / "peers", peer], check=True)


@cache
def program(peer: str) -> str:
    """What to run for a peer's command."""
    if peer != "grep":
        install(peer)
    own = PEERS / "bin" / peer
    return str(own) if own.exists() else peer


def build(workspace: Path, package: str, target: Path) -> Path:
    command = ["cargo", "build", "--release", "--quiet", "--package", package, "--target-dir", str(target)]
    subprocess.run(command, cwd=workspace, check=True)
    return target / "release"


@cache
def timer(package: str) -> Path:
    """A timing program. The peers' are kept with the peers, so that every checkout shares their build."""
    if package == "time-peers":
        install("vectorscan")
    return build(BENCH, package, (BENCH if package == "time-igla" else PEERS) / "target") / package


@cache
def igla() -> str:
    return os.environ.get("IGLA_BINARY") or str(build(ROOT, "igla-cli", ROOT / "target") / "igla")


def cpu_field(name: str) -> str:
    found = re.search(rf"^{name}\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return found[1] if found else ""


def version(peer: str) -> str:
    if peer in CRATES:
        locked = tomllib.loads((BENCH / "Cargo.lock").read_text())["package"]
        return str(next(package["version"] for package in locked if package["name"] == peer))
    if peer in DEBIAN:
        return output("dpkg-query", "-W", "-f", "${source:Upstream-Version}", DEBIAN[peer])
    if peer in ("polars", "duckdb"):
        return output(PEERS / "venv/bin/python", "-c", f"import {peer}; print({peer}.__version__)")
    if peer == "decontaminate":
        asked = f"import importlib.metadata as m; print(m.version({peer!r}))"
        return output(PEERS / "decontaminate/bin/python", "-c", asked)
    if peer == "glibc":
        return platform.libc_ver()[1]
    return str(re.findall(r"\d+(?:\.\d+)+", output(program(peer), "--version"))[0])


def facts() -> dict[str, str]:
    """The circumstances of a run."""
    flags = cpu_field("flags").split()
    processor = f"{cpu_field('model name') or platform.machine()}"
    if cpu_field("cpu family"):
        processor += f" (family {cpu_field('cpu family')}, model {cpu_field('model')})"
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    machine = [processor, f"{len(os.sched_getaffinity(0))} cores", f"{memory:.0f} GiB"]
    machine += [word for flag, word in (("avx512bw", "AVX-512"), ("hypervisor", "virtual")) if flag in flags]
    return {
        "machine": ", ".join(machine),
        "date": datetime.date.today().isoformat(),
        "igla": output("git", "rev-parse", "--short", "HEAD"),
        "rustc": output("rustc", "--version").split()[1],
    }
