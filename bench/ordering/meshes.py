"""Meshes as a simulation holds them. Any even cut of the rows into 2^k runs, up to 256, gives compact subdomains."""
from __future__ import annotations

from typing import Any, Callable

import numpy as np
import scipy.sparse as sp
from scipy.spatial import Delaunay


def stencil(*sides: int) -> tuple[Any, Any]:
    """The 27-point pattern, and its nodes' coordinates."""
    a = sp.identity(1, np.int8, "csr")
    for side in sides:
        a = sp.kron(a, sp.diags([1, 1, 1], [-1, 0, 1], (side, side), dtype=np.int8), "csr")
    return a, np.indices(sides, np.int16).reshape(len(sides), -1).T


def by_subdomain(a: Any, points: Any) -> Any:
    """Renumbered by recursive coordinate bisection. Within a subdomain the nodes keep their order."""
    parts = [np.arange(len(points))]
    for _ in range(8):
        ranked = [part[np.argsort(points[part, np.ptp(points[part], axis=0).argmax()],
                                  kind="stable")] for part in parts]
        parts = [np.sort(half) for part in ranked for half in np.split(part, [len(part) // 2])]
    order = np.concatenate(parts)
    return a[order][:, order]


def tetrahedra(count: int) -> Any:
    """On random points in a cube, without the long edges of the hull."""
    points = np.random.default_rng(1).random((count, 3))
    cells = Delaunay(points).simplices
    u, v = (cells[:, ends].ravel() for ends in np.triu_indices(4, 1))
    short = np.linalg.norm(points[u] - points[v], axis=1) < 4 * count ** (-1 / 3)
    a = sp.csr_matrix((np.ones(short.sum(), bool), (u[short], v[short])), (count, count))
    return by_subdomain(a + a.T + sp.identity(count, bool), points)


MESHES: dict[str, Callable[[], Any]] = {
    "boxes": lambda: by_subdomain(*stencil(160, 160, 160)),
    "slabs": lambda: stencil(160, 160, 160)[0],
    "beam": lambda: sp.kron(by_subdomain(*stencil(176, 52, 52)), np.ones((2, 2), np.int8), "csr"),
    "tets": lambda: tetrahedra(1 << 20)}


def write_mesh(name: str, path: Any) -> None:
    sp.save_npz(path, MESHES[name]().astype(np.int8), compressed=False)
