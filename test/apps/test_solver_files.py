"""Binary files and sets, held against what SciPy, PETSc and hypre write and read."""
import gzip
import os
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from conftest import needs, output_of

A = sp.random(60, 42, 0.1, random_state=3, format="lil")
A[:3] = A[57:] = 0
A[20] = np.arange(1, 43)  # a row that several ranks share when they sort
A = A.tocsr()
A.data = np.round(A.data * 64 + 1) / 4  # which every format holds exactly


def write(semigrid, source, target, rows=A.shape[0], **options):
    np.savetxt("p", np.arange(1, rows + 1), fmt="%d")
    semigrid.json("permute", source, "--row-perm", "p", "-o", target, **options)


def check_reads_as(semigrid, path, expected, **options):
    write(semigrid, path, "b.mtx", expected.shape[0], **options)
    np.testing.assert_array_equal(scipy.io.mmread("b.mtx").toarray(), expected.toarray())


SCIPY = {"csr": A, "csc": A.tocsc().astype(np.float32), "coo": (A * 4).astype(np.int16).tocoo() * -1,
         "bsr": A.tobsr((3, 2)), "dia": sp.diags([1, -2, 3], [-5, 0, 40], A.shape), "complex": A * (1 - 2j),
         "bool": A > 0, "empty": sp.csr_matrix(A.shape)}


@pytest.mark.parametrize("kind", SCIPY)
def test_what_scipy_saves_and_loads(semigrid, kind):
    sp.save_npz("a.npz", SCIPY[kind], compressed=kind != "csc")
    write(semigrid, "a.npz", "b.npz")
    assert zipfile.ZipFile("b.npz").testzip() is None
    found = sp.load_npz("b.npz")
    found.check_format()
    np.testing.assert_array_equal(found.toarray(), SCIPY[kind].toarray())


@pytest.mark.parametrize("extension", ["npz", "petsc"])
def test_written_files_have_both_triangles_and_are_the_same_on_any_ranks(semigrid, extension):
    Path("a.mtx").write_text("%%MatrixMarket matrix coordinate complex hermitian\n5 5 3\n2 2 1 0\n4 2 2 3\n4 2 1 1\n")
    scipy.io.mmwrite("c.mtx", A)
    for source, expected in [("a.mtx", scipy.io.mmread("a.mtx")), ("c.mtx", A)]:
        write(semigrid, source, f"one.{extension}", expected.shape[0])
        write(semigrid, source, f"six.{extension}", expected.shape[0], ranks=6)
        assert Path(f"one.{extension}").read_bytes() == Path(f"six.{extension}").read_bytes()
        check_reads_as(semigrid, f"six.{extension}", expected, ranks=2)


def test_rcm_and_generate_write_them_too(semigrid):
    semigrid.json("generate", "stencil2d:6,shuffle", "-o", "a.npz")
    semigrid.json("rcm", "a.npz", "-o", "p", "--zero-based", "--write-matrix", "b", "--output-format", "npz")
    p = np.loadtxt("p", dtype=int)
    assert (sp.load_npz("b") != sp.load_npz("a.npz")[p][:, p]).nnz == 0


def test_columns_beyond_32_bits(semigrid):
    Path("a.mtx").write_text("%%MatrixMarket matrix coordinate integer general\n2 5000000000 1\n2 4999999999 -7\n")
    write(semigrid, "a.mtx", "a.petsc", 2)
    assert np.fromfile("a.petsc", ">i8")[:7].tolist() == [1211216, 2, 5000000000, 1, 0, 1, 4999999998]
    write(semigrid, "a.petsc", "a.npz", 2)
    assert sp.load_npz("a.npz")[1, 4999999998] == -7


def test_dense_arrays(semigrid):
    for array in (A.toarray(), np.asfortranarray(A.toarray().astype(">f4"))):
        np.save("a.npy", array)
        check_reads_as(semigrid, "a.npy", A, ranks=2)


