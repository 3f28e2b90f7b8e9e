"""The commands, on matrices made here."""
import gzip
import lzma
import os
import pty
import re
import select
import subprocess
import tarfile
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components, shortest_path

SMALL = "%%MatrixMarket matrix coordinate real general\n4 4 4\n1 3 2\n3 2 -1.5\n2 4 0.25\n4 4 1\n"


def random_matrix(rows, columns, dtype=float):
    generator = np.random.default_rng(rows)
    a = sp.random(rows, columns, 0.01, random_state=generator, data_rvs=generator.standard_normal).astype(dtype)
    return (a * (1 + 0.3j) if dtype is complex else a).tocsr()


def read(path):
    return sp.csr_matrix(scipy.io.mmread(str(path)))


def envelope(a):
    lower = sp.tril(abs(a) + abs(a).T + sp.identity(a.shape[0])).tocsr()
    widths = np.arange(a.shape[0]) - np.minimum.reduceat(lower.indices, lower.indptr[:-1])
    return widths.max(), widths.sum()


@pytest.mark.parametrize("ranks", [None, 2, 4])
def test_rcm_reports_and_writes_what_scipy_finds(semigrid, ranks):
    a = random_matrix(300, 300, complex)
    scipy.io.mmwrite("a.mtx", a, precision=17)
    report = semigrid.json("rcm", "a.mtx", "-o", "p", "--write-matrix", "b.mtx", "--ship-limit", 0, ranks=ranks,
                           threads=2)
    p = np.loadtxt("p", dtype=int) - 1
    assert (read("b.mtx") != a[p][:, p]).nnz == 0
    assert (report["bandwidth_before"], report["profile_before"]) == envelope(a)
    assert (report["bandwidth_after"], report["profile_after"]) == envelope(a[p][:, p])
    assert report["components"] == connected_components(abs(a), directed=False)[0]
    assert (report["ranks"], report["threads"]) == (ranks or 1, 2)
    assert {"read", "order", "write"} <= report["seconds"].keys()
    assert (report["primitives"]["spmspv"]["bytes"] > 0) == (ranks is not None)
    semigrid.json("rcm", "a.mtx", "-o", "q", "--inverse", "--zero-based", ranks=ranks)
    assert np.array_equal(np.loadtxt("q", dtype=int), np.argsort(p))


def test_rcm_reports_every_phase_without_an_output(semigrid):
    assert {"read", "order", "write"} <= semigrid.json("rcm", "path:5")["seconds"].keys()


@pytest.mark.parametrize("ranks", [None, 3])
def test_permute_rows_and_columns_apart(semigrid, ranks):
    for a in (random_matrix(200, 130), random_matrix(150, 150) + random_matrix(150, 150).T):
        scipy.io.mmwrite("a.mtx", a, precision=17)
        p, q = (np.random.default_rng(k).permutation(size) for k, size in enumerate(a.shape))
        np.savetxt("p", p + 1)
        np.savetxt("q", q + 1, fmt="%d")
        semigrid.json("permute", "a.mtx", "--row-perm", "p", "--col-perm", "q", "-o", "b.mtx", ranks=ranks)
        assert (read("b.mtx") != a[p][:, q]).nnz == 0


def test_info_and_peripheral(semigrid):
    semigrid.json("generate", "stencil2d", "9x5", "--shuffle", "-o", "a.mtx")
    a = read("a.mtx")
    info = semigrid.json("info", "a.mtx", ranks=4)
    assert (info["entries"], info["abs_sum"], info["components"]) == (a.nnz, abs(a).sum(), 1)
    assert (info["bandwidth"], info["profile"], info["field"], info["symmetry"]) == (*envelope(a), "real", "symmetric")
    found = semigrid.json("peripheral", "a.mtx", ranks=4)
    assert found["eccentricity"] == shortest_path(abs(a), unweighted=True)[found["vertex"] - 1].max() == 12


def line(n):
    return sp.diags([1, 1, 1], [-1, 0, 1], shape=(n, n))


@pytest.mark.parametrize("spec, expected", [
    ("stencil2d:4x3", sp.kronsum(line(4), line(3))),
    ("stencil2d:4x3,points=9,unknowns=2", sp.kron(sp.kron(line(3), line(4)), np.ones((2, 2)))),
    ("stencil3d:2x3x4", sp.kronsum(sp.kronsum(line(2), line(3)), line(4))),
    ("stencil3d:3,points=27", sp.kron(sp.kron(line(3), line(3)), line(3))),
    ("banded:700,width=2", line(700) @ line(700)),
    ("path:6", line(6)),
    ("components:3,side=2", sp.kron(sp.identity(3), np.ones((4, 4)))),
])
def test_generators_give_their_pattern(semigrid, spec, expected):
    semigrid.json("generate", spec, "-o", "a.mtx")
    semigrid.json("generate", spec, "--shuffle", "-o", "b.mtx")
    a, b = read("a.mtx").toarray(), read("b.mtx").toarray()
    assert np.array_equal(a != 0, expected.toarray() != 0)
    assert np.linalg.eigvalsh(a).min() > 0
    assert np.allclose(np.linalg.eigvalsh(a), np.linalg.eigvalsh(b)) and not np.array_equal(a, b)


