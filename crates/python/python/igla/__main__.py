"""The command, as `igla` and `python -m igla`."""

import signal
import sys

from igla._igla import run_command


def main() -> int:
    # Python's handler would only note a Ctrl-C, and nothing would look at the note until the command ends.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_command(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