def save_matlab_73(path, matrix):
    h5py = pytest.importorskip("h5py")
    matrix = matrix.tocsc()
    with h5py.File(path, "w", userblock_size=512) as file:
        group = file.create_group("Problem/A")
        group.attrs["MATLAB_sparse"] = np.uint64(matrix.shape[0])
        is_complex = np.iscomplexobj(matrix.data)
        data = matrix.data.view([("real", "f8"), ("imag", "f8")]) if is_complex else matrix.data
        for name, array in {"jc": matrix.indptr.astype("u8"), "ir": matrix.indices.astype("u8"), "data": data}.items():
            group.create_dataset(name, data=array, compression="gzip")
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


@pytest.mark.parametrize("matrix", [A, A * 1j], ids=["real", "complex"])
def test_matlab_files(semigrid, matrix):
    scipy.io.savemat("a.mat", {"Problem": {"title": "t", "Zeros": sp.eye(3), "A": matrix, "b": np.ones((60, 2))}},
                     do_compression=True)
    check_reads_as(semigrid, "a.mat", matrix)
    save_matlab_73("b.mat", matrix)
    check_reads_as(semigrid, "b.mat", matrix, ranks=4)


def test_which_matlab_variable_is_read(semigrid):
    for matrix in (A > 0, A.toarray()):
        scipy.io.savemat("a.mat", {"n": 5, "K": matrix})
        Path("a.mat.gz").write_bytes(gzip.compress(Path("a.mat").read_bytes()))
        check_reads_as(semigrid, "a.mat.gz", sp.csr_matrix(matrix))
    scipy.io.savemat("a.mat", {"K": A, "M": A})
    assert "--dataset one of its matrices: 'K' 'M'" in semigrid.refuses("info", "a.mat")


def test_damaged_binary_files(semigrid):
    scipy.io.savemat("a.mat", {"A": A}, do_compression=True)
    sp.save_npz("a.npz", A, compressed=False)
    write(semigrid, "a.npz", "a.petsc")
    for name in ("a.mat", "a.npz", "a.petsc"):
        Path("cut").write_bytes(Path(name).read_bytes()[:-700])
        assert "cut off" in semigrid.refuses("info", "cut")
    for name, at in [("a.mat", -1), ("a.npz", -900), ("a.petsc", 19)]:
        flipped = bytearray(Path(name).read_bytes())
        flipped[at] ^= 1
        Path("flipped").write_bytes(flipped)
        assert "damaged" in semigrid.refuses("info", "flipped")
    np.savez("other.npz", x=np.ones(3))
    assert "save_npz did not write it" in semigrid.refuses("info", "other.npz")


@needs("mpicc", "pkg-config")
def test_petsc_and_hypre(semigrid):
    flags = subprocess.run(["pkg-config", "--cflags", "--libs", "PETSc"], capture_output=True, text=True)
    if flags.returncode != 0 or not Path("/usr/include/hypre").exists():
        pytest.skip("needs PETSc and hypre")
    output_of("mpicc", Path(__file__).with_name("solver_files.c"), "-I/usr/include/hypre", *flags.stdout.split(),
              "-lHYPRE", "-o", "peer")
    scipy.io.mmwrite("a.mtx", A)
    write(semigrid, "a.mtx", "ours.petsc", ranks=2)
    output_of(os.environ["SEMIGRID_MPIEXEC"], "-n", 3, "./peer", "ours.petsc", "theirs")
    assert Path("theirs.petsc").read_bytes().startswith(Path("ours.petsc").read_bytes())
    for name, ranks in [("theirs.petsc", 4), ("theirs.dense", 2), ("theirs.ij", 2), ("theirs.ij.00001", 4)]:
        check_reads_as(semigrid, name, A, ranks=ranks)
    os.rename("theirs.ij.00002", "theirs.ij.00003")
    assert "theirs.ij.00002 of this set of hypre files is missing" in semigrid.refuses("info", "theirs.ij")
    os.remove("theirs.ij.00003")
    assert "is one of the set missing" in semigrid.refuses("info", "theirs.ij")
