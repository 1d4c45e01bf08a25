"""The systems that igla is built for, and how their programs are run on this one."""

import functools
import sys

from .tools import CACHE, SCRIPTS, Command, conda, host, run, tools


class Native:
    """This system, if it is macOS or Windows."""

    glibc = ""

    def __init__(self, target: str) -> None:
        self.target = target
        self.program = "igla.exe" if "windows" in target else "igla"

    def runner(self) -> Command:
        """What comes before a program in a command line."""
        return []

    def python(self) -> Command:
        return [tools() / "python"]


class Linux(Native):
    """The command runs under qemu even on its own processor, so that it can be given the oldest glibc."""

    glibc = "2.17"

    def __init__(self, target: str) -> None:
        super().__init__(target)
        self.processor = target.split("-")[0]
        run(SCRIPTS / "debian-packages", "qemu-user")

    def runner(self) -> Command:
        name = f"sysroot_linux-{self.processor.removeprefix('x86_')}"
        root = conda(name, f"{name}={self.glibc}") / f"{self.processor}-conda-linux-gnu" / "sysroot"
        return [f"qemu-{self.processor}", "-L", root, "-E", f"LD_LIBRARY_PATH={root}/lib64"]

    def python(self) -> Command:
        if self.target == host():
            return super().python()
        root = CACHE / f"igla-python-{self.processor}"
        python = root / "usr/bin/python3.11"
        if not python.exists():
            parts = ["python3.11-minimal", "libpython3.11-minimal", "libpython3.11-stdlib"]
            architecture = {"aarch64": "arm64", "x86_64": "amd64"}[self.processor]
            run(SCRIPTS / "debian-unpack", root, architecture, *parts, "libc6", "libexpat1", "zlib1g")
        return [f"qemu-{self.processor}", "-L", root, python]


class Wine(Native):
    def __init__(self, target: str) -> None:
        super().__init__(target)
        # This installs MinGW too, which the build needs.
        run(SCRIPTS / "wine", "true")

    def runner(self) -> Command:
        # Python for Windows wants pipes on all three streams.
        return [
            SCRIPTS / "wine",
            "bash",
            "-o",
            "pipefail",
            "-c",
            'true | "$WINE" "$@" 2> >(cat >&2) | cat',
            "-",
        ]

    def python(self) -> Command:
        return [*self.runner(), conda("windows-python", "--platform=win-64", "python=3.11") / "python.exe"]


@functools.cache
def of(target: str) -> Native:
    if target == host() and "linux" not in target:
        return Native(target)
    if "linux" in host() and target in ("x86_64-unknown-linux-gnu", "aarch64-unknown-linux-gnu"):
        return Linux(target)
    if "linux" in host() and target == "x86_64-pc-windows-gnu":
        return Wine(target)
    sys.exit(f"scripts/release: {target} cannot be built on {host()}")
