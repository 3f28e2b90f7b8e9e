"""semigrid-scaling, on a user's algorithm and on our own analyses. Nothing here asserts a time."""
import csv
import json
import subprocess
from pathlib import Path

import pytest
from conftest import PROGRAMS, output_of

SCALING = PROGRAMS / "semigrid-scaling"


def study(*arguments):
    output_of(SCALING, "-o", "out", *arguments)
    assert Path("out/scaling.png").read_bytes().startswith(b"\x89PNG")
    return list(csv.DictReader(Path("out/scaling.csv").read_text().splitlines()))


def test_an_example_has_its_costs_under_the_primitives_names(semigrid):
    rows = study("--ranks=1,4", "--repeat=2", "--", PROGRAMS / "example_k_truss", "stencil2d:20,points=9", "--json")
    assert [(row["ranks"], row["runs"]) for row in rows] == [("1", "2"), ("4", "2")]
    speed_up = float(rows[0]["seconds"]) / float(rows[1]["seconds"])
    assert [float(rows[1][key]) for key in ("speed_up", "efficiency")] == pytest.approx([speed_up, speed_up / 4], 0.01)
    products = [run["primitives"]["multiply"] for run in json.loads(Path("out/scaling.json").read_text())]
    assert products[0]["calls"] == products[1]["calls"] > 0 == products[0]["bytes"] < products[1]["bytes"]


@pytest.mark.parametrize("command, used", [
    ("vismat stencil2d:30 -o b.h5", ["reduce"]),
    ("routes p.txt --topology fattree:4x4", ["spmspv", "reduce", "select"]),
    ("reroute p.txt --topology dragonfly:4x2x2 --top-percent 100", ["spmspv", "reduce"])])
def test_our_analyses_can_be_studied(semigrid, command, used):
    Path("p.txt").write_text("0 10 1000\n4 9 400\n1 15 300\n")
    study("--ranks=2", "--repeat=1", "--", PROGRAMS / "semigrid", *command.split(), "--json")
    [run] = json.loads(Path("out/scaling.json").read_text())
    assert all(run["primitives"][name]["calls"] > 0 for name in used)


@pytest.mark.parametrize("arguments, cause", [
    (["--", "echo", "hello"], "JSON"), (["--", "false"], "false"), (["--weak", "--", "echo"], "grows"),
    (["--collect"], "plan.json")])
def test_what_cannot_be_studied_is_refused(semigrid, arguments, cause):
    result = subprocess.run([SCALING, "-o", "out", "--ranks=1", *arguments], capture_output=True, text=True)
    assert result.returncode == 1 and cause in result.stderr and "Traceback" not in result.stderr


def test_objects_that_start_a_line_within_a_report_are_part_of_it(semigrid):
    report = semigrid.json("rcm", "path:9")
    Path("report.json").write_text("{starting\n" + json.dumps({**report, "runs": [report, report]}, indent=0))
    rows = study("--ranks=1", "--repeat=1", "--", "cat", "report.json")
    assert float(rows[0]["seconds"]) == pytest.approx(report["seconds"]["order"], 0.01)


def test_a_study_that_70b862f_planned_is_collected(semigrid):
    Path("out").mkdir()
    Path("out/plan.json").write_text(json.dumps(
        {"matrix": "path:9", "weak": False, "cases": [{"ranks": 1, "threads": 1, "matrix": "path:9"}]}))
    report = semigrid.json("rcm", "path:9")
    del report["measured"]
    Path("out/r1t1.run1.json").write_text(json.dumps(report))
    assert float(study("--collect")[0]["seconds"]) == pytest.approx(report["seconds"]["order"], 0.01)
