"""The work of `scripts/release`."""
