"""Orders of rows and columns apart, of nodes, from starts and of each rank's rows; wavefronts; the search's effort."""
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from conftest import DATA, ROOT, case_name, recorded_table


def shuffled_band(rows, columns):
    i, j = np.indices((rows, columns))
    band = sp.csr_matrix((abs(i / rows - j / columns) < 0.03) * (1.0 + i + 1000 * j))
    random = np.random.default_rng(2)
    return band, band[random.permutation(rows)][:, random.permutation(columns)]


def spread(a):
    """How far the entries lie from the diagonal, as a share of a side."""
    a = a.tocoo()
    return abs(a.row / a.shape[0] - a.col / a.shape[1]).max()


def orders(semigrid, *options, **launch):
    report = semigrid.json("rcm", "a.mtx", "--row-output", "p", "--col-output", "q", "--zero-based", *options, **launch)
    return report, np.loadtxt("p", dtype=int, ndmin=1), np.loadtxt("q", dtype=int, ndmin=1)


@pytest.mark.parametrize("shape, ranks", [((90, 200), None), ((200, 90), 6), ((120, 120), 2)])
def test_rows_and_columns_get_the_order_of_the_bipartite_graph(semigrid, shape, ranks):
    a = shuffled_band(*shape)[1]
    scipy.io.mmwrite("a.mtx", a)
    report, p, q = orders(semigrid, "--write-matrix", "b.mtx", "--plot", "b.svg", ranks=ranks)
    assert (sp.csr_matrix(scipy.io.mmread("b.mtx")) != a[p][:, q]).nnz == 0
    assert spread(a[p][:, q]) < 0.1 < spread(a)
    scipy.io.mmwrite("graph.mtx", sp.bmat([[None, a], [a.T, None]]))
    of_graph = semigrid.json("rcm", "graph.mtx", "--zero-based", "-o", "both")
    both = np.loadtxt("both", dtype=int)
    assert np.array_equal(p, both[both < shape[0]]) and np.array_equal(q, both[both >= shape[0]] - shape[0])
    assert (report["rows"], report["cols"], report["profile_after"]) == (*shape, of_graph["profile_after"])


def test_a_symmetric_file_stands_for_both_triangles(semigrid):
    scipy.io.mmwrite("a.mtx", sp.coo_matrix([[0, 1, 0], [1, 0, 2], [0, 2, 0]]), symmetry="symmetric")
    assert orders(semigrid)[0]["edges"] == 4


def test_best_is_no_worse_than_a_rectangular_band(semigrid):
    scipy.io.mmwrite("a.mtx", shuffled_band(90, 200)[0])
    report = orders(semigrid, "--method", "best", "--effort", "0.01")[0]
    assert report["bandwidth_after"] <= report["bandwidth_before"] < 20


def test_what_does_not_go_together_is_refused(semigrid):
    scipy.io.mmwrite("a.mtx", sp.eye(3, 4))
    assert "--row-output" in semigrid.refuses("rcm", "a.mtx", "-o", "p")
    for options in ("-o p --row-output r", "--effort 2", "--method best --effort 0", "--method best --effort 1e9",
                    "--block-size 0", "--method best --start 1"):
        semigrid.refuses("rcm", "path:4", *options.split(), status=2)
    assert "3" in semigrid.refuses("rcm", "path:4", "--block-size=3")


def order_of(semigrid, a, *options, **launch):
    scipy.io.mmwrite("a.mtx", a)
    semigrid.json("rcm", "a.mtx", "--zero-based", "-o", "p", *options, **launch)
    return np.loadtxt("p", dtype=int)


@pytest.mark.parametrize("method, ranks", [("george-liu", 6), ("best", None)])
def test_a_nodes_rows_follow_each_other(semigrid, method, ranks):
    nodes = sp.random(40, 40, 0.05, random_state=1)
    found = order_of(semigrid, sp.kron(nodes, [[0, 1], [0, 0]], "csr"), "--block-size=2", "--method", method,
                     ranks=ranks)
    assert np.array_equal(found, (2 * order_of(semigrid, nodes, "--method", method)[:, None] + [0, 1]).ravel())


def test_given_starts_come_last(semigrid):
    path = sp.eye(6, k=1)
    assert list(order_of(semigrid, path, "--start=4,2", ranks=4)) == [5, 0, 4, 2, 1, 3]
    Path("inflow").write_text("4\n2\n")
    assert list(order_of(semigrid, path, "--start-file=inflow", ranks=2)) == [5, 0, 4, 2, 1, 3]
    Path("inflow").write_text("4\n7\n")
    assert "inflow, line 2" in semigrid.refuses("rcm", "a.mtx", "--start-file=inflow")


def test_a_local_order_is_that_of_each_diagonal_block(semigrid):
    a = sp.random(90, 90, 0.05, random_state=1, format="csr")
    blocks = [first + order_of(semigrid, a[first:first + 30, first:first + 30]) for first in (0, 30, 60)]
    assert np.array_equal(order_of(semigrid, a, "--local", ranks=3), np.concatenate(blocks))


def test_the_wavefronts_of_a_path_and_a_star(semigrid):
    scipy.io.mmwrite("a.mtx", sp.coo_matrix(([1] * 4, ([1, 2, 3, 4], [0] * 4)), (5, 5)))
    star, path = semigrid.json("rcm", "a.mtx"), semigrid.json("rcm", "path:4")
    assert (star["max_wavefront_before"], star["max_wavefront_after"], path["max_wavefront_after"]) == (5, 2, 2)
    assert star["rms_wavefront_before"] == pytest.approx(11 ** 0.5)
    assert path["rms_wavefront_after"] == pytest.approx((13 / 4) ** 0.5)


def test_more_effort_finds_a_lower_profile(semigrid):
    found = [semigrid.json("rcm", ROOT / "apps/examples/mesh.mtx", "--method=best", "--objective=profile", "--effort",
                           effort)["profile_after"] for effort in (0.001, 1)]
    assert found[1] < found[0]


@pytest.mark.recorded
@pytest.mark.parametrize("row", recorded_table("matrices/strong.tsv")[::3], ids=case_name)
def test_best_keeps_up_with_the_specialists(semigrid, row):
    specialists = {"profile": ["sloan_profile", "hybrid_profile"], "bandwidth": ["centroid_bw", "released_bw"]}
    for objective, peers in specialists.items():
        report = semigrid.json("rcm", DATA / f"matrices/{row['matrix']}.mtx", "--method=best", "--objective", objective)
        assert report[f"{objective}_after"] <= 1.1 * min(int(row[peer]) for peer in peers)
