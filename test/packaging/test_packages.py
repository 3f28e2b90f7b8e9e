"""The three ways to get semigrid, each used from a folder outside the checkout."""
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

MESH = ROOT / "apps/examples/mesh.mtx"
ON_4_RANKS = [os.environ["SEMIGRID_MPIEXEC"], "-n", "4"]


def build_consumer(*options, targets=("all",)):
    shutil.copytree(Path(__file__).with_name("consumer"), "consumer")
    run("cmake", "-S", "consumer", "-B", "built", *options)
    run("cmake", "--build", "built", "--parallel", len(os.sched_getaffinity(0)), "--target", *targets)


def check_orders(semigrid, program):
    semigrid.json("rcm", MESH, "-o", "expected")
    run(*ON_4_RANKS, program, "rcm", MESH, "-o", "by_program")
    run(*ON_4_RANKS, "built/order", MESH, "by_library")
    assert Path("by_program").read_text() == Path("by_library").read_text() == Path("expected").read_text()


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
        assert str(ROOT) not in path.read_text()
    fortran = [f"-DFORTRAN_EXAMPLE={ROOT}/apps/examples/order.f90"] if shutil.which("gfortran") else []
    build_consumer(f"-DCMAKE_PREFIX_PATH={tmp_path}/prefix", "-DDRAWS=ON", *fortran)
    check_orders(semigrid, "prefix/bin/semigrid")
    if fortran:  # the chain runs from row 37 to row 101, and the search ends at the latter
        assert run(*ON_4_RANKS, "built/order_fortran") == "bandwidth 64 -> 1, first row 37, entries 101\n"
        check_the_fortran_storm_restarts()
    check_frames(semigrid, ["draw", *["insitu_calls_fortran"] * bool(fortran)])

    public = [path for path in Path("prefix/include").rglob("*.hpp") if "detail" not in path.parts]
    Path("all.cpp").write_text("".join(f"#include <{path.relative_to('prefix/include')}>\n" for path in public))
    run("mpicxx", "-std=c++20", "-fopenmp", "-Iprefix/include", "-w", "-M", "all.cpp")


@needs("dpkg-shlibdeps", "file", "apt-get")
def test_the_deb_names_what_it_needs(semigrid, tmp_path):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    [package] = tmp_path.glob("*.deb")
    assert "Inst semigrid" in run("apt-get", "install", "--simulate", "--reinstall", package)
    run("dpkg-deb", "--extract", package, "root")
    depends = set(re.findall(r"[a-z][\w.+-]+", run("dpkg-deb", "--field", package, "Depends")))
    targets = next(Path("root").rglob("semigridTargets.cmake")).read_text()
    needed = re.findall(r"NEEDED\s+(\S+)", run("objdump", "-p", "root/usr/bin/semigrid"))
    for library in [f"*/{name}" for name in needed] + re.findall(r"/usr/[^;>\"]+\.so", targets):
        if not re.search(r"/lib(m|dl)\.so$", library):  # these come with the compiler
            assert set(re.findall(r"^[\w.+-]+", run("dpkg", "--search", library), re.M)) & depends, library
    build_consumer(f"-DCMAKE_PREFIX_PATH={tmp_path}/root/usr")
    check_orders(semigrid, "root/usr/bin/semigrid")


@needs("git", "clang++", "dpkg")
@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs a git checkout")
def test_fetched_with_clang_a_private_combblas_and_nothing_optional(semigrid, tmp_path):
    for name in run("dpkg", "--listfiles", "libcombblas-dev").splitlines():
        if name.startswith(("/usr/include/", "/usr/lib/")) and Path(name).is_file():
            for source in Path(name).parent.glob(Path(name).name + "*"):
                target = tmp_path / "own" / source.relative_to("/usr")
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(source, target)
    off = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON"
           for name in ("HDF5", "ZLIB", "LibArchive", "PkgConfig", "fpzip", "zfp", "netCDF")]
    commit = run("git", "-C", ROOT, "rev-parse", "HEAD").strip()
    build_consumer(f"-DSEMIGRID_GIT=file://{ROOT}", f"-DSEMIGRID_TAG={commit}",
                   "-DCMAKE_CXX_COMPILER=clang++", "-DCMAKE_C_COMPILER=clang", f"-DCMAKE_PREFIX_PATH={tmp_path}/own",
                   "-DSEMIGRID_WERROR=ON", "-DD3_SCRIPT=", *off, targets=("order", "semigrid_program"))
    # The program's target is all that scripts/run.sh builds, and an installation needs no other.
    run("cmake", "--install", "built", "--prefix", tmp_path / "prefix")
    assert Path("prefix/share/man/man1/semigrid.1").stat().st_size > 0
    program = "built/_deps/semigrid-build/bin/semigrid"
    check_orders(semigrid, program)
    assert f"{tmp_path}/own/lib" in run("ldd", program)

    Path("a.gz").write_bytes(b"\x1f\x8b....")
    Path("a.nc").write_bytes(b"CDF\x01....")
    Path("a_2x2.raw").write_bytes(bytes(16))
    for arguments, package in [("info a.gz", "libarchive"), ("vismat path:3 -o b.h5", "libhdf5"),
                               ("spy path:3 -o a.png", "libcairo2"), ("spy path:3 -o a.html", "node-d3"),
                               ("spy path:3 -o a.pdf", "libcairo2"), ("insitu a.nc", "libnetcdf"),
                               *((f"insitu a_2x2.raw --metric {name}", name) for name in ("zfp", "fpzip"))]:
        result = subprocess.run([program, *arguments.split()], capture_output=True, text=True, timeout=60)
        assert result.returncode == 1 and "install" in result.stderr and package in result.stderr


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
