"""Bandwidth and profile of each method, over the best of the peers'."""
from __future__ import annotations

import csv
from functools import partial
from pathlib import Path
from typing import Optional, Sequence

from compare import peers
from harness import Bench, Record, mean_of, run_json, short_name, table

OBJECTIVES = {"bandwidth": "bw", "profile": "profile"}


def run_peers(bench: Bench, matrix: Path) -> dict[str, int]:
    permutation, permuted = bench.output / "peer.perm", bench.output / "peer.mtx"
    figures = []
    for name, command in peers(bench).items():
        if name != "CombBLAS" and run_json([*command, str(matrix), str(permutation)], limit=120):
            bench.semigrid("permute", matrix, "--perm", permutation, "-o", permuted)
            figures.append(bench.semigrid("info", permuted))
    return {objective: min(found[objective] for found in figures) for objective in OBJECTIVES}


def recorded_peers(path: Path) -> dict[str, dict[str, int]]:
    """A table with a column `matrix`, and columns such as scipy_bw and boost_profile."""
    with path.open() as file:
        return {row["matrix"]: {objective: min(int(row[f"{peer}_{suffix}"]) for peer in ("scipy", "boost", "spmp"))
                                for objective, suffix in OBJECTIVES.items()}
                for row in csv.DictReader(file, delimiter="\t")}


def measure(bench: Bench, matrix: Path, best_peer: dict[str, int]) -> Record:
    methods = {name: ["--method", "best", "--objective", name] for name in OBJECTIVES}
    methods["default"] = []
    runs = bench.fastest({name: partial(bench.semigrid, "rcm", matrix, *flags) for name, flags in methods.items()})
    row: Record = {}
    for objective in OBJECTIVES:
        default, best = runs["default"] or {}, runs[objective] or {}
        row[f"default {objective}"] = max(default[f"{objective}_after"], 1) / max(best_peer[objective], 1)
        row[f"best {objective}"] = max(best[f"{objective}_after"], 1) / max(best_peer[objective], 1)
        row[f"time for {objective}"] = best["seconds"]["order"] / default["seconds"]["order"]
    return row


def quality(bench: Bench, matrices: Sequence[str], recorded: Optional[Path]) -> None:
    known = recorded_peers(recorded) if recorded else {}
    rows = {}
    for matrix in matrices or [str(recorded.with_name(f"{name}.mtx")) for name in known if recorded]:
        path = bench.as_file(matrix)
        rows[short_name(matrix)] = measure(bench, path, known.get(path.stem) or run_peers(bench, path))
    columns = list(next(iter(rows.values())))
    lines = [[name, *row.values()] for name, row in rows.items()]
    lines.append(["geometric mean", *(mean_of(row[column] for row in rows.values()) for column in columns)])
    bench.save("quality", rows, table("Over the best peer's; times over the default's", ["", *columns], lines))
