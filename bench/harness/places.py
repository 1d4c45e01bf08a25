"""Where things are."""

import os
from pathlib import Path

BENCH = Path(__file__).resolve().parent.parent
ROOT = BENCH.parent
RESULTS = BENCH / "results"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
CORPORA = CACHE / "igla-corpora"
PEERS = CACHE / "igla-peers"
INPUTS = CACHE / "igla-inputs"
