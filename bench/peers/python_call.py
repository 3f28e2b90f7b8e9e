"""Times SciPy's reverse_cuthill_mckee and semigrid's in turns, on one CSR matrix with a full diagonal.

usage: python_call.py PACKAGE_FOLDER MATRIX REPEATS
"""
from __future__ import annotations

import importlib
import json
import sys
import timeit
from typing import Any, Callable

import numpy as np
import scipy.sparse as sp
from scipy.sparse import csgraph
from scipy_rcm import read_graph


def with_rows_unsorted(matrix: Any) -> Any:
    """As SciPy's own products and permutations leave them."""
    rows = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
    backwards = matrix.indptr[rows] + matrix.indptr[rows + 1] - 1 - np.arange(matrix.nnz)
    return sp.csr_matrix((matrix.data, matrix.indices[backwards], matrix.indptr), matrix.shape)


def main(package_folder: str, path: str, repeats: str) -> None:
    sys.path.insert(0, package_folder)
    order = importlib.import_module("semigrid").reverse_cuthill_mckee
    graph = read_graph(path)
    matrix = (graph + sp.identity(graph.shape[0], bool, "csr")).tocsr()
    unsorted = with_rows_unsorted(matrix)
    triangle = sp.tril(matrix, format="csr")
    wide = matrix.copy()
    wide.indptr, wide.indices = wide.indptr.astype(np.int64), wide.indices.astype(np.int64)
    calls: dict[str, Callable[[], Any]] = {
        "SciPy": lambda: csgraph.reverse_cuthill_mckee(matrix, symmetric_mode=True),
        "SciPy, no promise": lambda: csgraph.reverse_cuthill_mckee(matrix),
        "semigrid": lambda: order(matrix),
        "semigrid, with the promise": lambda: order(matrix, symmetric_mode=True),
        "semigrid, 8-byte indices": lambda: order(wide),
        "semigrid, unsorted rows": lambda: order(unsorted),
        "semigrid, one triangle": lambda: order(triangle)}
    if any(not np.array_equal(call(), order(matrix)) for name, call in calls.items() if name.startswith("semigrid,")):
        sys.exit("the forms of one matrix gave different permutations")
    turns = [{name: timeit.timeit(call, number=1) for name, call in calls.items()} for _ in range(int(repeats))]
    print(json.dumps({"seconds": {name: min(turn[name] for turn in turns) for name in calls}}))


if __name__ == "__main__":
    main(*sys.argv[1:])
