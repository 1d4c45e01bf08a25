"""Counts the instructions and system calls of small jobs, and fails if they are over the recorded figures.

Usage: python3 bench/counts.py IGLA [--record]

IGLA is a release build for x86-64 Linux. Unlike times, counts are the same on a busy machine.
"""

import json
import os
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

RECORDED = Path(__file__).with_name("counts.json")
# Another compiler or C library moves the counts by a few per cent.
MARGIN = 1.1
JOBS = {
    "start-up": "grep -c needle empty",
    "one string": "grep -j1 -c needle text",
    "one string in any case": "grep -j1 -ci игла text",
    "stop words": "grep -j1 -cvw -f common text",
    "a column": "grep -j1 -cx --field 2 -f words table",
    "a tree": "grep -j1 -rl -f words tree",
}


def make_inputs(folder: Path) -> None:
    draw = random.Random(1)
    alphabets = ("etaoinshrdlucmfw", "оеаинтсрвлкмдпуя")
    words = ["".join(draw.choices(alphabets[n % 2], k=2 + min(n // 40, n % 7))) for n in range(2000)]
    weights = [1 / rank for rank in range(1, len(words) + 1)]
    lines = [" ".join(draw.choices(words, weights, k=draw.randint(5, 60))) for _ in range(20_000)]
    rows = (f"{row}\t{draw.choice(words)}\t{draw.random()}\tPASS" for row in range(50_000))
    files = {"empty": [], "text": lines, "common": words[:50], "words": words[-300:], "table": list(rows)}
    files |= {f"tree/{file // 20}/{file}": lines[file : file + 5] for file in range(200)}
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("".join(f"{line}\n" for line in content), encoding="utf-8")


def count(igla: Path, arguments: str, folder: Path) -> dict[str, int]:
    def log_of(*tool: str) -> str:
        environment = {"PATH": os.environ["PATH"], "IGLA_SIMD": "avx2"}
        done = subprocess.run(
            [*tool, igla, *arguments.split()], cwd=folder, env=environment, capture_output=True
        )
        if done.returncode > 1:
            sys.exit(f"{tool[0]} igla {arguments} failed: {done.stderr.decode()}")
        return (folder / "log").read_text()

    profile = log_of("valgrind", "--tool=callgrind", "--callgrind-out-file=log")
    return {
        "instructions": int(re.findall(r"^summary: (\d+)", profile, re.MULTILINE)[0]),
        "system calls": len(re.findall(r"^\d+ +\w+\(", log_of("strace", "-f", "-o", "log"), re.MULTILINE)),
    }


def faults(igla: Path, counts: dict[str, dict[str, int]]) -> list[str]:
    recorded, found = json.loads(RECORDED.read_text()), []
    for job, figures in counts.items():
        for kind, figure in figures.items():
            line = f"{job}: {figure:,} {kind}, {figure / recorded[job][kind]:.0%} of the recorded figure"
            print(line)
            if figure > MARGIN * recorded[job][kind]:
                found.append(line)
    # Each of these should be one instruction inside a kernel, and no function.
    symbols = subprocess.run(["nm", "--demangle", igla], capture_output=True, text=True, check=True).stdout
    return found + [f"{name} is not inlined" for name in re.findall(r"core_arch::x86::avx\S*", symbols)]


def main() -> None:
    if len(sys.argv) < 2 or sys.argv[2:] not in ([], ["--record"]):
        sys.exit(__doc__)
    igla = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        make_inputs(Path(folder))
        counts = {job: count(igla, arguments, Path(folder)) for job, arguments in JOBS.items()}
    if "--record" in sys.argv:
        RECORDED.write_text(json.dumps(counts, indent=2) + "\n")
    if found := faults(igla, counts):
        sys.exit("\n".join(["These have grown. If that is meant, run this again with --record.", *found]))


if __name__ == "__main__":
    main()
