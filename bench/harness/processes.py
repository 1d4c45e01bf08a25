"""Times whole commands."""

import json
import os
import select
import shlex
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from . import tools
from .markdown import outcome, table, time_and_memory
from .model import IGLA, Result, Results, Run
from .suite import Settings

CUTOFF = 60.0
# Once a peer has finished, one that takes longer cannot be the best. It is still given this long.
COURTESY = 3.0
# A command is run again until it has taken this many seconds, or this many runs.
SECONDS, RUNS = 1.5, 9


def lines_and_bytes(output: bytes) -> str:
    lines = output.count(b"\n")
    return f"{lines}:{len(output)}"


def printed_count(output: bytes) -> str:
    return output.decode().strip() or "0"


@dataclass(frozen=True)
class Command:
    words: Sequence[str | Path]
    answer: Callable[[bytes], str] = lines_and_bytes
    environment: Mapping[str, str] = field(default_factory=dict)

    def once(self, cutoff: float) -> Run:
        """Output goes to a file: several greps stop at the first match when it goes to /dev/null."""
        with tempfile.TemporaryDirectory() as scratch:
            out, errors, peak = (Path(scratch, name) for name in ("out", "errors", "peak"))
            # A child of this process would count our memory in its peak, so GNU time stands between.
            words = [tools.program("time"), "--quiet", "--format=%M", f"--output={peak}", *self.words]
            with out.open("wb") as stdout, errors.open("wb") as stderr:
                began = time.perf_counter()
                child = subprocess.Popen(
                    words,
                    stdin=subprocess.DEVNULL,
                    stdout=stdout,
                    stderr=stderr,
                    env={**os.environ, "LC_ALL": "C.UTF-8", **self.environment},
                    process_group=0,
                )
                if not finishes(child, cutoff):
                    return Run("cut off", cutoff)
                seconds = time.perf_counter() - began
            if child.returncode not in (0, 1):
                complaint = errors.read_text(errors="replace").strip().partition("\n")[0]
                return Run("failed", note=complaint[:100] or f"exit status {child.returncode}")
            return Run("ok", seconds, peak=int(peak.read_text()) * 1024, answer=self.answer(out.read_bytes()))

    def time(self, cutoff: float, seconds: float = SECONDS) -> Run:
        samples: list[float] = []
        first = run = self.once(cutoff)
        while run.status == "ok":
            if run.answer != first.answer:
                return Run("wrong", note="two runs gave different answers")
            samples.append(run.seconds)
            if len(samples) == RUNS or sum(samples) > seconds:
                return run.time_by(samples)
            run = self.once(cutoff)
        return run

    def time_brief(self) -> Run:
        """For commands of a few milliseconds, where starting them from here would show."""
        run = self.once(CUTOFF)
        if run.status != "ok":
            return run
        with tempfile.NamedTemporaryFile() as export:
            options = ["-N", "--output=pipe", "--style=none", "--warmup=20", "--runs=200"]
            line = shlex.join(map(str, self.words))
            words = [tools.program("hyperfine"), *options, "--export-json", export.name, line]
            subprocess.run(words, check=True, capture_output=True, env={**os.environ, "LC_ALL": "C.UTF-8"})
            return run.time_by(json.loads(Path(export.name).read_text())["results"][0]["times"])


def finishes(child: subprocess.Popen[bytes], cutoff: float) -> bool:
    """Waits without polling. A time-out or an interrupt ends the child's process group."""
    ended = False
    handle = os.pidfd_open(child.pid)
    try:
        ended = bool(select.select([handle], [], [], cutoff)[0])
    finally:
        os.close(handle)
        if not ended:
            os.killpg(child.pid, signal.SIGKILL)
        child.wait()
    return ended


def warm(path: Path) -> int:
    """Reads a file or a folder's files into the page cache, and returns the bytes read."""
    buffer, total = bytearray(1 << 20), 0
    for file in filter(Path.is_file, path.rglob("*")) if path.is_dir() else [path]:
        with file.open("rb", buffering=0) as source:
            while read := source.readinto(buffer):
                total += read
    return total


def race(
    result: Result,
    settings: Settings,
    own: Command,
    peers: Callable[[], dict[str, Command]],
    longest: float = CUTOFF,
) -> None:
    """Peers should be given with the likely best first: that shortens the wait for the others."""
    # This run brings the input into the page cache for all of them.
    own.once(CUTOFF * settings.patience)
    result.runs[IGLA] = own.time(CUTOFF * settings.patience)
    for name, command in {} if settings.igla_only else peers().items():
        # A fast peer with another answer must not cut the others short.
        agreeing = [
            run.seconds for run in result.peers("ok").values() if run.answer == result.runs[IGLA].answer
        ]
        cutoff = min([longest, *(max(1.1 * seconds, COURTESY) for seconds in agreeing)])
        run = result.runs[name] = command.time(cutoff * settings.patience)
        if run.status == "cut off" and agreeing:
            run.status = "outrun"


def seconds_table(results: Results, jobs: Mapping[str, str]) -> str:
    """A row for each job: every entrant's time and peak memory, and igla's ratio."""
    shown = {name: results[name] for name in jobs if name in results}
    entrants = list(dict.fromkeys(entrant for result in shown.values() for entrant in result.runs))
    rows = (
        [
            jobs[name],
            *(outcome(result.runs.get(entrant), time_and_memory) for entrant in entrants),
            str(result.ratio() or ""),
        ]
        for name, result in shown.items()
    )
    return table(["job", *entrants, "ratio"], rows)