def test_generated_files_do_not_depend_on_ranks_or_threads(semigrid):
    semigrid.json("generate", "rmat:13,shuffle,seed=3", "-o", "a.mtx", threads=2)
    semigrid.json("generate", "rmat", "13", "--shuffle", "--seed", "3", "-o", "b.mtx", ranks=3)
    assert Path("a.mtx").read_bytes() == Path("b.mtx").read_bytes()
    degrees = np.diff(read("a.mtx").indptr)
    assert sp.tril(read("a.mtx")).sum() == 16 << 13 and degrees.max() > 50 * degrees.mean()
    assert semigrid.json("info", "rmat:13,shuffle,seed=3")["abs_sum"] == read("a.mtx").sum()


@pytest.mark.parametrize("ranks", [None, 4])
def test_packed_and_piped_inputs(semigrid, ranks):
    Path("m").mkdir()
    Path("m/m.mtx").write_text(SMALL)
    Path("m/m_b.mtx").write_text("%%MatrixMarket matrix array real general\n1 1\n5\n")
    Path("a.gz").write_bytes(gzip.compress(SMALL.encode()))
    Path("a.xz").write_bytes(lzma.compress(SMALL.encode()))
    with tarfile.open("m.tar.gz", "w:gz") as archive:
        archive.add("m/m_b.mtx")
        archive.add("m/m.mtx")
    for name in ("a.gz", "a.xz", "m.tar.gz"):
        assert semigrid.json("info", name, ranks=ranks)["abs_sum"] == 4.75
    assert semigrid.json("info", "-", input=SMALL, ranks=ranks)["abs_sum"] == 4.75
    Path("cut.gz").write_bytes(Path("a.gz").read_bytes()[:-12])
    assert "cut off" in semigrid.refuses("info", "cut.gz", ranks=ranks)


@pytest.mark.parametrize("ranks", [None, 4])
def test_refusals_leave_files_alone(semigrid, ranks):
    Path("a.mtx").write_text(SMALL)
    Path("link.mtx").symlink_to("a.mtx")
    Path("wide.mtx").write_text("%%MatrixMarket matrix coordinate real general\n3 7 0\n")
    Path("huge.mtx").write_text("%%MatrixMarket matrix coordinate real general\n1000000000000 1000000000000 0\n")
    Path("kept").write_text("1\n2\n2\n4\n")
    Path("order").write_text("1\n3\n2\n4\n")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    for arguments, words in [
        (["rcm", "wide.mtx", "-o", "kept"], "3 x 7"),
        (["rcm", "huge.mtx", "-o", "kept"], "1000000000000 rows"),
        (["rcm", "none.mtx"], "none.mtx: cannot open"),
        (["rcm", "."], "folder"),
        (["rcm", "a.mtx", "-o", "link.mtx"], "would replace the input"),
        (["rcm", "a.mtx", "-o", "b", "--write-matrix", "./b"], "would replace the other output"),
        (["rcm", "a.mtx", "-o", "kept", "--write-matrix", "/dev/full"], "No space left"),
        (["permute", "a.mtx", "--perm", "kept", "-o", "b"], "kept, line 3"),
        (["permute", "a.mtx", "--perm", "order", "-o", "order"], "would replace the input"),
        (["rcm", "path:5,wide=2"], "no option 'wide'"),
    ]:
        assert words in semigrid.refuses(*arguments, ranks=ranks)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_usage(semigrid):
    assert semigrid.run("--version", ranks=2).stdout.count("semigrid 0.") == 1
    listing = semigrid.run("--help").stdout.split("Subcommands:\n")[1].split("\n\n")[0]
    commands = [row.split()[0] for row in listing.splitlines()]
    assert "rcm" in commands
    for command in commands:
        assert f"semigrid {command}" in semigrid.run(command, "--help").stdout.split("Example:")[1]
    for arguments in ([], ["order"], ["rcm"], ["rcm", "a", "--fast"], ["permute", "a", "-o", "b"],
                      ["generate", "cube", "3", "-o", "b"], ["peripheral", "path:3", "--start", "4"]):
        semigrid.refuses(*arguments, status=2)


def test_the_permutation_can_go_to_standard_output(semigrid):
    assert semigrid.run("rcm", "path:3", "-o", "-", ranks=4).stdout == "1\n2\n3\n"


