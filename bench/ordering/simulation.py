"""Strong and weak scaling of the real program on the simulated cluster of scripts/simulate.sh.

The network is SimGrid's model. Computation is timed on this processor, where all ranks share one core's caches, so
the counts stand beside the times.
"""
from __future__ import annotations

import time
from typing import Sequence

from harness import COLOURS, Bench, BenchError, Record, log_axes, new_figure, short_name, table, total
from semigrid_scaling.study import grown

# The second is like the paper's Li7Nmax6, of diameter 7.
MATRICES = ["stencil3d:200,points=27,shuffle", "rmat:21,edges=32,shuffle"]
WEAK_MATRICES = ["stencil3d:50,points=27,shuffle", "rmat:15,edges=32,shuffle"]


def seconds(report: Record) -> float:
    return float(report["seconds"]["order"])


def breakdown(matrix: str, runs: Sequence[Record]) -> str:
    def milliseconds(run: Record, name: str, kind: str) -> float:
        return 1e3 * float(run["primitives"][name][f"{kind}_seconds"])

    rows: list[list[object]] = [["ordering, ms", *(1e3 * seconds(run) for run in runs)]]
    for name in runs[0]["primitives"]:
        for kind in ("compute", "communication"):
            if any(milliseconds(run, name, kind) > 0 for run in runs):
                rows.append([f"{name.upper()} {kind}, ms", *(milliseconds(run, name, kind) for run in runs)])
    rows += [["rounds", *(int(total(run, "collectives")) for run in runs)],
             ["messages", *(int(total(run, "max_rank_messages")) for run in runs)],
             ["MB sent", *(total(run, "max_rank_bytes") / 1e6 for run in runs)],
             ["million entries read", *(run["primitives"]["spmspv"]["max_rank_work"] / 1e6 for run in runs)],
             ["entries shipped, by all", *(run["entries_shipped"] for run in runs)]]
    return table(f"Simulated, each for the rank that has most: {short_name(matrix)}",
                 ["grid", *(f"{run['grid_rows']} x {run['grid_columns']}" for run in runs)], rows)


def on_one_core(bench: Bench, matrix: str) -> Record:
    return min((bench.semigrid("rcm", matrix) for _ in range(bench.repeat)), key=seconds)


def on_simulated_ranks(bench: Bench, arguments: Sequence[object], ranks: int) -> Record:
    """The fastest of the repeats, as on one core. No repeat starts after a minute, since a run may take many."""
    last_start = time.monotonic() + 60
    runs = [bench.simulated(*arguments, ranks=ranks)]
    while len(runs) < bench.repeat and time.monotonic() < last_start:
        runs.append(bench.simulated(*arguments, ranks=ranks))
    return min(runs, key=seconds)


def simulate(bench: Bench, matrices: Sequence[str], ranks: Sequence[int], weak: bool, options: Sequence[str],
             keep_locality: bool) -> None:
    """The speed-up is over a real run on one core. For weak scaling it is by entries ordered a second."""
    figure, ((axes,),) = new_figure(1, 1, 8, 5)
    data, rows, breakdowns = {}, [], ""
    for number, matrix in enumerate(matrices or (WEAK_MATRICES if weak else MATRICES)):
        alone = on_one_core(bench, matrix)
        runs = []
        for count in ranks:
            layout = [f"--grid=1x{count}", "--distribution=blocks"] if keep_locality else []
            spec = grown(matrix, count) if weak else matrix
            runs.append(on_simulated_ranks(bench, ["rcm", spec, *options, *layout], count))
        if not weak and any(run["profile_after"] != alone["profile_after"] for run in runs):
            raise BenchError(f"{matrix}: a simulated run gave another ordering")
        gains = [seconds(alone) / seconds(run) * (run["edges"] / alone["edges"] if weak else 1) for run in runs]
        data[matrix] = {"one_core": alone, "simulated": runs}
        rows.append([short_name(matrix), seconds(alone), *gains])
        breakdowns += breakdown(matrix, runs)
        axes.plot(ranks, gains, "o--", color=COLOURS[number % len(COLOURS)], label=short_name(matrix))
    log_axes(axes, ranks, "simulated ranks", "speed-up over one real core")
    axes.legend(fontsize=8)
    name = "simulated_weak" if weak else "simulated"
    title = f"Simulated speed-up of the ordering over one real core{', as the matrix grows' if weak else ''}"
    bench.save(name, data, table(title, ["matrix", "one core, s", *map(str, ranks)], rows) + breakdowns)
    bench.save_figure(name, figure)


def check_simulation(bench: Bench, matrices: Sequence[str], ranks: int) -> None:
    """Sets simulated runs beside real ones, on as many ranks as this machine has cores."""
    data, rows = {}, []
    for matrix in matrices or MATRICES:
        arguments = ("rcm", matrix, "--ship-limit", 0)
        real, simulated = [], []
        for _ in range(bench.repeat):
            real.append(bench.semigrid(*arguments, ranks=ranks))
            simulated.append(bench.simulated(*arguments, ranks=ranks))
        data[matrix] = best = {"real": min(real, key=seconds), "simulated": min(simulated, key=seconds)}
        same_counts = all(total(best["real"], key) == total(best["simulated"], key)
                          for key in ("work", "bytes", "messages", "collectives"))
        rows.append([short_name(matrix), seconds(best["real"]), seconds(best["simulated"]),
                     seconds(best["simulated"]) / seconds(best["real"]), "yes" if same_counts else "NO"])
    bench.save("simulation_check", data, table(f"The ordering on {ranks} ranks",
                                               ["matrix", "real, s", "simulated, s", "ratio", "same counts"], rows))
