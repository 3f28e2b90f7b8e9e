"""semigrid beside the serial baseline and the peers, on the same files in one run."""
from __future__ import annotations

import filecmp
import sys
from functools import partial
from pathlib import Path
from typing import Callable, Optional, Sequence

from harness import COLOURS, PEERS, Bench, BenchError, Record, mean_of, new_figure, run_json, short_name, table, total

MATRICES = ["stencil3d:50,points=27,unknowns=3", "stencil3d:100,points=27,shuffle",
            "stencil2d:4000x250,points=9,shuffle", "rmat:19,shuffle", "components:40000,shuffle", "path:200000,shuffle"]
GRIDS = {"1 thread": (0, 1), "2 threads": (0, 2), "1 rank": (1, 1), "2 ranks": (2, 1), "4 ranks": (4, 1)}
Results = dict[str, dict[str, Optional[Record]]]


def peers(bench: Bench) -> dict[str, list[str]]:
    """Each takes MATRIX PERMUTATION, or semigrid's own arguments."""
    found = {"SciPy": [sys.executable, str(PEERS / "scipy_rcm.py")],
             "CombBLAS": [bench.program("semigrid"), "rcm", "--engine=combblas", "--json"]}
    if (bench.programs / "boost_rcm").exists():
        found["Boost.Graph"] = [bench.program("boost_rcm")]
    return found


def measure(bench: Bench, matrix: Path, others: dict[str, list[str]], limit: float) -> dict[str, Optional[Record]]:
    def output(name: str) -> Path:
        return bench.output / f"{name}.perm"

    runs: dict[str, Callable[[], Optional[Record]]] = {}
    for name, command in others.items():
        files = [str(matrix), *(["-o"] if name == "CombBLAS" else []), str(output(name))]
        runs[name] = partial(run_json, [*command, *files], 1, limit)
    for name, (ranks, threads) in GRIDS.items():
        runs[name] = partial(bench.semigrid, "rcm", matrix, "-o", output(name), ranks=ranks, threads=threads)
    results = bench.fastest(runs)
    for name in [*GRIDS, "CombBLAS"]:
        if results["baseline"] and results.get(name) and not filecmp.cmp(output(name), output("baseline"), False):
            raise BenchError(f"{matrix}: '{name}' and the baseline give different permutations")
    for name in runs:
        output(name).unlink(missing_ok=True)
    return results


def ratios(results: Results, name: str, phase: str, reference: str = "baseline") -> list[Optional[float]]:
    pairs = [(runs[name], runs[reference]) for runs in results.values()]
    return [a["seconds"][phase] / b["seconds"][phase] if a and b and b["seconds"][phase] else None for a, b in pairs]


def ratio_table(results: Results, title: str, phase: str, names: Sequence[str]) -> str:
    seconds = [runs["baseline"] and runs["baseline"]["seconds"][phase] for runs in results.values()]
    rows = [[name, *ratios(results, name, phase), mean_of(ratios(results, name, phase))] for name in names]
    return table(title, ["", *results, "geometric mean"], [["baseline, seconds", *seconds, None], *rows])


def resource_table(results: Results) -> str:
    def row(label: str, name: str, figure: Callable[[Record], object]) -> list[object]:
        return [label, *(figure(runs[name] or {}) for runs in results.values())]

    def memory(name: str) -> list[float]:
        return [(runs[name] or {})["max_rank_memory_bytes"] for runs in results.values()]

    return table("Memory, and real ranks", ["", *results], [
        row("million nonzeros", "1 rank", lambda r: (2 * r["edges"] + r["rows"]) / 1e6),
        row("peak MB, 2 threads", "2 threads", lambda r: r["max_rank_memory_bytes"] / 1e6),
        row("peak MB a rank, 4 ranks", "4 ranks", lambda r: r["max_rank_memory_bytes"] / 1e6),
        ["peak memory a rank, 2 ranks / 1 rank", *(two / one for two, one in zip(memory("2 ranks"), memory("1 rank")))],
        *([f"ordering, {name} / 1 rank", *ratios(results, name, "order", "1 rank")] for name in ("2 ranks", "4 ranks")),
        ["whole job, 4 ranks / 1 rank", *ratios(results, "4 ranks", "job", "1 rank")],
        row("collectives, 4 ranks", "4 ranks", lambda r: int(total(r, "collectives"))),
        row("fullest block / mean", "4 ranks", lambda r: 2 * r["max_rank_entries"] / max(r["edges"], 1))])


def plot(bench: Bench, results: Results, names: Sequence[str]) -> None:
    figure, ((axes,),) = new_figure(1, 1, 9, 1.5 + 0.9 * len(results))
    for k, name in enumerate(names):
        values = ratios(results, name, "order")
        bars = axes.barh([row + k / (len(names) + 1) for row in range(len(results))], [v or 0 for v in values],
                         1 / (len(names) + 1), color=COLOURS[k], label=f"semigrid, {name}" if name in GRIDS else name)
        axes.bar_label(bars, [f"{v:.2f}" if v else "over the time limit" for v in values], padding=2, fontsize=8)
    axes.axvline(1, color="black", linewidth=0.8)
    axes.set_yticks([row + 0.33 for row in range(len(results))], list(results))
    axes.set(xlabel="ordering time over the serial baseline's (less is better)", ylim=(len(results), -0.3))
    axes.legend()
    bench.save_figure("compare", figure)


def compare(bench: Bench, matrices: Sequence[str], baseline: Optional[str], with_peers: bool, limit: float) -> None:
    others = {"baseline": [baseline or bench.program("baseline_rcm")], **(peers(bench) if with_peers else {})}
    results = {short_name(matrix): measure(bench, bench.as_file(matrix), others, limit)
               for matrix in matrices or MATRICES}
    ordered = ["1 thread", "2 threads", *list(others)[1:]]
    bench.save("compare", results,
               ratio_table(results, f"Ordering time over the baseline's (-: the job took over {limit:g} s)", "order",
                           ordered)
               + ratio_table(results, "Whole job over the baseline's", "job", list(GRIDS)) + resource_table(results))
    plot(bench, results, ordered)
