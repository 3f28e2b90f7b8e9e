"""A peer: each component in the order of its Fiedler vector, in whichever direction has the lower profile.

usage: spectral_order.py MATRIX PERMUTATION
"""
import json
import sys
import time
from typing import Any

import numpy as np
from scipy.sparse import csgraph, linalg
from scipy_rcm import read_graph


def profile(graph: Any, order: Any) -> int:
    rows = graph[order][:, order]
    return int(np.maximum(np.arange(len(order)) - np.minimum.reduceat(rows.indices, rows.indptr[:-1]), 0).sum())


def component_order(graph: Any) -> Any:
    laplacian = csgraph.laplacian(graph.astype(float))
    if graph.shape[0] < 200:
        values, vectors = np.linalg.eigh(laplacian.toarray())
    else:
        start = np.random.default_rng(0).random(graph.shape[0])
        values, vectors = linalg.eigsh(laplacian.tocsc(), 2, sigma=-1e-8, v0=start)
    order = np.argsort(vectors[:, np.argsort(values)[1]], kind="stable")
    return min(order, order[::-1], key=lambda candidate: profile(graph, candidate))


def main(matrix: str, output: str) -> None:
    graph = read_graph(matrix)
    started = time.perf_counter()
    labels = csgraph.connected_components(graph, directed=False)[1]
    components = np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
    orders = [part if len(part) < 3 else part[component_order(graph[part][:, part])] for part in components]
    elapsed = time.perf_counter() - started
    (np.concatenate(orders) + 1).tofile(output, sep="\n")
    print(json.dumps({"seconds": {"order": elapsed}}))


if __name__ == "__main__":
    main(*sys.argv[1:])
