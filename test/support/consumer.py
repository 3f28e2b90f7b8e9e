"""Builds and runs a user's project, in the current folder."""
import os
import shutil
from pathlib import Path

from conftest import ROOT
from conftest import output_of as run

MESH = ROOT / "apps/examples/mesh.mtx"
ON_4_RANKS = [os.environ["SEMIGRID_MPIEXEC"], "-n", "4"]


def build_consumer(*options, targets=("all",)):
    shutil.copytree(ROOT / "test/packaging/consumer", "consumer")
    run("cmake", "-S", "consumer", "-B", "built", *options)
    run("cmake", "--build", "built", "--parallel", len(os.sched_getaffinity(0)), "--target", *targets)


def check_orders(semigrid, program):
    semigrid.json("rcm", MESH, "-o", "expected")
    run(*ON_4_RANKS, program, "rcm", MESH, "-o", "by_program")
    run(*ON_4_RANKS, "built/order", MESH, "by_library")
    assert Path("by_program").read_text() == Path("by_library").read_text() == Path("expected").read_text()
