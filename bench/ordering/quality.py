"""Bandwidth and profile of each method, over the best of the peers'."""
from __future__ import annotations

import csv
import sys
from functools import partial
from pathlib import Path
from typing import Optional, Sequence

from ordering.compare import peers
from harness import PEERS, Bench, Record, mean_of, run_json, short_name, table

OBJECTIVES = {"bandwidth": "bw", "profile": "profile"}
# Columns of a recorded table that are of the input or of semigrid's default, and of no peer.
NO_PEERS = ("input", "reference")


def quality_peers(bench: Bench) -> dict[str, list[str]]:
    found = {name: command for name, command in peers(bench).items() if name != "CombBLAS"}
    found["spectral"] = [sys.executable, str(PEERS / "spectral_order.py")]
    if (bench.programs / "boost_sloan").exists():
        found["Boost.Graph's Sloan"] = [bench.program("boost_sloan")]
    return found


def run_peers(bench: Bench, matrix: Path) -> dict[str, int]:
    permutation, permuted = bench.output / "peer.perm", bench.output / "peer.mtx"
    figures = []
    for command in quality_peers(bench).values():
        if run_json([*command, str(matrix), str(permutation)], limit=120):
            bench.semigrid("permute", matrix, "--perm", permutation, "-o", permuted)
            figures.append(bench.semigrid("info", permuted))
    return {objective: min(found[objective] for found in figures) for objective in OBJECTIVES}


def recorded_peers(path: Path) -> dict[str, dict[str, int]]:
    """A table with a column `matrix`, and columns such as scipy_bw and sloan_profile."""
    def least(row: dict[str, str], suffix: str) -> int:
        return min(int(value) for name, value in row.items()
                   if name.endswith(f"_{suffix}") and not name.startswith(NO_PEERS))

    with path.open() as file:
        return {row["matrix"]: {objective: least(row, suffix) for objective, suffix in OBJECTIVES.items()}
                for row in csv.DictReader(file, delimiter="\t")}


def measure(bench: Bench, matrix: Path, best_peer: Optional[dict[str, int]], effort: float) -> Record:
    methods = {name: ["--method=best", f"--objective={name}", f"--effort={effort}"] for name in OBJECTIVES}
    methods["default"] = []
    runs = bench.fastest({name: partial(bench.semigrid, "rcm", matrix, *flags) for name, flags in methods.items()})
    row: Record = {}
    for objective in OBJECTIVES:
        default, best = runs["default"] or {}, runs[objective] or {}
        peer = max((best_peer[objective] if best_peer else default[f"{objective}_after"]), 1)
        row[f"default {objective}"] = max(default[f"{objective}_after"], 1) / peer
        row[f"best {objective}"] = max(best[f"{objective}_after"], 1) / peer
        row[f"seconds for {objective}"] = best["seconds"]["order"]
        row[f"time for {objective}"] = best["seconds"]["order"] / default["seconds"]["order"]
    return row


def quality(bench: Bench, matrices: Sequence[str], recorded: Optional[Path], effort: float, with_peers: bool) -> None:
    known = recorded_peers(recorded) if recorded else {}
    rows = {}
    for matrix in matrices or [str(recorded.with_name(f"{name}.mtx")) for name in known if recorded]:
        path = bench.as_file(matrix)
        best_peer = known.get(path.stem) or (run_peers(bench, path) if with_peers else None)
        rows[short_name(matrix)] = measure(bench, path, best_peer, effort)
    columns = list(next(iter(rows.values())))
    lines = [[name, *row.values()] for name, row in rows.items()]
    lines.append(["geometric mean", *(mean_of(row[column] for row in rows.values()) for column in columns)])
    lines.append(["worst", *(max(row[column] for row in rows.values()) for column in columns)])
    reference = "best peer's" if with_peers or known else "default's"
    bench.save("quality", rows, table(f"Over the {reference}; times over the default's", ["", *columns], lines))


def bandwidth_records(bench: Bench, records: Path, effort: float) -> None:
    """Each graph's file has a title, a line of sizes, and then its edges, counted from 1."""
    rows, matrix = {}, bench.output / "graph.mtx"
    for record in csv.DictReader(records.read_text().splitlines(), delimiter="\t"):
        text = records.with_name(record["file"]).read_text().splitlines()
        matrix.write_text("\n".join(["%%MatrixMarket matrix coordinate pattern general", *text[1:], ""]))
        report = bench.semigrid("rcm", matrix, "--method=best", f"--effort={effort}")
        rows[record["file"]] = [report["bandwidth_after"] / int(record["best_bandwidth"]), report["seconds"]["order"]]
    columns = list(zip(*rows.values()))
    lines = [*([name, *row] for name, row in rows.items()), ["geometric mean", *map(mean_of, columns)],
             ["worst", *map(max, columns)]]
    bench.save("bandwidth", rows, table("On one thread", ["", "bandwidth over the record", "seconds"], lines))
