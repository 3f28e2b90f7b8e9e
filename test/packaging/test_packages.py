"""An installation, used from a folder outside the checkout."""
import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from conftest import BUILD, ROOT, needs
from conftest import output_of as run
from scipy.io import netcdf_file
from support.consumer import ON_4_RANKS, build_consumer, check_orders


def check_frames(semigrid, programs):
    """Each draws this field on depths, with ghost cells and as step 0, and must get what the command gets."""
    depths = [0, 10, 30, 70, 150]
    z, y, x = np.meshgrid(depths, range(6), range(7), indexing="ij")
    with netcdf_file("sea.nc", "w") as file:
        for name, positions in (("depth", depths), ("y", range(0, 120, 20)), ("x", range(0, 140, 20))):
            file.createDimension(name, len(positions))
            file.createVariable(name, "d", [name])[:] = positions
            file.variables[name].units = "m"
        for name, values in (("heat", z + x * y), ("salt", x)):
            file.createVariable(name, "f", ["depth", "y", "x"])[:] = values
    semigrid.json("insitu", "sea.nc", "--dataset", "heat", "--iso", "50", "--colour-by", "salt", "--size", "300x200",
                  "--palette", "fire", "-o", "expected_frames")
    for program in programs:
        run(*ON_4_RANKS, f"built/{program}", program)
        assert Path(program, "heat_0000.png").read_bytes() == Path("expected_frames/frame_0000.png").read_bytes()


def check_the_fortran_storm_restarts():
    program = Path("built/storm_fortran").resolve()
    frames = []
    for folder, ranks, runs in (("restarted", 4, (2, 1)), ("unbroken", 1, (3,))):
        Path(folder).mkdir()
        for steps in runs:
            run(ON_4_RANKS[0], "-n", ranks, program, steps, cwd=folder)
        assert sorted(os.listdir(f"{folder}/frames")) == [f"theta_000{step}.png" for step in (1, 2, 3)]
        frames.append([Path(f"{folder}/frames/theta_000{step}.png").read_bytes() for step in (1, 2, 3)])
    assert frames[0] == frames[1] and len(set(frames[0])) == 3


def test_an_installation_can_be_moved_and_found(semigrid, tmp_path):
    run("cmake", "--install", BUILD, "--prefix", tmp_path / "first")
    Path("first").rename("prefix")
    for path in Path("prefix").rglob("*.cmake"):
        assert not re.search(rf"(?<![\w}}]){re.escape(str(ROOT))}", path.read_text())
    fortran = [f"-DFORTRAN_EXAMPLE={ROOT}/apps/examples/order.f90"] if shutil.which("gfortran") else []
    build_consumer(f"-DCMAKE_PREFIX_PATH={tmp_path}/prefix", "-DDRAWS=ON", *fortran)
    check_orders(semigrid, "prefix/bin/semigrid")
    if fortran:  # the chain runs from row 37 to row 101, and the search ends at the latter
        assert run(*ON_4_RANKS, "built/order_fortran") == "bandwidth 64 -> 1, first row 37, entries 101\n"
        check_the_fortran_storm_restarts()
    for program in ["calls", *["calls_fortran"] * bool(fortran)]:  # each stops with an error at a wrong result
        run(ON_4_RANKS[0], "-n", 1, f"built/{program}")
        assert semigrid.json("spy", "chain.h5", "-o", "chain.svg")["blocks_drawn"] == 4
    check_frames(semigrid, ["draw", *["insitu_calls_fortran"] * bool(fortran)])

    public = [path for path in Path("prefix/include").rglob("*.hpp") if "detail" not in path.parts]
    Path("all.cpp").write_text("".join(f"#include <{path.relative_to('prefix/include')}>\n" for path in public))
    run("mpicxx", "-std=c++20", "-fopenmp", "-Iprefix/include", "-w", "-M", "all.cpp")


@needs("groff")
def test_the_man_page_has_every_flag(semigrid):
    result = subprocess.run(["groff", "-k", "-man", "-Tutf8", "-P-cbou", "-ww", "-rLL=200n"], text=True,
                            input=semigrid.run("--man-page").stdout, capture_output=True)
    assert result.stderr == ""
    for command in ("rcm", "insitu"):
        section = result.stdout.split(f"\n   {command}\n")[1].split("Example:")[0]
        flags = set(re.findall(r"^  (?:-o,)?(--[a-z-]+)", semigrid.run(command, "--help").stdout, re.M))
        assert len(flags) > 5 and all(flag in section for flag in flags - {"--json", "--version"})


@pytest.mark.parametrize("words, offers", [("r", "rcm routes reroute remap"), ("rcm --me", "--method"),
                                           ("rcm --method b", "best"), ("rcm --method = g", "george-liu"),
                                           ("rcm a", "")])
def test_completion(semigrid, words, offers):
    script = (f"{semigrid.run('--completion').stdout}\nCOMP_WORDS=(semigrid {words}) COMP_CWORD={len(words.split())}\n"
              "_semigrid; echo ${COMPREPLY[*]}")
    assert run("bash", "-c", script).strip() == offers
