"""Harwell-Boeing, METIS and edge lists, as people save them."""
import gzip
import os
import struct
import subprocess
import tarfile
from pathlib import Path

import h5py
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from conftest import DATA, ROOT, case_name, recorded_files, recorded_table

GUESSES, OPEN = ROOT / "test/cases/guesses", ROOT / "test/cases/open"
BOEING = """\
2 springs                                                               KEY
             5             1             1             2             1
RUA                        3             4             4             0
(5I2)           (4I1)           (1P,2D9.2)          (2E9.2)
F                          1             0
 1 3 3 4 5
1323
 1.50D+00-2.00D-01
 3.00D 01    40.00
 9.00E+00 9.00E+00
"""
GOOD = {
    "boeing": (BOEING, [[1.5, 0, 0, 0], [0, 0, 30, 0], [-0.2, 0, 0, 4]]),
    "hermitian": ("t\n3 1 1 1\ncha 2 2 2 0\n(3I3) (2I3) (4F5.1)\n  1  3  3\n  1  2\n  1.0  0.0  2.0  3.0\n",
                  [[1, 2 - 3j], [2 + 3j, 0]]),
    "skew": ("t\n3 1 1 1\niza 2 2 1 0\n(3I3) (2I3) (4I5)\n  1  2  2\n  2\n    7\n", [[0, -7], [7, 0]]),
    "pattern": ("t\n2 1 1 0\npsa 2 2 1 0\n(3I3) (2I3)\n  1  2  2\n  2\n", [[0, 1], [1, 0]]),
    "metis": ("% a path\n4 2\n2\n% and a note\n1 4\n\n2\n", [[0, 1, 0, 0], [1, 0, 0, 1], [0] * 4, [0, 1, 0, 0]]),
    "metis_spaced": ("3 2\n\n2\n\n1 3\n\n2\n\n", [[0, 1, 0], [1, 0, 1], [0, 1, 0]]),
    "metis_cycle": ("3 3\n2 3\n1 3\n1 2\n", [[0, 1, 1], [1, 0, 1], [1, 1, 0]]),
    "metis_weights": ("3 2 011 2\n9 9 2 5\n9 9 1 5 3 6\n9 9 2 6\n", [[0, 5, 0], [5, 0, 6], [0, 6, 0]]),
    "numpy_2_values": ("0 1 np.float64(0.5)\n2 0 np.int64(3)\n", [[0, 0.5, 0], [0, 0, 0], [3, 0, 0]]),
    "edges_from_0": ("# FromNodeId\tToNodeId\n0\t1\n2\t0\n", [[0, 1, 0], [0, 0, 0], [1, 0, 0]]),
    "edges_from_1": ("source,target,weight\n1,2,0.5\n2,2,3\n1,2,1\n", [[0, 1.5], [0, 3]]),
    "konect_bipartite": ("% bip unweighted\n% 1 2 3\n1 2\n", [[0, 1, 0], [0, 0, 0]]),
    "edges_like_metis": ("source,target\n2,1\n1,2\n", [[0, 1], [1, 0]]),
    "konect": ("% sym positive\n% 1 2 2\n1 2 4 1200000000\n", [[0, 4], [4, 0]]),
}
FORMS = [
    lambda text: text.encode(), lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    lambda text: text.replace("\n", "\r").encode(), lambda text: text.encode("utf-16"),
    lambda text: text.rstrip("\n").encode(), lambda text: gzip.compress(text.encode()),
    lambda text: ("My matrix\n\n" + text + "\n\n").encode(),
]


def read(semigrid, path, **options):
    Path("p").write_text("".join(f"{k + 1}\n" for k in range(semigrid.json("info", path)["rows"])))
    semigrid.json("permute", path, "--row-perm", "p", "-o", "b.mtx", **options)
    return sp.csr_matrix(scipy.io.mmread("b.mtx"))


@pytest.mark.parametrize("name", GOOD)
def test_the_content_tells_the_format(semigrid, name):
    text, expected = GOOD[name]
    for k, form in enumerate(FORMS):
        Path("a.dat").write_bytes(form(text))
        np.testing.assert_array_equal(read(semigrid, "a.dat", ranks=4 if k == 0 else None).toarray(), expected)


