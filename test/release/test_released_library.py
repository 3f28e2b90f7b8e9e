"""A user's project from the time of the release, built against an installation of this build."""
import os
import re
from pathlib import Path

import pytest
from conftest import BUILD, PROGRAMS, needs, output_of

HERE = Path(__file__).resolve().parent
NAMES = {header: names for header, *names in map(str.split, (HERE / "headers.txt").read_text().splitlines())}
MATRIX = HERE / "files/matrix.mtx"


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    output_of("cmake", "--install", BUILD, "--prefix", folder)
    return folder


@pytest.fixture(scope="module")
def built(tmp_path_factory, prefix):
    """The folder with the project's programs."""
    folder = tmp_path_factory.mktemp("built")
    output_of("cmake", "-S", HERE / "project", "-B", folder, f"-DCMAKE_PREFIX_PATH={prefix}")
    output_of("cmake", "--build", folder, "--parallel", len(os.sched_getaffinity(0)))
    return folder


def launch(program, *arguments, ranks=1):
    return output_of(os.environ["SEMIGRID_MPIEXEC"], "-n", ranks, program, *arguments,
                     env=dict(os.environ, OMP_NUM_THREADS="1"))


def words_reached(header, folders):
    """The words of code in a header and in all of ours that it includes."""
    words, seen, waiting = set(), set(), [header]
    while waiting:
        header = waiting.pop()
        paths = [folder / "semigrid" / header for folder in folders if (folder / "semigrid" / header).exists()]
        assert paths, f"semigrid/{header} is missing"
        text = re.sub(r"//.*", "", paths[0].read_text())
        included = set(re.findall(r"#include <semigrid/(.*)>", text))
        waiting += included - seen
        seen |= included
        words.update(re.findall(r"\w+", re.sub(r'#include.*|".*?"', "", text)))
    return words


# declarations.cpp includes all the headers at once, so it cannot tell which of them brings a name.
@pytest.mark.parametrize("tree", ["build", "installation"])
def test_each_header_still_brings_its_names(prefix, tree):
    folders = [BUILD / "include", BUILD / "forwarding"] if tree == "build" else [prefix / "include"]
    lost = {header: set(names) - words_reached(header, folders) for header, names in NAMES.items()}
    assert {header: names for header, names in lost.items() if names} == {}


# test_examples.py holds today's examples against serial versions.
@pytest.mark.parametrize("name", ["bfs", "components", "own_combblas", "pagerank", "shortest_paths", "widest_paths"])
def test_an_example_prints_what_todays_does(built, tmp_path, name):
    matrix = tmp_path / "positive.mtx"  # shortest paths need weights that are not negative
    matrix.write_text(MATRIX.read_text().replace(" -", " "))
    released, new = ([float(word) for word in launch(program, matrix).split()]
                     for program in (built / name, PROGRAMS / f"example_{name}"))
    assert len(released) == 2 * 63 and released == pytest.approx(new, rel=1e-12)


def test_the_storm_example(built, tmp_path):
    assert launch(built / "storm", tmp_path, 2).count("reduced") == 2
    assert len(list(tmp_path.glob("*.png"))) == 2


@pytest.mark.skipif(not (PROGRAMS / "example_petsc_cg").exists(), reason="needs PETSc")
def test_the_petsc_example(built):
    before, after = map(int, re.findall(r"(\d+) iterations", launch(built / "petsc_cg", "-side", 20, ranks=2)))
    assert after < before


@needs("gfortran")
def test_the_fortran_example(built):
    assert launch(built / "order", ranks=4) == "bandwidth 64 -> 1, first row 37, entries 101\n"


@pytest.mark.parametrize("program", ["c_calls", pytest.param("fortran_calls", marks=needs("gfortran"))])
def test_every_call(built, semigrid, program):
    """The programs stop with an error at a wrong result."""
    launch(built / program)
    assert semigrid.json("spy", "chain.h5", "-o", "chain.svg")["blocks_drawn"] == 4