@pytest.mark.parametrize("ranks, options, shape", [(2, [], [1, 2, 1]), (8, [], [2, 4, 2]),
                                                   (4, ["--grid=1x3", "--distribution=blocks"], [1, 3, 2])])
def test_every_rank_of_the_grid_holds_its_share(semigrid, ranks, options, shape):
    matrix = "stencil3d:20,points=27,shuffle"
    edges = semigrid.json("rcm", matrix, "-o", "alone")["edges"]
    report = semigrid.json("rcm", matrix, "-o", "p", "--ship-limit=0", *options, ranks=ranks)
    assert [report[key] for key in ("grid_rows", "grid_columns", "grid_side", "entries_shipped")] == [*shape, 0]
    assert report["max_rank_entries"] < 1.1 * 2 * edges / (shape[0] * shape[1])
    assert Path("p").read_text() == Path("alone").read_text()


@pytest.mark.parametrize("matrix, layout, grid", [("stencil3d:20", "rows", [1, 4]),
                                                  ("stencil3d:20,shuffle", "dealt", [2, 2])])
def test_rows_stay_in_runs_if_few_edges_leave_them(semigrid, matrix, layout, grid):
    for command in (["rcm"], ["graph", "bfs"]):
        semigrid.json(*command, matrix, "-o", "alone")
        report = semigrid.json(*command, matrix, "-o", "p", ranks=4)
        assert report["layout"] == layout and Path("p").read_text() == Path("alone").read_text()
        assert command != ["rcm"] or [report["grid_rows"], report["grid_columns"]] == grid


def test_shipping_is_reported(semigrid):
    # Long enough to reach rank 0 in several stretches.
    matrix = "stencil2d:100000x3,shuffle"
    entries = 2 * semigrid.json("rcm", matrix, "-o", "alone")["edges"]
    assert semigrid.json("rcm", matrix, "-o", "p", ranks=4)["entries_shipped"] == entries
    assert Path("p").read_text() == Path("alone").read_text()
    assert "2 x 2; 1998 of 1998 entries were shipped" in semigrid.run("rcm", "path:1000,shuffle", ranks=4).stdout


@pytest.mark.parametrize("shape, cause", [("2x2", "needs 4 ranks"), ("2", "ROWSxCOLUMNS"), ("0x1", "ROWSxCOLUMNS")])
def test_a_grid_that_cannot_be(semigrid, shape, cause):
    assert cause in semigrid.refuses("rcm", "path:9", "--grid", shape, status=2)


def test_stderr_has_one_note_and_progress_only_on_a_terminal(semigrid):
    assert semigrid.run("rcm", "path:9", ranks=4).stderr == ""
    note = semigrid.run("rcm", "path:9", ranks=11).stderr
    assert note.count("\n") == 1 and "2 x 5" in note
    assert "reading 100%" in shown_on_a_terminal(semigrid, "rcm", "path:9")


def shown_on_a_terminal(semigrid, *arguments):
    ours, theirs = pty.openpty()
    with subprocess.Popen(semigrid.command(*arguments), stdout=subprocess.DEVNULL, stderr=theirs,
                          env=dict(os.environ, TERM="xterm")) as process:
        shown = b""
        while select.select([ours], [], [], 0.1)[0] or process.poll() is None:
            shown += os.read(ours, 4096) if select.select([ours], [], [], 0)[0] else b""
    assert process.returncode == 0
    return shown.decode()


@pytest.mark.parametrize("arguments, key, figure", [
    ("rcm stencil3d:12,points=27,shuffle --method best", "bandwidth_after",
     r"bandwidth ([\d,]+) in a component of 1,728 rows"),
    ("rcm stencil3d:12,points=27,shuffle --method best --objective profile", "profile_after", r"profile ([\d,]+) in"),
    ("remap p.mtx --topology torus:16x16 --steps 100000", "hop_bytes_after", r"([\d,]+) hop-bytes"),
    ("reroute p.mtx --topology torus:16x16 --top-percent 50", None, r"([\d,]+) bytes on the heaviest link"),
])
def test_long_work_shows_how_far_it_is_and_its_best_figure(semigrid, arguments, key, figure):
    semigrid.json("generate", "rmat:8", "-o", "p.mtx")
    shown = re.findall(r"(\d+)% \(so far: " + figure, shown_on_a_terminal(semigrid, *arguments.split()))
    figures = [int(text.replace(",", "")) for _, text in shown]
    assert len({percent for percent, _ in shown}) > 5 and 90 <= int(shown[-1][0]) <= 100
    assert figures == sorted(figures, reverse=True) and figures[-1] < figures[0]
    assert key is None or figures[-1] == semigrid.json(*arguments.split())[key]
