"""How time and memory follow the size of the input and the number of ranks."""
from __future__ import annotations

from functools import partial
from typing import Sequence

from harness import Bench, Record, table

PAIRS = ["stencil3d:100,points=27,shuffle", "stencil3d:215,points=27,shuffle",
         "components:40000,shuffle", "components:400000,shuffle", "path:200000,shuffle", "path:2000000,shuffle"]


def growth(bench: Bench, matrices: Sequence[str], ranks: Sequence[int]) -> None:
    matrices = matrices or PAIRS
    sizes: dict[str, Record] = {}
    rows = []
    for matrix, found in bench.fastest({m: partial(bench.semigrid, "rcm", m) for m in matrices}).items():
        report = sizes[matrix] = found or {}
        nonzeros, memory = 2 * report["edges"] + report["rows"], report["max_rank_memory_bytes"]
        rows.append([matrix, nonzeros / 1e6, 1e9 * report["seconds"]["order"] / nonzeros, memory / 1e6,
                     memory / (20 * nonzeros + 100e6)])
    header = ["", "million nonzeros", "ns a nonzero", "peak MB", "over 20 B a nonzero + 100 MB"]
    text = table("One thread", header, rows)
    # Ranks that share cores have slow rounds, and would ship the graph to one of them.
    shares = {count: bench.semigrid("rcm", matrices[0], "--ship-limit=0", ranks=count) for count in ranks}
    text += table(f"Memory of the fullest rank, {matrices[0]}", ["ranks", *map(str, ranks)],
                  [["peak MB", *(report["max_rank_memory_bytes"] / 1e6 for report in shares.values())]])
    bench.save("growth", {"sizes": sizes, "ranks": shares}, text)
