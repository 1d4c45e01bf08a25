"""The benchmark: suites of cells, each a race between igla and its peers on one input."""
