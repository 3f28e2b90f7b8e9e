"""`semigrid graph` beside NetworkX."""
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

BANNER = "%%MatrixMarket matrix coordinate real general\n"
ROOT = 5


def distances(lengths, otherwise):
    return lambda graph: {v: otherwise for v in graph} | nx.single_source_dijkstra_path_length(graph, ROOT, None,
                                                                                               lengths)


PEERS = {
    "bfs": distances("none", -1),
    "shortest_paths": distances("length", np.inf),
    "components": lambda graph: {v: min(part) for part in nx.connected_components(graph) for v in part},
    "pagerank": lambda graph: nx.pagerank(graph, tol=1e-14, max_iter=500),
    "triangles": nx.triangles,
    "betweenness": lambda graph: {
        v: 2 * half for v, half in nx.betweenness_centrality_subset(graph, [ROOT], list(graph)).items()},
    "kcore": nx.core_number,
}


@pytest.fixture
def graph(semigrid):
    """Its file has self-loops, and edges in one direction and in both."""
    graph = nx.disjoint_union(nx.powerlaw_cluster_graph(300, 3, 0.5, seed=1), nx.gnm_random_graph(60, 40, seed=2))
    graph = nx.relabel_nodes(graph, lambda v: v + 1)
    lines = [f"{v} {v} -4\n" for v in range(1, 361, 3)]
    for k, (u, v, data) in enumerate(graph.edges(data=True)):
        data["length"] = k % 13 / 4
        lines += [f"{u} {v} {data['length']}\n"] + [f"{v} {u} 9\n"] * (k % 2)
    Path("a.mtx").write_text(f"{BANNER}360 360 {len(lines)}\n{''.join(lines)}")
    return graph


@pytest.mark.parametrize("ranks", [None, 6])
@pytest.mark.parametrize("kernel", PEERS)
def test_each_vertex_gets_the_peers_result(semigrid, graph, kernel, ranks):
    root = ["--root", ROOT] if kernel in ("bfs", "shortest_paths", "betweenness") else []
    report = semigrid.json("graph", kernel, "a.mtx", *root, "-o", "out", ranks=ranks)
    expected = PEERS[kernel](graph)
    assert np.loadtxt("out") == pytest.approx([expected[v] for v in sorted(graph)], rel=1e-7)
    assert report["edges"] == graph.size() and report["primitives"]["spmspv"]["calls"] + (kernel == "triangles") > 0


def test_the_reports_sum_up(semigrid, graph):
    assert semigrid.json("graph", "triangles", "a.mtx")["triangles"] == sum(nx.triangles(graph).values()) // 3
    assert semigrid.json("graph", "components", "a.mtx")["components"] == nx.number_connected_components(graph)
    report = semigrid.json("graph", "bfs", "a.mtx")
    assert (report["root"], report["reached"]) == (max(sorted(graph), key=graph.degree), 300)


def test_results_can_be_matched_with_names(semigrid):
    Path("rail.csv").write_text("from,to\nOslo,Bergen\nBergen,Voss\nVoss,Oslo\nOslo,Moss\n")
    semigrid.json("graph", "kcore", "rail.csv", "-o", "cores", "--output-ids", "names", ranks=2)
    names, cores = (Path(name).read_text().split() for name in ("names", "cores"))
    assert dict(zip(names, cores)) == {"Oslo": "2", "Bergen": "2", "Voss": "2", "Moss": "1"}


def test_what_cannot_be_run_is_refused(semigrid):
    Path("a.mtx").write_text(f"{BANNER}3 3 2\n1 2 -2\n2 3 1\n")
    assert "row 1, column 2" in semigrid.refuses("graph", "shortest_paths", "a.mtx", ranks=2)
    assert semigrid.json("graph", "shortest_paths", "a.mtx", "--lengths", "magnitudes", "--root", 1)["greatest"] == 3
    assert "from 1 to 3" in semigrid.refuses("graph", "bfs", "a.mtx", "--root", 4, status=2)
    assert "--root goes with" in semigrid.refuses("graph", "kcore", "a.mtx", "--root", 1, status=2)
