"""Gathers the licences of the code that is linked into igla."""

import json
import re
import sys
from collections import defaultdict
from pathlib import Path

from .tools import run

INTRODUCTION = """\
igla contains code and data of the packages below. Each licence follows the packages that it belongs to.
It also contains parts of Rust's standard library, under the terms in LICENSE-APACHE.
"""
NAME = re.compile(r"(licen[cs]e|copying|copyright|notice|unlicense)(?!.*\.(rs|sh|py)$)", re.IGNORECASE)
# xz has the GPL for its scripts, and zstd offers it beside the BSD licence. igla uses nothing under it.
GPL = re.compile(r"\s*GNU (LESSER )?GENERAL PUBLIC LICENSE")
MINGW = Path("/usr/share/doc/mingw-w64-common/copyright")


def texts_in(package: dict[str, str]) -> list[str]:
    """A crate's own licences, and those of the C libraries and tables that it holds."""
    crate = Path(package["manifest_path"]).parent
    files = sorted(file for file in crate.rglob("*") if NAME.match(file.name) and file.is_file())
    texts = (file.read_text("utf-8", "replace").strip("\n") for file in files)
    return [text for text in texts if not GPL.match(text)]


def of_dependencies(target: str, ours: str) -> str:
    """The text of LICENSE-DEPENDENCIES for one of our packages."""
    cargo = ["--quiet", "--locked", "--all-features"]
    chosen = ["--package", ours, "--target", target]
    tree = run("cargo", "tree", *cargo, *chosen, "-enormal,no-proc-macro", "--prefix=none")
    linked = {" ".join(line.split()[:2]) for line in tree.splitlines()}
    metadata = json.loads(run("cargo", "metadata", *cargo, "--format-version=1", "--filter-platform", target))

    listed, holders = [], defaultdict(list)
    for package in metadata["packages"]:
        name = f"{package['name']} v{package['version']}"
        if name not in linked or not package["source"]:
            continue
        listed.append(f"{name}: {package['license']}")
        # Some crates leave the text to another crate of their repository.
        siblings = (one for one in metadata["packages"] if one["repository"] == (package["repository"] or ""))
        texts = texts_in(package) or [text for sibling in siblings for text in texts_in(sibling)]
        if not texts and "Apache-2.0" not in re.split(" OR |/", package["license"]):
            sys.exit(f"scripts/release: {name} comes without the text of its licence")
        for text in texts or ["The terms are those in LICENSE-APACHE."]:
            holders[text].append(name)
    if target.endswith("windows-gnu"):
        holders[MINGW.read_text("utf-8")].append("the runtime of mingw-w64")
    sections = (
        f"{'=' * 80}\n{', '.join(dict.fromkeys(names))}\n\n{text}\n" for text, names in holders.items()
    )
    return "\n".join([INTRODUCTION, *listed, "", *sections])
