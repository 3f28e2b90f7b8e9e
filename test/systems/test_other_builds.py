"""The Debian package, and a build by another compiler within a user's project."""
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import BUILD, ROOT, needs
from conftest import output_of as run
from support.consumer import build_consumer, check_orders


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
           for name in ("HDF5", "PkgConfig", "fpzip", "zfp", "netCDF")]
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

    Path("a.nc").write_bytes(b"CDF\x01....")
    Path("a_2x2_float32.raw").write_bytes(bytes(16))
    for arguments, package in [("vismat path:3 -o b.h5", "libhdf5"),
                               ("spy path:3 -o a.png", "libcairo2"), ("spy path:3 -o a.html", "node-d3"),
                               ("spy path:3 -o a.pdf", "libcairo2"), ("insitu a.nc", "libnetcdf"),
                               *((f"insitu a_2x2_float32.raw --metric {name}", name) for name in ("zfp", "fpzip"))]:
        result = subprocess.run([program, *arguments.split()], capture_output=True, text=True, timeout=60)
        assert result.returncode == 1 and "install" in result.stderr and package in result.stderr
