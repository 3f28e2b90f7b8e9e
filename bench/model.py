"""Counts work, bytes and messages on small grids, checks them against the paper's costs, and projects the time.

Counts are exact however few cores run the ranks. The projection is a model: T = compute + alpha S + beta W.
The costs are those of section IV-B of Azad, Jacquelin, Buluç and Ng (IPDPS 2017).
"""
from __future__ import annotations

import math
from dataclasses import dataclass
from statistics import median
from typing import Callable, Sequence

from harness import COLOURS, Bench, BenchError, Record, log_axes, new_figure, table, total

# Shaped like the paper's Li7Nmax6 (664K rows, 212M entries, diameter 7) and ldoor (952K, 42M, 178).
MATRICES = ["rmat:19,edges=200,shuffle", "stencil3d:178x52x52,points=27,unknowns=2"]
PROJECTED = [16, 64, 256, 1024, 4096]
WORD = 8
HEADER = 24  # bytes that go to every peer in an all-to-all; the paper books them under latency


@dataclass
class Term:
    """One count of the fullest rank, and the paper's bound on it for p ranks."""
    label: str
    primitive: str
    count: str
    formula: Callable[[float], float]

    def counted(self, report: Record) -> float:
        counts = report["primitives"][self.primitive]
        in_headers = (self.primitive, self.count) == ("sortperm", "bytes")
        headers = HEADER * (report["ranks"] - 1) * counts["collectives"] if in_headers else 0
        return float(max(counts[f"max_rank_{self.count}"] - headers, 1))

    def ratio(self, report: Record) -> float:
        return self.counted(report) / self.formula(report["ranks"])


def terms(alone: Record) -> list[Term]:
    """Each formula is summed over the sweeps: the paper's m, n and levels are for one."""
    primitives = alone["primitives"]
    levels, sorted_levels = (int(primitives[name]["calls"]) for name in ("spmspv", "sortperm"))
    sorted_vertices = int(primitives["sortperm"]["work"])
    sweeps = round(sorted_vertices / int(alone["rows"])) + 1
    m, n = 2 * int(alone["edges"]) * sweeps, int(alone["rows"]) * sweeps
    return [Term("SPMSPV work / (m/p)", "spmspv", "work", lambda p: m / p),
            Term("SPMSPV words / (m/p + n/√p)", "spmspv", "bytes", lambda p: WORD * (m / p + n / math.sqrt(p))),
            Term("SPMSPV messages / (levels √p)", "spmspv", "messages", lambda p: levels * math.sqrt(p)),
            Term("SORTPERM words / (n/p)", "sortperm", "bytes", lambda p: WORD * sorted_vertices / p),
            Term("SORTPERM messages / (levels p)", "sortperm", "messages", lambda p: sorted_levels * p)]


def project(reports: Sequence[Record], ranks: int, latency: float, bandwidth: float) -> dict[str, float]:
    """Each count keeps its ratio to its formula from the largest grid that was run."""
    alone, small, largest = reports[0], reports[1], reports[-1]
    work, gathered, grid_messages, sorted_bytes, sort_messages = (
        term.ratio(largest) * term.formula(ranks) for term in terms(alone))
    counts = largest["primitives"]
    # The bound's m/p is loose on a dense graph, since products are summed before they are sent: n/√p is what grows.
    gathered = max(gathered, counts["spmspv"]["max_rank_bytes"] * math.sqrt(largest["ranks"] / ranks))
    # Where a few parents have most of the children, their bucket does not shrink as 1/p: keep the counted trend.
    sort_words, previous = terms(alone)[3], reports[max(len(reports) - 2, 1)]
    if previous is not largest:
        slope = math.log(sort_words.counted(largest) / sort_words.counted(previous),
                         largest["ranks"] / previous["ranks"])
        sorted_bytes = sort_words.counted(largest) * (ranks / largest["ranks"]) ** min(max(slope, -1), 0)
    headers = counts["sortperm"]["collectives"] * HEADER * ranks
    # No rank sends more parcels than it has entries; the headers take log p steps.
    steps = math.log2(ranks)
    sort_messages = min(sort_messages, 2 * counts["sortperm"]["calls"] * steps + 2 * counts["sortperm"]["work"] / ranks)
    other_messages = steps * sum(counts[k]["collectives"] for k in counts if k not in ("spmspv", "sortperm"))

    kernel = alone["primitives"]["spmspv"]
    per_entry = kernel["compute_seconds"] / kernel["work"]
    handling = total(small, "compute_seconds") - per_entry * small["primitives"]["spmspv"]["max_rank_work"]
    per_byte = max(handling, 0) / total(small, "max_rank_bytes")
    return {"compute": per_entry * work + per_byte * (gathered + sorted_bytes),
            "latency": latency * (grid_messages + sort_messages + other_messages),
            "transfer": (gathered + sorted_bytes + headers) / bandwidth}


def check_counts(matrix: str, reports: Sequence[Record]) -> str:
    rows = []
    for term in terms(reports[0]):
        ratios = [term.ratio(report) for report in reports[1:]]
        rows.append([term.label, *ratios, "yes" if ratios[-1] <= 2 * median(ratios) else "NO"])
    return table(f"Counted on the fullest rank, over the paper's formula: {matrix}",
                 ["ranks", *(str(report["ranks"]) for report in reports[1:]), "bounded"], rows)


def model(bench: Bench, matrices: Sequence[str], ranks: Sequence[int], latency: float, bandwidth: float) -> None:
    if len(ranks) < 2 or ranks[0] != 1 or any(math.isqrt(count) ** 2 != count for count in ranks):
        raise BenchError("--ranks must be two or more squares, beginning with 1")
    figure, ((axes,),) = new_figure(1, 1, 8, 5)
    data, text = {}, ""
    for colour, matrix in zip(COLOURS, matrices or MATRICES):
        reports = [bench.semigrid("rcm", matrix, "--ship-limit", 0, ranks=count) for count in ranks]
        parts = [project(reports, count, latency, bandwidth) for count in PROJECTED]
        gains = [reports[0]["seconds"]["order"] / sum(part.values()) for part in parts]
        data[matrix] = {"counted": reports, "modelled_seconds": dict(zip(PROJECTED, parts))}
        text += check_counts(matrix, reports) + table(
            f"Modelled, with {latency * 1e6:g} µs a message and {bandwidth / 1e9:g} GB/s a rank; one core measured "
            f"{reports[0]['seconds']['order']:.3f} s", ["cores", *map(str, PROJECTED)],
            [*([f"{key}, ms", *(1e3 * part[key] for part in parts)] for key in parts[0]), ["speed-up", *gains]])
        axes.plot(PROJECTED, gains, "o--", color=colour, label=f"modelled: {matrix}")
    axes.plot([1024], [38], "k^", label="measured in the paper: Li7Nmax6, from 20.3 s on one core")
    axes.plot([1024], [10], "ks", label="measured in the paper: ldoor, from 4.6 s on one core")
    log_axes(axes, PROJECTED, "cores", "speed-up over the same code on one core")
    axes.legend(fontsize=8)
    bench.save("model", data, text + "The paper measured 38 (low diameter) and 10 (ldoor) on 1,024 cores.\n")
    bench.save_figure("model", figure)
