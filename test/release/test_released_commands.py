"""The released flags and JSON keys are all still there, and the files that the release wrote still mean the same."""
import json
import os
import re
from pathlib import Path

import h5py
import numpy as np
import pytest
import scipy.io
from released_program import HERE, JOB, flags_of, keys_of, lay_out_inputs

RELEASED = json.loads((HERE / "commands.json").read_text())


@pytest.fixture
def semigrid(semigrid):
    lay_out_inputs(".")
    return semigrid


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_flags(command):
    assert set(RELEASED["flags"][command].split()) - flags_of(os.environ["SEMIGRID"], command) == set()


@pytest.mark.parametrize("line", RELEASED["reports"])
def test_reports(semigrid, line):
    released = RELEASED["reports"][line]
    report = semigrid.json(*line.split())
    assert set(released["keys"].split()) - keys_of(report) == set()
    assert {key: report[key] for key in released["values"]} == released["values"]


@pytest.mark.parametrize("ranks", [None, 4])
def test_the_permutation_is_read_and_written_alike(semigrid, ranks):
    semigrid.json("permute", "matrix.mtx", "--perm", "permutation.txt", "-o", "b.mtx", ranks=ranks)
    order = np.loadtxt("permutation.txt", int) - 1
    assert (scipy.io.mmread("b.mtx").toarray() == scipy.io.mmread("matrix.mtx").toarray()[np.ix_(order, order)]).all()
    semigrid.json("rcm", "matrix.mtx", "-o", "p", ranks=ranks)
    assert Path("p").read_bytes() == Path("permutation.txt").read_bytes()


@pytest.mark.parametrize("ranks", [None, 4])
def test_the_visualization_file_is_read_and_written_alike(semigrid, ranks):
    semigrid.json("vismat", "matrix.mtx", "--perm", "permutation.txt", "--rows", 10, "--function", "abs", "-o", "b.h5",
                  ranks=ranks)
    with h5py.File("visualization.h5") as released, h5py.File("b.h5") as new:
        assert new["B"].dtype == released["B"].dtype and np.array_equal(new["B"], released["B"])
        for path in ("/", "B"):
            assert released[path].attrs.items() <= new[path].attrs.items()
    for name in ("visualization", "b"):
        semigrid.json("spy", f"{name}.h5", "--title", "B", "-o", f"{name}.svg", ranks=ranks)
    assert Path("visualization.svg").read_text() == Path("b.svg").read_text()


@pytest.mark.parametrize("name", ["permuted.petsc", "permuted.npz"])
def test_a_binary_matrix_is_read_and_written_alike(semigrid, name):
    Path("same").write_text("".join(f"{row}\n" for row in range(1, 64)))
    semigrid.json("permute", name, "--perm", "same", "-o", "b.mtx", ranks=2)
    order = np.loadtxt("permutation.txt", int) - 1
    assert (scipy.io.mmread("b.mtx").toarray() == scipy.io.mmread("matrix.mtx").toarray()[np.ix_(order, order)]).all()
    semigrid.json("permute", "matrix.mtx", "--perm", "permutation.txt", "-o", f"new_{name}")
    assert Path(f"new_{name}").read_bytes() == Path(name).read_bytes()


@pytest.mark.parametrize("edges, ids", [("rail.csv", "names.txt"), ("sparse_ids.txt --renumber", "ids.txt")])
def test_vertex_ids_are_written_alike(semigrid, edges, ids):
    semigrid.json("rcm", *edges.split(), "--output-ids", "new", ranks=2)
    assert Path("new").read_bytes() == Path(ids).read_bytes()


def test_the_mapping_and_routes_are_written_back_as_they_were_read(semigrid):
    semigrid.json("remap", *JOB.split(), "--mapping", "mapping.txt", "--steps", 0, "-o", "m")
    assert Path("m").read_bytes() == Path("mapping.txt").read_bytes()
    semigrid.json("reroute", *JOB.split(), "--routes", "routes.txt", "--top-percent", 0, "-o", "r")
    released, new = (re.findall(r"^Hop .*", Path(name).read_text(), re.M) for name in ("routes.txt", "r"))
    assert released and new == released
