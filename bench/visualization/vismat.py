"""The visualization matrix: beside reading alone, beside the paper's ordered map, at size, and modelled.

The paper is Langr, Šimeček, Tvrdík and Dytrych, "Large-Scale Visualization of Sparse Matrices".
"""
from __future__ import annotations

import math
from functools import partial
from typing import Sequence

from harness import Bench, Record, run_json, short_name, table

MATRICES = ["banded:1000000,width=10", "stencil3d:50,points=27,unknowns=3", "rmat:19"]
B_ROWS = 32768
PAPER_ENTRIES, PAPER_RANKS, PAPER_SECONDS = 1.17e13, 262144, 73
LATENCY, BANDWIDTH, WRITER_BANDWIDTH = 1.5e-6, 1e9, 0.5e9  # assumed: seconds, and bytes a second for one rank


def against_reading(bench: Bench, matrix: str) -> Record:
    path = str(bench.as_file(matrix))
    runs = bench.fastest({"read": partial(run_json, [bench.program("acquisition_bench"), "read", path]),
                          "vismat": partial(bench.semigrid, "vismat", path, "-o", bench.output / "B.h5")})
    read, vismat = ((runs[name] or {})["seconds"] for name in runs)
    return {"read": read["read"], "vismat": vismat["read"] + vismat["acquire"] + vismat["write"]}


def against_map(bench: Bench, matrix: str, order: str) -> Record:
    command = [bench.program("acquisition_bench"), order, str(bench.as_file(matrix)), str(B_ROWS)]
    return bench.fastest({order: partial(run_json, command)})[order] or {}


def paper_model(rates: Record, counted: Record) -> dict[str, list[float]]:
    """Seconds of the local phase, the communication and the writing, if every block of B is touched by two ranks."""
    local = PAPER_ENTRIES / PAPER_RANKS / rates["entries"]
    steps, row_bytes, blocks = math.log2(PAPER_RANKS), 4 * B_ROWS, B_ROWS ** 2
    # The paper reduces each row of B over all ranks, as a reduce-scatter and a gather would, and one rank writes it.
    theirs = [local * rates["seconds"]["map"], B_ROWS * 2 * (steps * LATENCY + row_bytes / BANDWIDTH),
              B_ROWS * row_bytes / WRITER_BANDWIDTH]
    owners = B_ROWS // 128
    reduce = counted["primitives"]["reduce"]
    bytes_a_block = reduce["bytes"] / (reduce["work"] * (1 - 1 / counted["ranks"]))
    headers = steps * (LATENCY + 24 * PAPER_RANKS / 2 / BANDWIDTH)
    receiving = (2 * blocks * bytes_a_block / BANDWIDTH + 2 * PAPER_RANKS * LATENCY) / owners
    combining = 2 * blocks / owners * reduce["compute_seconds"] / reduce["max_rank_work"]
    packing = counted["seconds"]["write"] * counted["ranks"] / counted["b_nonzeros"]
    ours = [local * rates["seconds"]["ours"], headers + receiving + combining,
            blocks / owners * (packing + 4 / WRITER_BANDWIDTH)]
    return {"the paper's method": theirs, "ours": ours}


def visualization(bench: Bench, matrices: Sequence[str], entries: int) -> None:
    matrices = matrices or MATRICES
    reading = {short_name(m): against_reading(bench, m) for m in matrices}
    maps = {f"{short_name(m)}, {order}": against_map(bench, m, order) for m in matrices
            for order in ("ordered", "shuffled")}
    target = bench.output / "B.h5"
    band = f"banded:{entries // 101 + 26},width=50"
    large = bench.semigrid("vismat", band, "--rows", B_ROWS, "-o", target, threads=2)
    large["file_bytes"] = target.stat().st_size
    counted = bench.semigrid("vismat", matrices[-1], "--function", "abs", "--rows", 2048, "-o", target, ranks=2)
    modelled = paper_model(next(iter(maps.values())), counted)

    text = table("vismat beside a loop that only reads, one thread", ["", "read, s", "vismat, s", "ratio"],
                 [[name, r["read"], r["vismat"], r["vismat"] / r["read"]] for name, r in reading.items()])
    text += table(f"Acquisition from memory into {B_ROWS} rows, one thread",
                  ["", "million entries", "million blocks", "map, ns an entry", "ours", "times faster"],
                  [[name, r["entries"] / 1e6, r["blocks"] / 1e6, 1e9 * r["seconds"]["map"] / r["entries"],
                    1e9 * r["seconds"]["ours"] / r["entries"], r["seconds"]["map"] / r["seconds"]["ours"]]
                   for name, r in maps.items()])
    text += table("A generated band, two threads", ["entries", "rows of B", "seconds", "peak MB", "file MB"],
                  [[large["entries"], large["b_rows"], large["seconds"]["job"], large["max_rank_memory_bytes"] / 1e6,
                    large["file_bytes"] / 1e6]])
    text += table(f"Modelled: {PAPER_ENTRIES:g} entries on {PAPER_RANKS} ranks, where the paper measured "
                  f"{PAPER_SECONDS} s", ["seconds", "local", "communication", "writing", "total"],
                  [[name, *parts, sum(parts)] for name, parts in modelled.items()])
    bench.save("vismat", {"reading": reading, "map": maps, "large": large, "counted": counted, "modelled": modelled},
               text)
