"""Routing and rerouting beside plain serial versions, and what remapping and the assignment solver reach in a time."""
from __future__ import annotations

import csv
import random
from functools import partial
from pathlib import Path
from typing import Optional, Sequence

from harness import Bench, BenchError, run_json, table


def routing(bench: Bench, profile: Path, topology: str, per_node: int) -> list[object]:
    runs = bench.fastest({
        "plain": partial(run_json, [bench.program("network_bench"), "plain", str(profile), topology, str(per_node)]),
        "ours": partial(bench.semigrid, "routes", profile, "--topology", topology, "--ranks-per-node", per_node)})
    plain, ours = runs["plain"] or {}, runs["ours"] or {}
    if plain["hop_bytes"] != ours["hop_bytes"]:
        raise BenchError(f"{profile}: the plain version gives other hop-bytes")
    seconds = sum(ours["seconds"][phase] for phase in ("read", "route", "sum"))
    return [f"read, route and sum {ours['pairs']} pairs", seconds, plain["seconds"]["plain"]]


def rerouting(bench: Bench, topology: str) -> list[object]:
    seconds = (run_json([bench.program("network_bench"), "reroute", topology]) or {})["seconds"]
    return [f"reroute 10 hops on {topology}", seconds["ours"], seconds["plain"]]


def speed(bench: Bench, profile: Path, topology: str, per_node: int) -> str:
    """Ten times the size is ten copies of the job, along a further dimension."""
    lines = [line.split() for line in profile.read_text().splitlines()]
    ranks = 1 + max(int(rank) for line in lines for rank in line[:2])
    larger, larger_topology = bench.output / "larger.txt", topology.replace(":", ":10x")
    larger.write_text("".join(f"{int(line[0]) + k * ranks} {int(line[1]) + k * ranks} {line[2]}\n"
                              for k in range(10) for line in lines))
    rows = [routing(bench, profile, topology, per_node), routing(bench, larger, larger_topology, per_node),
            rerouting(bench, topology), rerouting(bench, larger_topology)]
    return table("Seconds, one thread", ["", "semigrid", "plain serial"], rows)


def reroute_growth(bench: Bench) -> None:
    """Each rank sends to six others at random."""
    rows, profile, draw = [], bench.output / "random_pairs.txt", random.Random(1).randrange
    for ranks, topology in [(4096, "fattree:16x16x16"), (32768, "fattree:32x32x32"), (32768, "torus:32x32x32"),
                            (262144, "torus:64x64x64")]:
        profile.write_text("".join(f"{k // 6} {draw(ranks)} {1 + draw(10**6)}\n" for k in range(6 * ranks)))
        run = bench.fastest({"reroute": partial(bench.semigrid, "reroute", profile, "--topology", topology)})["reroute"]
        seconds = (run or {})["seconds"]
        routed = sum(seconds[phase] for phase in ("read", "route", "sum"))
        rows.append([topology, routed, seconds["reroute"], seconds["reroute"] / routed])
    bench.save("reroute", rows, table("Seconds, one thread", ["", "reading and routing", "rerouting", "ratio"], rows))


def remapping(bench: Bench, name: str, inputs: Sequence[object], seconds: float) -> list[object]:
    """The figures after are computed again from the written file."""
    mapping = bench.output / "mapping.txt"
    before = bench.semigrid("routes", *inputs)
    bench.semigrid("remap", *inputs, "--time-limit", seconds, "-o", mapping, threads=2)
    after = bench.semigrid("routes", *inputs, "--mapping", mapping)
    return [name, *(100 * (1 - after[key] / before[key]) for key in ("hop_bytes", "max_link_load"))]


def assignment(bench: Bench, instance: Path, seconds: float) -> list[object]:
    best_known = int(instance.with_suffix(".sln").read_text().split()[1])
    cost = (run_json([bench.program("network_bench"), "qap", str(instance), str(seconds)], threads=2) or {})["cost"]
    return [instance.stem, cost, 100 * (cost / best_known - 1)]


def network(bench: Bench, runs: Path, remapped: Sequence[str], qaplib: Optional[Path], seconds: float) -> None:
    with runs.open() as file:
        known = {row["run"]: (runs.with_name(f"{row['run']}_hopbyte.txt"), row["topology"], int(row["ranks_per_node"]))
                 for row in csv.DictReader(file, delimiter="\t")}
    if unknown := set(remapped) - known.keys():
        raise BenchError(f"{runs} has no run {', '.join(unknown)}")
    text = speed(bench, *max(known.values(), key=lambda run: run[0].stat().st_size))
    saved = [remapping(bench, name, [profile, "--topology", topology, "--ranks-per-node", per_node], seconds)
             for name, (profile, topology, per_node) in known.items() if name in remapped]
    solved = [assignment(bench, path, seconds) for path in sorted(qaplib.glob("*.dat"))] if qaplib else []
    text += table(f"Percent saved in {seconds:g} s, two threads", ["", "hop-bytes", "heaviest link"], saved)
    text += table(f"QAPLIB in {seconds:g} s, two threads", ["", "cost", "percent over the best known"], solved)
    bench.save("network", {"remap": saved, "qaplib": solved}, text)
