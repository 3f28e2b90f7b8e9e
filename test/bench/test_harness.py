"""The benchmark harness on tiny inputs. Nothing here asserts a time."""
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

RUN = Path(__file__).resolve().parents[2] / "bench/run.py"
PROGRAMS = Path(os.environ["SEMIGRID"]).parent

# The options we use, as sbatch(1) and srun(1) of Slurm 22.05 list them.
SBATCH_OPTIONS = {"--job-name", "--nodes", "--ntasks", "--cpus-per-task", "--exclusive", "--time", "--output",
                  "--threads-per-core", "--account", "--constraint"}
STAND_IN_SRUN = """#!/bin/bash
while [[ $1 == --* ]]; do
    case $1 in
    --ntasks=*) ranks=${1#*=} ;;
    --cpus-per-task=*) [ "${1#*=}" = "$OMP_NUM_THREADS" ] || exit 3 ;;
    --threads-per-core=1 | --cpu-bind=cores | --kill-on-bad-exit=1) ;;
    *) echo "unknown option $1" >&2; exit 2 ;;
    esac
    shift
done
echo "srun: job 7 has been allocated resources"
exec "$SEMIGRID_MPIEXEC" -n "$ranks" "$@"
"""

pytestmark = pytest.mark.skipif(not (PROGRAMS / "baseline_rcm").exists(), reason="SEMIGRID_BENCH is off")


@pytest.fixture
def bench(semigrid, monkeypatch):
    Path("bin").mkdir()
    for name, text in {"srun": STAND_IN_SRUN, "sbatch": '#!/bin/bash\ncd / && exec bash "$OLDPWD/$1"\n'}.items():
        Path("bin", name).write_text(text)
        Path("bin", name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{Path('bin').resolve()}:{os.environ['PATH']}")

    def run(name, *arguments, output="out", status=0):
        result = subprocess.run([sys.executable, "-B", RUN, name, "--programs", PROGRAMS, "-o", output, "--repeat", "1",
                                 *arguments], capture_output=True, text=True)
        assert result.returncode == status, result.stderr
        return result.stdout + result.stderr
    return run


def results(path):
    assert Path(path).with_suffix(".png").read_bytes().startswith(b"\x89PNG")
    return json.loads(Path(path).read_text())


def test_compare_runs_every_peer_and_checks_the_permutations(bench):
    assert "| SciPy |" in bench("compare", "rmat:9,shuffle")
    assert {"baseline", "SciPy", "CombBLAS", "4 ranks"} <= results("out/compare.json")["rmat:9,shuffle"].keys()
    Path("wrong").write_text('#!/bin/bash\nseq 512 > "$2"\necho \'{"seconds": {"order": 1}}\'\n')
    Path("wrong").chmod(0o755)
    assert "different permutations" in bench("compare", "rmat:9,shuffle", "--no-peers", "--baseline=./wrong", status=1)


def test_the_whole_call_is_set_beside_scipys(bench):
    text = bench("whole-call", "rmat:9,shuffle", "--ranks=1,4")
    assert "| semigrid, one triangle |" in text and "| 4 real ranks |" in text


def test_own_rows_get_the_order_of_the_baseline(bench):
    assert "| 3 real |" in bench("own-rows", "stencil3d:20x7x5,points=27", "--ranks=3")


@pytest.mark.skipif(not (PROGRAMS / "graphblas_bench").exists(), reason="needs SuiteSparse:GraphBLAS")
def test_every_task_agrees_with_graphblas(bench):
    bench("graphblas", "rmat:11,shuffle", "components:30", "--threads=2")
    assert [len(tasks) for tasks in json.loads(Path("out/graphblas.json").read_text())["2"].values()] == [7, 7]


def test_the_kernels_and_products_agree_with_their_peers(bench):
    assert "| triangles |" in bench("kernels", "rmat:10,shuffle", "stencil2d:30")
    assert "| 2 ranks / 1 core |" in bench("products", "rmat:9,shuffle")


def test_scaling_can_run_on_combblas(bench):
    bench("scaling", "stencil2d:20", "--ranks=1,4", "--engine=combblas")
    runs = results("out/scaling.json")
    assert [(run["engine"], run["profile_after"]) for run in runs] == [("combblas", runs[0]["profile_after"])] * 2


def test_quality_sets_the_methods_against_the_peers(bench):
    bench("quality", "rmat:9,shuffle")
    row = json.loads(Path("out/quality.json").read_text())["rmat:9,shuffle"]
    assert row["best bandwidth"] < row["default bandwidth"] and row["best profile"] < 1


@pytest.mark.parametrize("launcher", ["mpirun", "srun"])
def test_weak_scaling_grows_the_matrix(bench, launcher):
    bench("scaling", "stencil2d:20", "--weak", "--ranks=1,4", "--threads=1,2", "--launcher", launcher)
    found = [(run["ranks"], run["threads"], run["rows"]) for run in results("out/scaling.json")]
    assert found == [(1, 1, 400), (1, 2, 28 * 28), (4, 1, 1600), (4, 2, 57 * 57)]


def test_batch_scripts_run_and_are_collected(bench, semigrid):
    matrix, folder = "it's $(touch hacked) $x.mtx", "a b; c"
    semigrid.json("generate", "stencil2d:20", "-o", matrix)
    bench("scaling", matrix, "--slurm", "--ranks=1,9", "--threads=2", "--cores-per-node=5", "--sbatch=--account=m1",
          "--sbatch=--constraint=a|b", output=folder)
    directives = dict(re.findall(r"^#SBATCH (--[a-z-]+)=?(.*)$", Path(folder, "r9t2.sbatch").read_text(), re.M))
    assert directives.keys() == SBATCH_OPTIONS
    assert [directives[key] for key in ("--nodes", "--ntasks", "--constraint")] == ["5", "9", "'a|b'"]
    assert "no job has finished" in bench("collect", output=folder, status=1)
    subprocess.run([Path(folder, "submit.sh")], check=True)
    bench("collect", output=folder)
    assert [(run["ranks"], run["rows"]) for run in results(f"{folder}/scaling.json")] == [(1, 400), (9, 400)]
    assert not list(Path().rglob("hacked"))
    assert "one line" in bench("scaling", "path:9", "--slurm", "--cores-per-node=4", "--sbatch=--qos=a\nid", status=1)


def test_scaling_tells_what_was_shipped_and_can_forbid_it(bench):
    for options, shipped in [([], 2 * 499), (["--ship-limit=0"], 0)]:
        assert "entries shipped" in bench("scaling", "path:500", "--ranks=1,2", *options)
        assert [run["entries_shipped"] for run in results("out/scaling.json")] == [0, shipped]


def test_the_ordered_map_and_acquisition_find_the_same_blocks(bench):
    assert "Modelled" in bench("vismat", "rmat:11", "--entries=1e6")
    maps = json.loads(Path("out/vismat.json").read_text())["map"]
    assert len(maps) == 2 and all(run["blocks"] == run["map_blocks"] > 0 for run in maps.values())
