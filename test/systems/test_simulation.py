"""The real program on the simulated cluster. Nothing here asserts a measured time."""
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import PROGRAMS, ROOT, output_of

pytestmark = pytest.mark.skipif(not shutil.which("smpicxx"), reason="needs SimGrid (libsimgrid-dev)")


@pytest.fixture(autouse=True)
def quick_build(monkeypatch):
    monkeypatch.setenv("SEMIGRID_BUILD_DIR", str(PROGRAMS.parent / "unoptimized"))
    monkeypatch.setenv("SEMIGRID_NO_INSTALL", "1")
    monkeypatch.setenv("CMAKE_BUILD_TYPE", "None")


def simulate(ranks, *arguments):
    return subprocess.run([ROOT / "scripts/simulate.sh", str(ranks), *arguments], capture_output=True, text=True)


def test_32_simulated_ranks_share_the_matrix_and_give_the_same_order(semigrid):
    matrix = "stencil3d:16,points=27,shuffle"
    alone = semigrid.json("rcm", matrix, "-o", "real")
    result = simulate(32, "rcm", matrix, "--ship-limit", "0", "-o", "it's  simulated *", "--json")
    assert result.returncode == 0, result.stderr
    report = json.loads(result.stdout)
    assert Path("it's  simulated *").read_text() == Path("real").read_text()
    assert [report[key] for key in ("grid_rows", "grid_columns", "grid_side", "entries_shipped")] == [4, 8, 5, 0]
    assert report["max_rank_entries"] < 1.3 * 2 * alone["edges"] / 32
    # No round has a message for every rank.
    for name in ("spmspv", "sortperm"):
        counts = report["primitives"][name]
        assert counts["max_rank_messages"] <= (4 + 8) * counts["collectives"]


def test_ranks_that_sleep_while_one_orders_wake_promptly(monkeypatch):
    monkeypatch.setenv("SEMIGRID_NETWORK_ONLY", "1")  # so the seconds are the model's alone
    report = json.loads(simulate(32, "rcm", "path:2000", "--json").stdout)
    assert report["entries_shipped"] == 2 * 1999 and report["seconds"]["order"] < 2e-3


def test_a_failure_keeps_its_status_and_leaves_standard_output_empty(semigrid):
    result = simulate(2, "rcm", "missing.mtx")
    assert (result.returncode, result.stdout) == (1, "") and "semigrid: error: missing.mtx" in result.stderr
    assert simulate("many", "rcm", "path:9").returncode == 2


def test_a_deadlock_fails_though_simgrid_ends_with_0(tmp_path, monkeypatch):
    stand_in = tmp_path / "smpirun"
    stand_in.write_text('#!/bin/sh\nfor word; do case $word in --log=ker_engine.app:file:*)\n'
                        'echo "Oops! Deadlock detected" >"${word#*file:}";; esac; done\n')
    stand_in.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    result = simulate(2, "rcm", "path:9")
    assert result.returncode == 1 and "Deadlock detected" in result.stderr


def test_the_benchmarks_make_their_tables(semigrid):
    def bench(*arguments):
        return subprocess.run([sys.executable, "-B", ROOT / "bench/run.py", *arguments, "--programs", PROGRAMS, "-o",
                               "out", "--repeat", "1"], capture_output=True, text=True, check=True).stdout

    assert "| SPMSPV compute, ms |" in bench("simulate", "stencil3d:8", "--weak", "--ranks=8", "--ship-limit=0")
    [run] = json.loads(Path("out/simulated_weak.json").read_text())["stencil3d:8"]["simulated"]
    assert (run["rows"], run["ranks"]) == (16 ** 3, 8)
    assert "| yes |" in bench("check-simulation", "rmat:9")


def test_a_users_project_is_built_for_the_simulator_and_studied(semigrid):
    prefix = Path("prefix").resolve()
    assert simulate("--install", prefix).returncode == 0
    Path("CMakeLists.txt").write_text(f"""cmake_minimum_required(VERSION 3.22)
project(mine LANGUAGES C CXX)
find_package(semigrid 0.1 REQUIRED)
add_executable(mine {ROOT}/apps/examples/widest_paths.cpp)
target_link_libraries(mine PRIVATE semigrid::semigrid)
""")
    output_of("cmake", "-B", "build", "-DCMAKE_CXX_COMPILER=smpicxx", f"-DCMAKE_PREFIX_PATH={prefix}",
              env=dict(os.environ, SMPI_PRETEND_CC="1"))
    output_of("cmake", "--build", "build")
    assert "MPI_Comm_dup" in output_of("nm", "--dynamic", "--defined-only", "build/mine")
    output_of(prefix / "bin/semigrid-scaling", "--simulate", "--ranks=1,16", "--repeat=1", "-o", "out", "--",
              "build/mine", "rmat:10", "--json")
    runs = json.loads(Path("out/scaling.json").read_text())
    assert [(run["ranks"], run["primitives"]["spmspv"]["bytes"] > 0) for run in runs] == [(1, False), (16, True)]
