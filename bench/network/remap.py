"""What remap is worth on generated jobs: placements beside Scotch's, a job's simulated time, and a million ranks."""
from __future__ import annotations

import shutil
import subprocess
import time
from pathlib import Path
from typing import Callable, Optional, Sequence

import numpy as np
from harness import Bench, BenchError, run_json, table
from network.jobs import Job, halo_exchange, random_mesh

CUBE = (4, 4, 4)
JOBS: dict[str, tuple[Callable[[], Job], list[str]]] = {
    "32": (lambda: halo_exchange((32, 32, 32), CUBE), ["torus:8x8x8", "fattree:32x16"]),
    "64": (lambda: halo_exchange((64, 32, 32), CUBE), ["torus:16x8x8", "fattree:64x16"]),
    "diagonals": (lambda: halo_exchange((24, 24, 24), (3, 3, 3), diagonals=True, periodic=False),
                  ["torus:8x8x8", "fattree:32x16"]),
    "mesh": (lambda: random_mesh(16384, 32), ["torus:8x8x8", "fattree:32x16"]),
}


def hop_bytes(bench: Bench, profile: Path, topology: str, nodes: object) -> int:
    mapping = bench.output / "mapping.txt"
    np.savetxt(mapping, np.asarray(nodes), fmt="%d")
    return int(bench.semigrid("routes", profile, "--topology", topology, "--mapping", mapping)["hop_bytes"])


def scotch(bench: Bench, job: Job, profile: Path, topology: str) -> Optional[tuple[int, float, int]]:
    """The best of its default and its quality strategy, both asked for strict balance: hop-bytes, seconds, and the
    ranks on its fullest node."""
    program = shutil.which("scotch_gmap") or shutil.which("gmap")
    if not program:
        return None
    kind, size = topology.split(":")
    sizes = size.split("x")
    target = bench.output / "machine.tgt"
    # Scotch's first dimension is the fastest, and its trees add up a cost for each level that a route climbs.
    target.write_text(f"torus3D {' '.join(sizes[::-1])}" if kind == "torus" else f"tleaf 2 {sizes[0]} 2 {sizes[1]} 2")
    graph, result = job.write_scotch_graph(bench.output / "job.grf"), bench.output / "scotch.map"
    results = []
    for strategy in ("-cb", "-cbq"):
        started = time.perf_counter()
        subprocess.run([program, "-b0", strategy, str(graph), str(target), str(result)], check=True)
        seconds = time.perf_counter() - started
        rows = np.loadtxt(result, dtype=int, skiprows=1)
        nodes = rows[np.argsort(rows[:, 0]), 1]
        results.append((hop_bytes(bench, profile, topology, nodes), seconds, int(np.bincount(nodes).max())))
    return min(results)


def placement(bench: Bench, jobs: Sequence[str], seconds: float) -> None:
    if unknown := set(jobs) - JOBS.keys():
        raise BenchError(f"there is no job {', '.join(unknown)}; there are {', '.join(JOBS)}")
    rows = []
    for make, topologies in (JOBS[name] for name in jobs or JOBS):
        job = make()
        profile = job.write_profile(bench.output / "job.txt")
        for topology in topologies:
            peer = scotch(bench, job, profile, topology)
            ours = bench.semigrid("remap", profile, "--topology", topology, "--ranks-per-node", job.ranks_per_node,
                                  "--time-limit", seconds, threads=2)["hop_bytes_after"]
            unit = (peer or [ours])[0] if job.obvious is None else hop_bytes(bench, profile, topology, job.obvious)
            theirs: list[Optional[float]] = [peer[0] / unit, *peer[1:]] if peer else [None] * 3
            rows.append([job.name, topology, job.ranks_per_node, ours / unit, *theirs])
    title = f"Hop-bytes in {seconds:g} s on two threads, over those of boxes in order (a mesh: over Scotch's)"
    header = ["job", "machine", "ranks a node", "semigrid", "Scotch", "Scotch's seconds", "Scotch's fullest node"]
    bench.save("placement", rows, table(title, header, rows))


