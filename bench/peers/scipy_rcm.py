"""A peer: SciPy's reverse_cuthill_mckee, which has no search for a peripheral vertex.

usage: scipy_rcm.py MATRIX PERMUTATION
"""
import json
import sys
import time
from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import reverse_cuthill_mckee


def read_graph(matrix: str) -> Any:
    """The pattern of A + A.T without its diagonal, as CSR."""
    # The size line reads as a first row. This is several times faster than mmread before SciPy 1.12.
    lines = np.loadtxt(matrix, comments="%", usecols=(0, 1), dtype=np.int32, ndmin=2)
    order, pairs = lines[0, 0], lines[1:] - 1
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    pattern = sp.csr_matrix((np.ones(len(pairs), bool), (pairs[:, 0], pairs[:, 1])), shape=(order, order))
    return (pattern + pattern.T).tocsr()


def main(matrix: str, output: str) -> None:
    graph = read_graph(matrix)
    started = time.perf_counter()
    permutation = reverse_cuthill_mckee(graph, symmetric_mode=True)
    elapsed = time.perf_counter() - started
    (permutation + 1).tofile(output, sep="\n")
    print(json.dumps({"seconds": {"order": elapsed}}))


if __name__ == "__main__":
    main(*sys.argv[1:])
