"""The library for PETSc, and its example."""
import os
import re
from pathlib import Path

import pytest
from conftest import BUILD, PROGRAMS, output_of

pytestmark = pytest.mark.skipif(not (PROGRAMS / "petsc_linked").exists(), reason="needs PETSc")


def run(ranks, program, *arguments):
    return output_of(os.environ["SEMIGRID_MPIEXEC"], "-n", ranks, PROGRAMS / program, *arguments,
                     env=dict(os.environ, OMP_NUM_THREADS="1"))


def order_in(text):
    block_size, olds = re.search(r"order in blocks of (\d+):(.*)", text).groups()
    return int(block_size), list(map(int, olds.split()))


@pytest.fixture
def expected(semigrid):
    """The program's order of a mesh whose nodes are scattered and whole."""
    semigrid.json("generate", "stencil2d:9x7,unknowns=3", "-o", "mesh.mtx")
    Path("scatter").write_text("".join(f"{3 * (node * 29 % 63) + k}\n" for node in range(63) for k in range(3)))
    semigrid.json("permute", "mesh.mtx", "--perm", "scatter", "-o", "a.petsc")
    semigrid.json("rcm", "a.petsc", "--block-size", 3, "--zero-based", "-o", "p")
    return list(map(int, Path("p").read_text().split()))


@pytest.mark.parametrize("ranks", [1, 4])
def test_every_kind_of_matrix_gets_the_order_of_its_nodes(expected, ranks):
    for kind in ("aij", "baij", "sbaij"):
        assert order_in(run(ranks, "petsc_linked", "a.petsc", 3, "-mat_type", kind)) == (3, expected)


@pytest.mark.parametrize("kind", ["aij", "baij"])
def test_an_unchanged_program_factorizes_in_that_order(expected, kind):
    text = run(1, "petsc_unlinked", "a.petsc", 3, "-mat_type", kind, "-dll_append", BUILD / "lib/libsemigrid_petsc.so",
               "-pc_factor_mat_ordering_type", "semigrid", "-ksp_view", "-ksp_error_if_not_converged")
    assert "matrix ordering: semigrid" in text
    assert order_in(text)[1] == (expected if kind == "aij" else [row // 3 for row in expected[::3]])


@pytest.mark.parametrize("ranks, options", [(1, []), (4, ["-unknowns", 2]), (4, ["-unknowns", 3, "-mat_type", "baij"])])
def test_the_example_finds_the_same_solution_in_fewer_iterations(ranks, options):
    text = run(ranks, "example_petsc_cg", "-side", 16, *options)
    before, after = map(int, re.findall(r"(\d+) iterations", text))
    assert after < before and 0 < float(re.search(r"differ by (\S+)", text)[1]) < 1e-6