def test_larger_files_on_any_ranks(semigrid):
    a = sp.random(900, 900, 0.01, random_state=1, format="csc")
    a = sp.triu(a, 1) + sp.triu(a, 1).T + sp.csc_matrix(([1, 1], ([0, 899], [899, 0])))
    scipy.io.hb_write("a.rua", a.tocsc())
    Path("a.el").write_text("".join(f"{i} {j} {value!r}\n" for (i, j), value in a.todok().items()))
    Path("a.graph").write_text(f"900 {a.nnz // 2} 1\n" + "".join(
        " ".join(f"{j + 1} {value!r}" for j, value in zip(row.indices, row.data)) + "\n" for row in a.tocsr()))
    with tarfile.open("a.tar.gz", "w:gz") as archive:
        archive.add("a.el", "a/a_b.mtx")
        archive.add("a.rua", "a/a.rb")
    for name in ("a.rua", "a.el", "a.graph", "a.tar.gz"):
        for ranks in (2, 9):
            assert abs(read(semigrid, name, ranks=ranks) - a).max() < 1e-15


def test_a_vertex_may_have_very_many_neighbours(semigrid):
    text = "300001 300000\n" + " ".join(map(str, range(2, 300002))) + "\n" + "1\n" * 300000
    assert semigrid.json("info", "-", input=text)["entries"] == 600000


@pytest.mark.parametrize("text, line, words", [
    (BOEING[:BOEING.index(" 3.00D")], 8, "ends after 2 of its 4 values"),
    (BOEING[:BOEING.index("0.00\n")], 9, "cut off"), (BOEING.replace("1323", "1343"), 7, "row index 4"),
    (BOEING.replace("1 3 3 4", "1 3 2 4"), 6, "column pointer 2"), (BOEING.replace("3 4 5", "3 4 4"), 6, "end at 3"),
    (BOEING.replace("RUA", "RUE"), 3, "elemental"), (BOEING.replace("4I1", "4A1"), 4, "format"),
    ("4 3\n2\n1 3 4\n2\n", 1, "cut off"), ("3 2\n2\n1 3\n1\n", 1, "both its ends"), ("3 2\n2\n1 4\n2\n", 3, "1 to 3"),
    ("1 2\n2 3\n3 4 5\n4 1\n", 3, "2 numbers"), ("1 2\n2 -3\n3 1\n", 2, "whole number"),
    ("1 2\n2 x\n", 2, "not a number"),
    ("3 3 3\n1 1 0.5\n2 3 4\n", 1, "banner"), ("3 3 3\n1 1\n2 3\n", 1, "banner"),
    ("3 4\n1 2\n2 3\n3 1\n1 3\n", 1, "put a #"), ("1\n2\n", 1, "no matrix file"),
    ("from,to\nNA,2\n2,3\n", 2, "not a number"), ("a,b,c\n1,2,about 5\n2,3,4\n", 2, "not a number"),
])
def test_refusals(semigrid, text, line, words):
    Path("a").write_text(text)
    message = semigrid.refuses("info", "a")
    assert f"a, line {line}: " in message and words in message


def test_info_names_the_format(semigrid):
    Path("g").mkdir()
    Path("g/out.g").write_text("# Nodes: 2 Edges: 1\n0 1\n")
    Path("g/README.g").write_text("words")
    with tarfile.open("download.tar.bz2", "w:bz2") as archive:
        archive.add("g")
    result = semigrid.run("info", "download.tar.bz2")
    assert "edge list, with vertices from 0" in result.stdout


