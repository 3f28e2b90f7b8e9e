"""What a caller of the library waits for: the whole ordering call beside SciPy, and algorithms beside GraphBLAS."""
from __future__ import annotations

import sys
from typing import Mapping, Sequence

from ordering.compare import MATRICES
from harness import PEERS, Bench, BenchError, Record, mean_of, run_json, short_name, table

LARGE_MATRICES = MATRICES[:4]


def required(report: Record | None) -> Record:
    assert report is not None  # only a run with a time limit gives none
    return report


def ratio_rows(ratios: Mapping[str, Sequence[float | None]]) -> list[list[object]]:
    return [[name, *values, mean_of(values)] for name, values in ratios.items()]


def whole_call(bench: Bench, matrices: Sequence[str], ranks: Sequence[int], simulated: Sequence[int]) -> None:
    """SciPy and the Python module share one process and one matrix. The ranks are set against that same SciPy time."""
    script = str(PEERS / "python_call.py")
    data: dict[str, Record] = {}
    ratios: dict[str, list[float]] = {}
    for matrix in matrices or LARGE_MATRICES:
        path = str(bench.as_file(matrix))
        runs = {"python": required(run_json([sys.executable, script, str(bench.programs.parent / "python"), path,
                                             str(bench.repeat)]))}
        for count in ranks:
            runs[f"{count} real"] = required(run_json(["mpirun", "-np", str(count), bench.program("csr_call"), path,
                                                       str(bench.repeat)]))
        for count in simulated:
            runs[f"{count} simulated"] = bench.simulate(count, [path, "1"], program="csr_call")
        if len({run["digest"] for run in runs.values() if "digest" in run}) > 1:
            raise BenchError(f"{matrix}: the numbers of ranks gave different permutations")
        data[short_name(matrix)] = runs
        seconds = {name: value for name, value in runs["python"]["seconds"].items() if name != "job"}
        for name, run in list(runs.items())[1:]:
            seconds[f"{name} ranks"] = run["seconds"]["call"]
            seconds[f"{name} ranks: building the graph"] = run["seconds"]["graph"]
        peer = seconds.pop("SciPy")
        for name, value in seconds.items():
            ratios.setdefault(name, []).append(value / peer)
    peer_row = ["SciPy, seconds", *(runs["python"]["seconds"]["SciPy"] for runs in data.values()), None]
    bench.save("whole_call", data, table("The whole call over SciPy's, one thread a rank",
                                         ["", *data, "geometric mean"], [peer_row, *ratio_rows(ratios)]))


def mesh_file(bench: Bench, name: str) -> str:
    from ordering.meshes import MESHES, write_mesh  # which needs SciPy, as the other benchmarks do not

    if name not in MESHES:
        return name
    path = bench.output / f"{name}.npz"
    if not path.exists():
        write_mesh(name, path)
    return str(path)


def own_rows(bench: Bench, matrices: Sequence[str], ranks: Sequence[int], simulated: Sequence[int]) -> None:
    """The call and the baseline run in one program, which compares their permutations."""
    data = {}
    for matrix in matrices or ["boxes", "slabs", "beam", "tets"]:
        arguments = [mesh_file(bench, matrix), str(bench.repeat), "baseline"]
        runs = {f"{count} real": required(run_json(["mpirun", "-np", str(count), bench.program("csr_call"),
                                                    *arguments]))
                for count in dict.fromkeys([1, *ranks])}
        runs.update({f"{count} simulated": bench.simulate(count, arguments, "csr_call") for count in simulated})
        data[short_name(matrix)] = {name: run["seconds"] for name, run in runs.items()}
    header = ["ranks", *data, "geometric mean"]
    over_baseline = {name: [run[name]["call"] / run[name]["baseline"] for run in data.values()] for name in runs}
    speed_ups = {name: [run["1 real"]["call"] / run[name]["call"] for run in data.values()] for name in runs}
    one_core = ["1 real, seconds", *(run["1 real"]["call"] for run in data.values()), None]
    bench.save("own_rows", data, table("The whole call over the baseline's", header, ratio_rows(over_baseline))
               + table("Its speed-up over one real core", header, [one_core, *ratio_rows(speed_ups)[1:]]))


def graphblas(bench: Bench, matrices: Sequence[str], threads: Sequence[int]) -> None:
    data: dict[str, Record] = {}
    text = ""
    for count in threads:
        runs = {short_name(matrix): required(run_json([bench.program("graphblas_bench"), matrix, str(bench.repeat)],
                                                      count))["tasks"] for matrix in matrices or LARGE_MATRICES}
        ratios = {task: [tasks[task]["semigrid"] / tasks[task]["graphblas"] if task in tasks else None
                         for tasks in runs.values()] for task in max(runs.values(), key=len)}
        data[str(count)] = runs
        text += table(f"Time over SuiteSparse:GraphBLAS's, both on {count} thread{'s' if count > 1 else ''}",
                      ["", *runs, "geometric mean"], ratio_rows(ratios))
    bench.save("graphblas", data, text)