# Each as semigrid and as SimGrid describe it. The tree has half as many links up from a leaf as it has nodes.
MACHINES = {"fattree:8x8,up=4": 'topology="FAT_TREE" topo_parameters="2;8,8;1,4;1,1"',
            "torus:4x4x4": 'topology="TORUS" topo_parameters="4,4,4"'}
PLATFORM = """<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <cluster id="c" prefix="n" suffix="" radical="0-63" speed="1Gf" core="8" bw="2GBps" lat="0.75us"
           sharing_policy="SPLITDUPLEX" loopback_bw="20GBps" loopback_lat="0.2us" {}/>
</platform>
"""


def halo(bench: Bench) -> None:
    """512 ranks on 64 nodes, started from the host file that remap wrote."""
    program, platform, profile, before, after = (
        bench.output / name for name in ("network_halo", "platform.xml", "halo.txt", "before.hosts", "after.hosts"))
    if not shutil.which("smpicc"):
        raise BenchError("this needs SimGrid (Debian: libsimgrid-dev)")
    subprocess.run(["smpicc", "-O2", str(Path(__file__).with_name("halo.c")), "-o", str(program)], check=True)

    def milliseconds(hosts: Path, flops: float) -> float:
        settings = ["simulate-computation:no", "lat-factor:0:1", "bw-factor:0:1", "privatization:no"]
        command = ["smpirun", "-np", "512", "-platform", str(platform), "-hostfile", str(hosts),
                   "--log=root.thres:error", *(f"--cfg=smpi/{setting}" for setting in settings),
                   str(program), "8", "131072", "3", str(flops), str(profile)]
        return 1000 * float((run_json(command) or {})["simulated_seconds"])

    in_order = np.arange(512) // 8
    rows = []
    for topology, network in MACHINES.items():
        platform.write_text(PLATFORM.format(network))
        for start, nodes in [("in order", in_order), ("shuffled", np.random.default_rng(1).permutation(in_order))]:
            before.write_text("".join(f"n{node}\n" for node in nodes))
            times = [milliseconds(before, 0)]
            report = bench.semigrid("remap", profile, "--topology", topology, "--mapping", before, "--steps", 2000000,
                                    "--format", "slurm", "-o", after)
            times += [milliseconds(after, 0), milliseconds(before, 5e6), milliseconds(after, 5e6)]
            rows.append([topology, start, report["hop_bytes_after"] / report["hop_bytes_before"], *times])
    header = ["machine", "ranks", "hop-bytes, after over before", "before", "after", "before, with 5 ms of work a step",
              "after, with that work"]
    bench.save("halo", rows, table("Simulated milliseconds for three halo exchanges", header, rows))


def million(bench: Bench, rank_counts: Sequence[int], seconds: float) -> None:
    profile, boxes, topology = bench.output / "million.txt", bench.output / "million.map", "torus:32x32x16"
    if not boxes.exists():
        job = halo_exchange((128, 128, 64), CUBE, diagonals=True)
        job.write_profile(profile)
        np.savetxt(boxes, np.asarray(job.obvious), fmt="%d")
    inputs = [profile, "--topology", topology]
    reports = {f"routes on {ranks}": bench.semigrid("routes", *inputs, "--ranks-per-node", 64, ranks=ranks)
               for ranks in rank_counts}
    if seconds:
        reports["remap on 1"] = bench.semigrid("remap", *inputs, "--ranks-per-node", 64, "--time-limit", seconds,
                                               threads=2)
    unit = bench.semigrid("routes", *inputs, "--mapping", boxes, threads=2)["hop_bytes"]
    rows = [[name, report["seconds"]["job"], report["max_rank_memory_bytes"] / 1e6,
             report.get("hop_bytes_after", report.get("hop_bytes")) / unit] for name, report in reports.items()]
    header = ["command and ranks", "seconds", "MB on the fullest rank", "hop-bytes over those of boxes"]
    bench.save("million", rows, table(f"1,048,576 shuffled ranks with 26 neighbours, on {topology}", header, rows))