@pytest.mark.parametrize("ids, options", [("oak elm ash fir", []), ("70 9000 3 41", ["--renumber"]), ("2 0 3 1", [])])
def test_the_order_in_the_files_own_ids(semigrid, ids, options):
    a, b, c, d = path = ids.split()
    Path("a").write_text(f"{b} {c}\n{a} {b}\n{d} {c}\n")
    semigrid.json("rcm", "a", "-o", "p", "--output-ids", "order", *options, ranks=2)
    semigrid.json("info", "a", "--output-ids", "rows", *options)
    order, rows = Path("order").read_text().split(), Path("rows").read_text().split()
    assert order in (path, path[::-1])
    assert order == [rows[int(k) - ("0" not in path)] for k in Path("p").read_text().split()]
    assert semigrid.json("peripheral", "a", *options)["id"] in (a, d)


def test_every_command_that_reads_a_matrix_takes_the_reading_options(semigrid):
    Path("a").write_text("10 20\n30 40\n")
    Path("p").write_text("2\n1\n")
    for command in ["info", "rcm", "wavefront", "permute --perm p -o b", "vismat -o b.h5", "spy -o b.svg"]:
        assert semigrid.json(*command.split(), "a", "--input-format", "dense")["rows"] == 2
    assert semigrid.json("spy", "a", "--renumber", "-o", "b.svg")["rows"] == 4
    assert "changes nothing" in semigrid.run("info", "path:3", "--renumber").stderr


def test_a_boeing_file_is_a_profile(semigrid):
    Path("a").write_text("t\n3 1 1 1\niua 2 2 1 0\n(3I3) (2I3) (4I5)\n  1  2  2\n  2\n    7\n")
    assert semigrid.json("routes", "a", "--topology", "mesh:2")["hop_bytes"] == 7


def test_the_wavefront_command(semigrid):
    Path("a").write_text("1 4\n2 1\n3 2\n4 1\n2 3\n")
    assert semigrid.json("wavefront", "a", "-o", "p", "--write-levels", "levels", ranks=4)["levels"] == 3
    assert (Path("p").read_text().split(), Path("levels").read_text().split()) == (list("1243"), list("1232"))
    assert semigrid.json("wavefront", "a", "--upper", "-o", "p")["levels"] == 2
    assert Path("p").read_text().split() == list("3412")


@pytest.mark.recorded
@pytest.mark.parametrize("path", recorded_files("matrices/*.graph"), ids=case_name)
def test_recorded_graphs(semigrid, path):
    head, *lines = path.read_text().split("\n")
    rows, columns = zip(*((i, int(j) - 1) for i, line in enumerate(lines) for j in line.split()))
    expected = sp.csr_matrix((np.ones(len(rows)), (rows, columns)), shape=[int(head.split()[0])] * 2)
    assert (read(semigrid, path, ranks=4) != expected).nnz == 0


@pytest.mark.recorded
@pytest.mark.parametrize("path", recorded_files("matrices/*.r*") + recorded_files("matrices/*.cua"), ids=case_name)
def test_recorded_boeing_files(semigrid, path):
    kind, rows, _, stored = path.read_text().splitlines()[2].lower().split()[:4]
    a = read(semigrid, path)
    assert (a.shape[0], (a if kind[1] == "u" else sp.tril(a)).nnz) == (int(rows), int(stored))
    if path.stem == "add32":
        assert abs(a - scipy.io.mmread(DATA / "matrices/add32.mtx")).max() < 1e-14
        [figures] = [row for row in recorded_table("matrices/expected.tsv") if row["matrix"] == "add32"]
        assert semigrid.json("rcm", path)["profile_after"] == int(figures["reference_profile"])


def test_a_permutation_counts_as_its_edge_list_does_and_shows_it(semigrid):
    Path("a").write_text("0 2\n2 1\n1 3\n")
    semigrid.json("rcm", "a", "-o", "own")
    semigrid.json("rcm", "a", "-o", "from_one", "--one-based")
    assert sorted(np.loadtxt("own")) == [0, 1, 2, 3] and (np.loadtxt("own") + 1 == np.loadtxt("from_one")).all()
    for name in ("own", "from_one"):
        semigrid.json("permute", "a", "--perm", name, "-o", f"{name}.mtx", ranks=2)
    assert Path("own.mtx").read_text() == Path("from_one.mtx").read_text()


