"""The examples beside serial versions, and the tutorial beside its program."""
import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from conftest import PROGRAMS, ROOT
from scipy.sparse import csgraph


def run(name, ranks, *arguments):
    return subprocess.run([os.environ["SEMIGRID_MPIEXEC"], "-n", str(ranks), PROGRAMS / f"example_{name}", *arguments],
                          env=dict(os.environ, OMP_NUM_THREADS="1"), stdout=subprocess.PIPE, text=True, check=True,
                          timeout=120).stdout


def bfs(a):
    return np.nan_to_num(csgraph.shortest_path(a, directed=False, unweighted=True, indices=0), posinf=-1)


def components(a):
    labels = csgraph.connected_components(a, directed=False)[1]
    return [np.flatnonzero(labels == label)[0] for label in labels]


def pagerank(a):
    links = (a.toarray() != 0) * 1.0
    links[links.sum(axis=1) == 0] = 1
    size = len(links)
    steps = (links / links.sum(axis=1, keepdims=True)).T
    return np.linalg.solve(np.eye(size) - 0.85 * steps, np.full(size, 0.15 / size))


def triangles(a):
    edges = ((a + a.T).toarray() != 0) * 1
    np.fill_diagonal(edges, 0)
    return np.diag(np.linalg.matrix_power(edges, 3)) // 2


def widest_paths(a):
    width = a.toarray()
    for k in range(len(width)):
        width = np.maximum(width, np.minimum(width[:, [k]], width[[k], :]))
    return [np.inf, *width[0, 1:]]


@pytest.mark.parametrize("ranks", [1, 2, 4, 9])
@pytest.mark.parametrize("name, serial", [
    ("bfs", bfs), ("shortest_paths", lambda a: csgraph.dijkstra(a, indices=0)), ("components", components),
    ("pagerank", pagerank), ("widest_paths", widest_paths)])
def test_algorithms(tmp_path, name, serial, ranks):
    a = sp.random(300, 300, 0.006, random_state=3, format="lil")
    a[0, 1:4] = 0.5
    scipy.io.mmwrite(tmp_path / "a.mtx", a)
    found = [float(line.split()[1]) for line in run(name, ranks, tmp_path / "a.mtx").splitlines()]
    assert found == pytest.approx(list(serial(a.tocsr())), rel=1e-8)
    assert len(set(found)) > 5


@pytest.mark.parametrize("ranks", [1, 6])
def test_triangles(tmp_path, ranks):
    a = sp.random(200, 200, 0.05, random_state=4)
    scipy.io.mmwrite(tmp_path / "a.mtx", a)
    assert list(map(int, run("triangles", ranks, tmp_path / "a.mtx").split()[1::2])) == list(triangles(a))


@pytest.mark.parametrize("ranks", [1, 4, 9])
def test_own_combblas(semigrid, ranks):
    mesh = ROOT / "apps/examples/mesh.mtx"
    semigrid.json("rcm", mesh, "--zero-based", "-o", "p")
    assert run("own_combblas", ranks, mesh).split()[1::2] == Path("p").read_text().split()


@pytest.mark.skipif(not (PROGRAMS / "example_petsc_cg").exists(), reason="needs PETSc")
@pytest.mark.parametrize("ranks", [1, 4])
def test_petsc_finds_the_same_solution_in_fewer_iterations(ranks):
    before, after = re.findall(r"(\d+) iterations .* = (\S+)", run("petsc_cg", ranks, "-side", "20"))
    assert int(after[0]) < int(before[0]) and float(after[1]) == pytest.approx(float(before[1]), rel=1e-5)


@pytest.mark.parametrize("page, programs", [("tutorial", ["widest_paths.cpp", "triangles.cpp"]),
                                            ("insitu", ["storm.cpp"])])
def test_the_code_in_a_guide_is_that_of_its_program(page, programs):
    source = "".join(word for name in programs for word in (ROOT / "apps/examples" / name).read_text().split())
    snippets = re.findall(r"```cpp\n(.*?)```", (ROOT / "docs" / f"{page}.md").read_text(), re.S)
    assert snippets and all("".join(snippet.split()) in source for snippet in snippets)
