"""The Python package, installed and used from outside the checkout, beside the program and NumPy."""
import importlib
import os
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from conftest import BUILD, output_of

pytestmark = pytest.mark.skipif(not (BUILD / "python").exists(), reason="the Python package is not built")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("prefix")
    output_of("cmake", "--install", BUILD, "--prefix", prefix, "--component", "python")
    return prefix / "lib/python3/dist-packages"


@pytest.fixture(scope="module")
def package(folder):
    sys.path.insert(0, str(folder))
    return importlib.import_module("semigrid")


def sample(rows=300, columns=300):
    values = np.random.default_rng(1).standard_normal
    return sp.random(rows, columns, 0.01, random_state=5, format="csr", data_rvs=values)


def order_by_program(semigrid, a, *options):
    scipy.io.mmwrite("a.mtx", a)
    semigrid.json("rcm", "a.mtx", "--zero-based", "-o", "p", *options)
    return np.loadtxt("p", dtype=int)


def block_means(dense, shape):
    return dense.reshape(shape[0], -1, shape[1], dense.shape[1] // shape[1]).mean(axis=(1, 3))


def test_every_form_of_a_matrix_gives_the_programs_order(package, semigrid):
    a = sample()
    expected = order_by_program(semigrid, a)
    wide, strided = a.copy(), a.copy()
    wide.indptr, wide.indices = a.indptr.astype(np.int64), a.indices.astype(np.int64)
    strided.indices = np.repeat(a.indices, 2)[::2]
    full = (abs(a) + abs(a).T + sp.identity(300)).tocsr()
    for form in (a, a.tocsc(), a.tocoo(), a.tolil(), sp.csr_array(a), a.toarray(), a.astype(complex), wide, strided,
                 full, full @ sp.identity(300, format="csr")):
        assert np.array_equal(package.reverse_cuthill_mckee(form), expected)
    assert np.array_equal(package.reverse_cuthill_mckee(graph=full, symmetric_mode=True), expected)
    assert (package.reverse_cuthill_mckee(a).dtype, package.reverse_cuthill_mckee(wide).dtype) == (np.int32, np.int64)
    assert sorted(package.reverse_cuthill_mckee(a, True)) == list(range(300))
    assert package.reverse_cuthill_mckee(sp.csr_matrix((0, 0))).size == 0
    for objective in ("bandwidth", "profile"):
        assert np.array_equal(package.reverse_cuthill_mckee(a, method="best", objective=objective),
                              order_by_program(semigrid, a, "--method", "best", "--objective", objective))
    with ThreadPoolExecutor(4) as pool:
        assert all(np.array_equal(found, expected) for found in pool.map(package.reverse_cuthill_mckee, [full] * 16))


def test_starts_blocks_and_effort_are_the_programs(package, semigrid):
    a = sample()
    for options, flags in [(dict(start=7), "--start 8"), (dict(start=[9, 2]), "--start 10,3"),
                           (dict(block_size=3), "--block-size 3"),
                           (dict(block_size=2, start=np.int8([5])), "--block-size 2 --start 6"),
                           (dict(method="best", effort=0.05, block_size=3),
                            "--method best --effort .05 --block-size 3")]:
        assert np.array_equal(package.reverse_cuthill_mckee(a, **options),
                              order_by_program(semigrid, a, *flags.split()))


def envelope(dense):
    widths = np.arange(len(dense)) - ((dense != 0) | (dense.T != 0) | np.eye(len(dense), dtype=bool)).argmax(axis=1)
    return widths.max(), widths.sum()


def test_a_bsr_matrix_keeps_its_nodes_and_its_padding_is_no_edge(package):
    order, nodes = package.reverse_cuthill_mckee, sample(60, 60) + sp.eye(60, k=7)
    a = sp.kron(nodes, np.eye(3)).tobsr((3, 3))
    a.data[0] = 0
    plain = sp.csr_matrix(a.toarray())
    expected = (3 * order(plain[::3, ::3])[:, None] + np.arange(3)).ravel()
    p, figures = order(a, return_figures=True)
    assert np.array_equal(p, expected) and np.array_equal(order(a), expected)
    assert np.array_equal(order(a, start=100), order(plain, block_size=3, start=100))
    assert np.array_equal(order(a, block_size=1), order(plain))
    assert (figures.bandwidth_before, figures.profile_before) == envelope(a.toarray())
    assert (figures.bandwidth_after, figures.profile_after) == envelope(a.toarray()[p][:, p])
    moved = package.permute(a, p)
    assert moved.blocksize == (3, 3) and np.array_equal(moved.toarray(), a.toarray()[p][:, p])


@pytest.mark.parametrize("form", ["csr", "csc"])
def test_numpy_copies_nothing(package, form):
    a = sp.csr_matrix(np.ones((500, 500))).asformat(form)
    tracemalloc.start()
    package.reverse_cuthill_mckee(a)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < a.indices.nbytes / 10


@pytest.mark.parametrize("form", ["csr", "csc"])
def test_the_visualization_matrix_has_the_means_of_the_blocks(package, form):
    a = (sample(120, 80) * (1 + 2j)).asformat(form)
    for name, function in {"density": lambda x: x != 0, "abs": abs, "real": lambda x: abs(x.real),
                           "imag": lambda x: abs(x.imag)}.items():
        for matrix in (a, a.real):
            assert package.visualization_matrix(matrix, (6, 8), function=name) == pytest.approx(
                block_means(function(matrix.toarray()), (6, 8)), abs=1e-6)
    assert package.visualization_matrix(sp.eye(4096, 100, format=form)).shape == (1024, 25)
    a.data[::2] = 0
    assert package.visualization_matrix(a, np.array([6, 8])) == pytest.approx(block_means(a.toarray() != 0, (6, 8)))


def test_errors_are_exceptions(package):
    order, picture = package.reverse_cuthill_mckee, package.visualization_matrix
    outside, short = sample(), sample()
    outside.indices[7] = 300
    short.indices = short.indices[:-1]
    for call, message in [(lambda: order(sample(3, 4)), "3 x 4"), (lambda: order(outside), "column 300 is outside"),
                          (lambda: order(short), "only 899"), (lambda: order(sample(), objective="profile"), "'best'"),
                          (lambda: order(sample(), effort=2), "'best'"), (lambda: order(sample(), block_size=7), "7"),
                          (lambda: order(sample(), start=300), "300"), (lambda: order(sample(), start=[True]), "mask"),
                          (lambda: package.permute(sample(), np.arange(300) // 2), "twice"),
                          (lambda: picture(sample(), (10**6, 10**6)), "from 1 to"),
                          (lambda: picture(sample(), function="cube"), "cube"),
                          (lambda: picture(sample() * np.nan, function="abs"), "(?i)nan")]:
        with pytest.raises(package.Error, match=message):
            call()
    with pytest.raises(TypeError, match="not str"):
        order("a.mtx")


def run_script(folder, script, *launcher):
    Path("script.py").write_text(script)
    environment = dict(os.environ, PYTHONPATH=str(folder), OMP_NUM_THREADS="1")
    return subprocess.run([*launcher, sys.executable, "script.py"], env=environment, stdout=subprocess.PIPE, text=True,
                          check=True, timeout=120).stdout


def test_the_module_links_only_what_it_needs(folder):
    """CombBLAS's own CMake builds a static library without PIC, which a shared module cannot link."""
    needed = output_of("objdump", "-p", folder / "semigrid/libsemigrid_c.so")
    assert "libmpi" in needed and not any(f"lib{name}" in needed for name in ("CombBLAS", "cairo", "hdf5", "archive"))


def test_ctrl_c_ends_a_call_that_would_outlast_the_test(folder, semigrid):
    script = """
import os, signal, threading
import numpy as np, scipy.sparse as sp, semigrid
a = sp.random(20000, 20000, 2e-4, random_state=np.random.default_rng(1), format="csr")
before = semigrid.reverse_cuthill_mckee(a)
signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job ignores it
threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    semigrid.reverse_cuthill_mckee(a, method="best", effort=1000)
except KeyboardInterrupt:
    print((semigrid.reverse_cuthill_mckee(a) == before).all())
"""
    assert run_script(folder, script) == "True\n"


def test_a_forked_child_orders_after_its_parent_has_used_threads(folder, semigrid):
    script = """
import multiprocessing, os
os.environ["OMP_NUM_THREADS"] = "2"
import numpy as np, scipy.sparse as sp, semigrid
rows = np.random.default_rng(1).integers(400000, size=(2, 2000000))
a = sp.csr_matrix((np.ones(rows.shape[1]), tuple(rows)), shape=(400000, 400000))
def order(_):
    return semigrid.reverse_cuthill_mckee(a)
expected = order(0)
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(np.array_equal(pool.apply_async(order, [0]).get(60), expected))
"""
    assert run_script(folder, script) == "True\n"


def test_rows_on_ranks_and_no_mpi_without_them(folder, semigrid):
    pytest.importorskip("mpi4py")
    a = sample()
    np.save("expected.npy", order_by_program(semigrid, a))
    np.save("means.npy", block_means(a.toarray() != 0, (3, 5)))
    script = """
import mpi4py, numpy as np, scipy.io, semigrid
mpi4py.rc.initialize = False
from mpi4py import MPI
a = scipy.io.mmread("a.mtx").tocsr()
assert np.array_equal(semigrid.reverse_cuthill_mckee(a), np.load("expected.npy")) and not MPI.Is_initialized()
MPI.Init()
comm = MPI.COMM_WORLD
mine = slice(*[0, 70, 70, 200, 300][comm.rank:comm.rank + 2])
rows = a[mine].tocsc() if comm.rank == 0 else a[mine]
if comm.rank == 3:
    rows.indices = rows.indices.astype(np.int64)
assert np.array_equal(semigrid.reverse_cuthill_mckee(rows, comm=comm), np.load("expected.npy")[mine])
p = np.load("expected.npy")
assert (semigrid.permute(rows, p[mine], comm=comm) != a[p][:, p][mine]).nnz == 0
assert np.array_equal(semigrid.permute(np.arange(300.0)[mine], p[mine], comm=comm), p[mine])
assert np.array_equal(semigrid.reverse_cuthill_mckee(rows, local=True, comm=comm),
                      mine.start + semigrid.reverse_cuthill_mckee(a[mine, mine]))
means = semigrid.visualization_matrix(rows, (3, 5), comm=comm)
assert np.allclose(means, np.load("means.npy")) if comm.rank == 0 else means is None
try:
    semigrid.reverse_cuthill_mckee("no matrix" if comm.rank == 2 else rows, comm=comm)
except TypeError:
    if comm.allreduce(1) == 4 and comm.rank == 0:
        print("all four raised")
MPI.Finalize()
"""
    assert run_script(folder, script, os.environ["SEMIGRID_MPIEXEC"], "-n", "4") == "all four raised\n"