def test_repeats_are_summed_before_a_function_and_in_a_written_pattern(semigrid):
    semigrid.json("vismat", GUESSES / "cancel.mtx", "--rows", 2, "--function", "abs", "-o", "b.h5", ranks=2)
    with h5py.File("b.h5") as file:
        assert file["B"][()].tolist() == [[1, 0], [0, 0]]
    assert semigrid.json("spy", GUESSES / "cancel.mtx", "--function", "abs", "-o", "a.svg")["entries_drawn"] == 1
    assert read(semigrid, GUESSES / "repeated_edge.csv").sum() == 3


def test_a_dataset_is_picked_from_several(semigrid):
    matrices = {"K": sp.eye(3, format="csc"), "A": sp.eye(2, format="csc")}
    scipy.io.savemat("two.mat", matrices)
    with tarfile.open("two.tar", "w") as archive:
        for name, matrix in matrices.items():
            scipy.io.mmwrite(f"{name}.mtx", matrix)
            archive.add(f"{name}.mtx")
            semigrid.json("generate", f"path:{matrix.shape[0]}", "-o", f"{name}.petsc")
    vector = struct.pack(">2i3d", 1211214, 3, 1, 2, 3)
    Path("two.petsc").write_bytes(Path("K.petsc").read_bytes() + vector + Path("A.petsc").read_bytes())
    for file, names in [("two.mat", "KA"), ("two.tar", "KA"), ("two.petsc", "12")]:
        assert "--dataset" in semigrid.refuses("info", file)
        assert [semigrid.json("info", file, "--dataset", name, ranks=2)["rows"] for name in names] == [3, 2]
    assert "no matrix named" in semigrid.refuses("info", "K.mtx", "--dataset", "M")


@pytest.mark.parametrize("name, text, words", [
    ("a.mtx", "%%MatrixMarket matrix coordinate real\n% symmetric\n3 3 1\n2 1 5\n", "line 2: this comment"),
    ("a.adjlist", "0 1 2\n1 2 3\n2 3 0\n3 0 1\n", "adjacency list")])
def test_a_file_that_says_that_it_is_something_else(semigrid, name, text, words):
    Path(name).write_text(text)
    assert words in semigrid.refuses("info", name)


def test_diagonals_in_fortran_order(semigrid):
    assert (read(semigrid, OPEN / "dia_fortran_order.npz") != sp.load_npz(OPEN / "dia_fortran_order.npz")).nnz == 0


def test_no_output_has_a_name_that_lies(semigrid):
    assert "packed" in semigrid.refuses("generate", "path:3", "-o", "g.mtx.gz")
    assert "name of a matrix" in semigrid.refuses("rcm", "path:3", "-o", "p.mtx")
    assert "name of a matrix" in semigrid.refuses("rcm", "path:3", "-o", "p.npy")
    for name in ["g.npy", "g.mat", "g.rua"]:
        assert "--output-format" in semigrid.refuses("generate", "path:3", "-o", name)
    assert os.listdir() == []


def test_a_list_replaces_only_a_list(semigrid):
    Path("a.csv").write_text("from,to\nOslo,Bergen\n")
    semigrid.json("generate", "path:3", "-o", "a.mat", "--output-format", "petsc")
    os.rename("a.mat", "a.bin")
    for name, command in [("a.csv", ["rcm"]), ("a.bin", ["rcm"]), ("a.csv", ["graph", "bfs"])]:
        before = Path(name).read_bytes()
        assert "no list of numbers" in semigrid.refuses(*command, "-o", name, "path:3", ranks=2)
        assert Path(name).read_bytes() == before
    Path("order.txt").write_text("# an earlier order\n# of two rows\n2\n1\n")
    semigrid.json("rcm", "path:3", "-o", "order.txt")
    assert sorted(np.loadtxt("order.txt")) == [1, 2, 3]


def test_a_piped_binary_matrix_may_have_no_newline(semigrid):
    np.save("a.npy", np.eye(2100))  # 35 MB
    with subprocess.Popen(["cat", "a.npy"], stdout=subprocess.PIPE) as pipe:
        assert semigrid.json("info", "-", stdin=pipe.stdout)["entries"] == 2100
