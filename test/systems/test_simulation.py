"""The real program on the simulated cluster. Nothing here asserts a measured time."""
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = Path(os.environ["SEMIGRID"]).parent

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
