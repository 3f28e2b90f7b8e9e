"""Algorithms composed of the primitives beside plain loops, and the product of matrices beside its peers."""
from __future__ import annotations

import math
import time
from functools import partial
from pathlib import Path
from typing import Callable, Optional, Sequence

from harness import Bench, BenchError, Record, mean_of, run_json, short_name, table
from ordering.library_calls import ratio_rows, required

KERNELS = ["bfs", "components", "pagerank", "shortest_paths", "triangles", "betweenness", "kcore"]
GRAPHS = ["stencil3d:40,points=27,unknowns=3", "stencil3d:80,points=27,shuffle", "stencil2d:4000x250,points=9,shuffle",
          "rmat:18,shuffle"]
SQUARED = ["stencil3d:30,points=27,unknowns=3", "stencil3d:50,points=27,shuffle", "stencil2d:1000", "rmat:14,shuffle"]


def require_same(what: str, ours: float, theirs: float) -> None:
    """The plain loops' path counts may overflow."""
    if not math.isnan(theirs) and not math.isclose(ours, theirs, rel_tol=1e-8):
        raise BenchError(f"{what}: semigrid has {ours}, and its peer {theirs}")


def by_kernel(run: Callable[[], Optional[Record]]) -> Record:
    """With each kernel's time as a phase."""
    report = required(run())
    report["seconds"].update({name: report[name]["seconds"] for name in KERNELS})
    return report


def kernels(bench: Bench, matrices: Sequence[str], simulated: Sequence[int]) -> None:
    data, text = {}, ""
    for matrix in matrices or GRAPHS:
        file = str(bench.as_file(matrix))
        runs = bench.fastest({name: partial(by_kernel, partial(run_json, [bench.program(name), file]))
                              for name in ("kernels", "baseline_kernels")})
        reports = {name: required(report) for name, report in runs.items()}
        reports.update({f"{ranks} ranks": by_kernel(partial(bench.simulate, ranks, [file], "kernels"))
                        for ranks in simulated})
        ours = reports["kernels"]
        for report in reports.values():
            for name in KERNELS:
                require_same(f"{name} of {matrix}", ours[name]["checksum"], report[name]["checksum"])
        data[short_name(matrix)] = {name: report["seconds"] for name, report in reports.items()}
        if simulated:
            text += table(f"Simulated speed-up over one real core: {short_name(matrix)}",
                          ["ranks", *map(str, simulated)],
                          [[name, *(ours["seconds"][name] / reports[f"{ranks} ranks"]["seconds"][name]
                                    for ranks in simulated)] for name in KERNELS])
    ratios = {name: [run["kernels"][name] / max(run["baseline_kernels"][name], 1e-6) for run in data.values()]
              for name in KERNELS}
    means = [mean_of(column) for column in zip(*ratios.values())]
    bench.save("kernels", data, table("Time over that of plain loops, on one core", ["", *data, "geometric mean"],
                                      ratio_rows({**ratios, "all": means})) + text)


def scipy_square(file: Path) -> Callable[[], Record]:
    import scipy.io  # which the other benchmarks do without

    a = abs(scipy.io.mmread(file).tocsr().astype(float))

    def run() -> Record:
        started = time.perf_counter()
        square = a @ a
        square.sort_indices()
        seconds = time.perf_counter() - started
        return {"seconds": {"product": seconds, "job": seconds}, "sum": float(square.sum())}
    return run


def products(bench: Bench, matrices: Sequence[str]) -> None:
    data = {}
    for matrix in matrices or SQUARED:
        file = bench.as_file(matrix)
        command = [bench.program("square"), str(file)]
        runs = bench.fastest({"SciPy": scipy_square(file), "CombBLAS": partial(run_json, [*command, "combblas"]),
                              "1 core": partial(run_json, command), "2 threads": partial(run_json, command, 2),
                              "2 ranks": partial(run_json, ["mpirun", "-np", "2", *command])})
        for name, report in runs.items():
            require_same(f"{matrix}, {name}", required(report)["sum"], required(runs["SciPy"])["sum"])
        data[short_name(matrix)] = {name: required(report)["seconds"]["product"] for name, report in runs.items()}
    pairs = [("1 core", "SciPy"), ("1 core", "CombBLAS"), ("2 threads", "1 core"), ("2 ranks", "1 core")]
    ratios = {f"{ours} / {other}": [run[ours] / run[other] for run in data.values()] for ours, other in pairs}
    bench.save("products", data, table("The time of A times A", ["", *data, "geometric mean"], ratio_rows(ratios)))
