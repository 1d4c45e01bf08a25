"""Runs the timing programs (bench/timer has the protocol), each in a process that can be cut off."""

import atexit
import select
import statistics
import subprocess
from dataclasses import astuple, dataclass
from functools import cache
from pathlib import Path

from . import tools
from .model import IGLA, Result, Run
from .suite import Settings


@dataclass(frozen=True)
class Job:
    text: Path
    patterns: Path
    seconds: float
    """How long to keep taking samples."""
    scans: int = 1


class Worker:
    def __init__(self, package: str) -> None:
        self.program = tools.timer(package)
        self.process: subprocess.Popen[bytes] | None = None
        atexit.register(self.stop)

    def stop(self) -> None:
        if self.process:
            self.process.kill()
            self.process.communicate()
        self.process = None

    def ask(self, engine: str, job: Job, cutoff: float) -> tuple[Run, list[float]]:
        """The outcome and its samples. The cut-off is on the first build."""
        pipe = subprocess.PIPE
        self.process = self.process or subprocess.Popen([self.program], stdin=pipe, stdout=pipe, bufsize=0)
        assert self.process.stdin and self.process.stdout
        self.process.stdin.write(("\t".join(map(str, (engine, *astuple(job)))) + "\n").encode())
        line = "built"
        for limit in (cutoff, max(cutoff, 60)):
            if line == "built":
                if not select.select([self.process.stdout], [], [], limit)[0]:
                    self.stop()
                    return Run("cut off", limit), []
                line = self.process.stdout.readline().decode().strip()
        reply = dict(field.split("=", 1) for field in (line or "error=crashed").split("\t"))
        if "error" in reply:
            self.stop()
            return Run("failed", note=reply["error"]), []
        scans, builds = ([float(sample) for sample in reply[key].split(",")] for key in ("scans", "builds"))
        note = reply.get("plan") or reply.get("backend", "")
        run = Run(build=statistics.median(builds), answer=reply["answer"], note=note).time_by(scans)
        if scans[0] > 3 * run.seconds:
            # What an engine puts off until its first scan is building too.
            run.build += scans[0] - run.seconds
        return run, scans


@cache
def worker(entrant: str) -> Worker:
    if entrant.startswith(IGLA):
        return Worker("time-igla")
    return Worker("time-peers") if entrant == "peers" else worker("peers")


def entrants(settings: Settings, engine: str, peers: dict[str, str]) -> dict[str, str]:
    """Each entrant's name and its engine's."""
    return {IGLA: engine} | ({} if settings.igla_only else peers)


def race_in_turns(result: Result, engines: dict[str, str], job: Job, turns: int = 3) -> None:
    """Entrants take turns, so that a noisy moment is shared. A peer far behind the best gets one turn."""
    samples: dict[str, list[float]] = {name: [] for name in engines}
    for _ in range(turns):
        for name, engine in engines.items():
            if earlier := result.runs.get(name):
                best = result.best_peer()
                behind = (
                    name in result.peers("ok") and best and earlier.seconds > 2 * result.runs[best].seconds
                )
                if behind or earlier.status != "ok":
                    continue
            run, taken = worker(name).ask(engine, job, cutoff=60)
            samples[name] += taken
            result.runs[name] = run.time_by(samples[name]) if taken else run
