"""The examples beside serial versions, and the tutorial beside its program."""
import os
import re
import subprocess
from pathlib import Path

import networkx as nx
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


@pytest.mark.parametrize("ranks", [1, 4])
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


def on_graph(name, ranks, graph, folder):
    """What the example prints for each vertex."""
    scipy.io.mmwrite(folder / "a.mtx", nx.to_scipy_sparse_array(graph, sorted(graph)))
    return list(map(int, run(name, ranks, folder / "a.mtx").split()[1::2]))


@pytest.mark.parametrize("ranks", [1, 6])
def test_k_truss(tmp_path, ranks):
    graph = nx.random_geometric_graph(400, 0.07, seed=1)
    truss = nx.k_truss(graph, 4)
    assert on_graph("k_truss", ranks, graph, tmp_path) == [truss.degree[v] if v in truss else 0 for v in graph]
    assert 0 < truss.size() < graph.size()


def test_an_independent_set_is_maximal_and_the_same_on_any_grid(tmp_path):
    graph = nx.gnm_random_graph(500, 1200, seed=2)
    flags = on_graph("independent_set", 1, graph, tmp_path)
    members = np.flatnonzero(flags).tolist()
    assert graph.subgraph(members).size() == 0 and nx.is_dominating_set(graph, members)
    assert on_graph("independent_set", 4, graph, tmp_path) == flags


@pytest.mark.parametrize("ranks", [1, 4])
def test_markov_clustering(tmp_path, ranks):
    graph = nx.planted_partition_graph(6, 15, 0.5, 0.02, seed=3)
    flow = nx.to_numpy_array(graph, sorted(graph)) + np.eye(len(graph))
    for _ in range(60):
        flow /= flow.sum(axis=0)
        flow = flow @ flow
        flow = np.where(flow >= 1e-4, flow, 0) ** 2
    clusters = on_graph("markov_clustering", ranks, graph, tmp_path)
    assert clusters == components(sp.csr_matrix(flow)) and 6 <= len(set(clusters)) < 20


@pytest.mark.parametrize("ranks", [1, 4])
def test_a_multigrid_level(tmp_path, ranks):
    mesh = nx.convert_node_labels_to_integers(nx.grid_2d_graph(25, 30))
    a = sp.csr_matrix(nx.laplacian_matrix(mesh)) + 0.1 * sp.eye(len(mesh))
    scipy.io.mmwrite(tmp_path / "a.mtx", a)
    aggregate = np.array(run("multigrid_level", ranks, tmp_path / "a.mtx", tmp_path / "c.mtx").split()[1::2], int)
    for members in (np.flatnonzero(aggregate == k) for k in range(aggregate.max() + 1)):
        assert len(members) >= 3 and nx.radius(mesh.subgraph(members)) <= 2
    p = (sp.eye(len(mesh)) - 2 / 3 * sp.diags(1 / a.diagonal()) @ a) @ np.eye(aggregate.max() + 1)[aggregate]
    assert scipy.io.mmread(tmp_path / "c.mtx").toarray() == pytest.approx(p.T @ (a @ p), abs=1e-12)


@pytest.mark.parametrize("ranks", [1, 4, 9])
def test_own_combblas(semigrid, ranks):
    mesh = ROOT / "apps/examples/mesh.mtx"
    semigrid.json("rcm", mesh, "--zero-based", "-o", "p")
    assert run("own_combblas", ranks, mesh).split()[1::2] == Path("p").read_text().split()


@pytest.mark.parametrize("page, programs",
                         [("tutorial", ["widest_paths.cpp", "triangles.cpp", "markov_clustering.cpp"]),
                          ("insitu", ["storm.cpp"])])
def test_the_code_in_a_guide_is_that_of_its_program(page, programs):
    source = "".join(word for name in programs for word in (ROOT / "apps/examples" / name).read_text().split())
    snippets = re.findall(r"```cpp\n(.*?)```", (ROOT / "docs" / f"{page}.md").read_text(), re.S)
    assert snippets and all("".join(snippet.split()) in source for snippet in snippets)
