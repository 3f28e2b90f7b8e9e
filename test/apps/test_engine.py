"""`rcm --engine combblas` beside the default engine."""
from pathlib import Path

import pytest


@pytest.mark.parametrize("ranks, threads, grid", [(None, 3, 1), (6, 1, 2), (9, 1, 3)])
@pytest.mark.parametrize("matrix", ["stencil3d:9x8x7,points=27,shuffle", "rmat:8,shuffle"])
def test_both_engines_give_one_order(semigrid, matrix, ranks, threads, grid):
    ours = semigrid.json("rcm", matrix, "-o", "ours")
    theirs = semigrid.json("rcm", matrix, "--engine", "combblas", "-o", "theirs", ranks=ranks, threads=threads)
    assert Path("ours").read_text() == Path("theirs").read_text()
    assert (ours["engine"], theirs["engine"], theirs["components"]) == ("semigrid", "combblas", ours["components"])
    assert (theirs["grid_rows"], theirs["grid_columns"]) == (grid, grid)
    assert theirs["primitives"]["spmspv"]["calls"] > 0 and theirs["primitives"]["sortperm"]["calls"] > 0


def test_what_combblas_cannot_do_is_refused(semigrid):
    assert "default method" in semigrid.refuses("rcm", "path:5", "--engine=combblas", "--method=best", status=2)
    assert "square" in semigrid.refuses("rcm", "path:5", "--engine=combblas", "--grid=1x2", status=2, ranks=2)
