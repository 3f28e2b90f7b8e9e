"""Generated jobs for the network benchmarks: halo exchanges and meshes, with their ranks shuffled."""
from __future__ import annotations

import itertools
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional, Sequence

import numpy as np

Array = Any  # of NumPy


@dataclass
class Job:
    """Each pair is there both ways. `obvious` is each rank's node when the grid is cut into boxes, in order."""
    name: str
    sources: Array
    destinations: Array
    sizes: Array
    ranks_per_node: int
    obvious: Optional[Array] = None

    @property
    def ranks(self) -> int:
        return int(self.sources.max()) + 1

    def write_profile(self, path: Path) -> Path:
        with path.open("w") as file:
            for start in range(0, len(self.sources), 1 << 20):
                part = [column[start:start + (1 << 20)] for column in (self.sources, self.destinations, self.sizes)]
                file.write("%d %d %d\n" * len(part[0]) % tuple(np.column_stack(part).ravel().tolist()))
        return path

    def write_scotch_graph(self, path: Path) -> Path:
        order = np.argsort(self.sources, kind="stable")
        weights = self.sizes // np.gcd.reduce(self.sizes)
        arcs = np.split(np.column_stack([weights, self.destinations])[order], np.cumsum(np.bincount(self.sources))[:-1])
        lines = (f"{len(row)} {' '.join(map(str, row.ravel()))}\n" for row in arcs)
        path.write_text(f"0\n{self.ranks} {len(order)}\n0 010\n" + "".join(lines))
        return path


def halo_exchange(shape: Sequence[int], box: Sequence[int], diagonals: bool = False, periodic: bool = True) -> Job:
    """A face takes 4,096 bytes, an edge 512 and a corner 64. A node has as many ranks as `box` has cells."""
    cells = np.indices(shape).reshape(len(shape), -1)
    rank = np.random.default_rng(1).permutation(cells.shape[1])
    columns = []
    for step in itertools.product((-1, 0, 1), repeat=len(shape)):
        axes = np.count_nonzero(step)
        if axes == 0 or (axes > 1 and not diagonals):
            continue
        there = cells + np.array(step)[:, None]
        inside = periodic | ((there >= 0) & (there < np.array(shape)[:, None])).all(axis=0)
        neighbour = np.ravel_multi_index(there, shape, mode="wrap")
        columns.append((rank[inside], rank[neighbour][inside], np.full(inside.sum(), 4096 >> 3 * (axes - 1))))
    obvious = np.empty_like(rank)
    obvious[rank] = np.ravel_multi_index(cells // np.array(box)[:, None], [a // b for a, b in zip(shape, box)])
    name = f"{'x'.join(map(str, shape))}, {len(columns)} neighbours{'' if periodic else ', not periodic'}"
    sources, destinations, sizes = map(np.concatenate, zip(*columns))
    return Job(name, sources, destinations, sizes, int(np.prod(box)), obvious)


def random_mesh(ranks: int, ranks_per_node: int) -> Job:
    """The Delaunay mesh of random points in a cube: about 15 neighbours each, and no grid to find."""
    from scipy.spatial import Delaunay

    begin, neighbours = Delaunay(np.random.default_rng(1).random((ranks, 3))).vertex_neighbor_vertices
    sources = np.repeat(np.arange(ranks), np.diff(begin))
    return Job(f"random mesh of {ranks}", sources, neighbours, np.full(len(sources), 4096), ranks_per_node)
