#!/usr/bin/env python3
"""semigrid's benchmarks. Each prints a table, and writes it with JSON and a plot to the output folder."""
from __future__ import annotations

import argparse
import os
import sys
from pathlib import Path
from typing import Sequence

from algebra.kernels import kernels, products
from harness import ROOT, Bench, BenchError
from network.remap import halo, million, placement
from network.routing import network, reroute_growth
from ordering.compare import compare
from ordering.growth import growth
from ordering.library_calls import graphblas, own_rows, whole_call
from ordering.quality import bandwidth_records, quality
from ordering.simulation import check_simulation, simulate
from semigrid_scaling.cli import add_options, counts, positive, run_study
from semigrid_scaling.results import collect
from semigrid_scaling.study import Study
from visualization.insitu import insitu
from visualization.vismat import visualization

BUILD = ROOT / "build"


def rcm_options(a: argparse.Namespace) -> list[str]:
    given = {"ship-limit": a.ship_limit, "engine": a.engine}
    return [f"--{name}={value}" for name, value in given.items() if value is not None]


def add_rcm_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("--ship-limit", type=int, metavar="ENTRIES",
                         help="with 0, nothing is shipped to fewer ranks, and the grid itself is timed")
    command.add_argument("--engine", choices=["semigrid", "combblas"], help="combblas is the paper's implementation")


def run_simulation(bench: Bench, a: argparse.Namespace) -> None:
    if a.latency is not None:
        os.environ["SEMIGRID_LINK_LATENCY"] = f"{a.latency / 2:g}s"  # a message crosses two links
    if a.bandwidth is not None:
        os.environ["SEMIGRID_LINK_BANDWIDTH"] = f"{a.bandwidth:.0f}Bps"
    simulate(bench, a.matrices, a.ranks, a.weak, rcm_options(a), a.keep_locality)


def run_scaling(bench: Bench, a: argparse.Namespace) -> None:
    run_study([bench.program("semigrid"), "rcm", a.matrix, *rcm_options(a), "--json"], a)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="BENCHMARK")

    def add(name: str, summary: str, takes_matrices: bool = True,
            aliases: Sequence[str] = ()) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=summary, description=summary, aliases=aliases)
        command.add_argument("-o", "--output", type=Path, default=BUILD / "results", help="folder for the results")
        command.add_argument("--programs", type=Path, default=BUILD / "bin", help="folder of the built programs")
        command.add_argument("--repeat", type=positive, default=5, help="runs of each, of which the fastest counts")
        if takes_matrices:
            command.add_argument("matrices", nargs="*", metavar="MATRIX", help="files or specs; there are defaults")
        return command

    command = add("compare", "time and memory beside the serial baseline, SciPy, Boost.Graph and stock CombBLAS")
    command.add_argument("--baseline", help="another program that takes MATRIX PERMUTATION and prints its seconds")
    command.add_argument("--no-peers", action="store_true")
    command.add_argument("--limit", type=float, default=60, help="seconds that a peer's job may take")
    command.set_defaults(run=lambda bench, a: compare(bench, a.matrices, a.baseline, not a.no_peers, a.limit))

    command = add("whole-call", "the library call on CSR arrays beside SciPy's, on one core and on several ranks")
    command.add_argument("--ranks", type=counts, default=[1, 2])
    command.add_argument("--simulated", type=counts, default=[], metavar="RANKS")
    command.set_defaults(run=lambda bench, a: whole_call(bench, a.matrices, a.ranks, a.simulated))

    command = add("own-rows", "that call on a simulation's rows, beside an ordering that is written by hand for them")
    command.add_argument("--ranks", type=counts, default=[2])
    command.add_argument("--simulated", type=counts, default=[], metavar="RANKS")
    command.set_defaults(run=lambda bench, a: own_rows(bench, a.matrices, a.ranks, a.simulated))

    command = add("kernels", "the graph algorithms beside plain loops, and on the simulated cluster")
    command.add_argument("--simulated", type=counts, default=[], metavar="RANKS")
    command.set_defaults(run=lambda bench, a: kernels(bench, a.matrices, a.simulated))

    command = add("products", "A times A beside SciPy and CombBLAS, and on two threads and two ranks")
    command.set_defaults(run=lambda bench, a: products(bench, a.matrices))

    command = add("graphblas", "products, PageRank, shortest paths, search and components beside SuiteSparse:GraphBLAS")
    command.add_argument("--threads", type=counts, default=[1, 2])
    command.set_defaults(run=lambda bench, a: graphblas(bench, a.matrices, a.threads))

    command = add("quality", "bandwidth and profile of --method best beside the peers'")
    command.add_argument("--recorded", type=Path, help="a table of the peers' figures, beside its matrices")
    command.add_argument("--effort", type=float, default=1, help="as for semigrid rcm")
    command.add_argument("--no-peers", action="store_true", help="compare with the default method alone")
    command.set_defaults(run=lambda bench, a: quality(bench, a.matrices, a.recorded, a.effort, not a.no_peers))

    command = add("bandwidth", "--method best beside the least published bandwidths", takes_matrices=False)
    command.add_argument("records", type=Path, help="a table (file, vertices, best_bandwidth), beside its graphs")
    command.add_argument("--effort", type=float, default=1, help="as for semigrid rcm")
    command.set_defaults(run=lambda bench, a: bandwidth_records(bench, a.records, a.effort))

    command = add("growth", "time and memory at ten times the size, and memory a rank as ranks are added")
    command.add_argument("--ranks", type=counts, default=[1, 4, 9, 16])
    command.set_defaults(run=lambda bench, a: growth(bench, a.matrices, a.ranks))

    command = add("scaling", "strong or weak scaling over ranks x threads", takes_matrices=False)
    command.add_argument("matrix", help="a file or a spec; with --weak, the spec for one core")
    add_options(command)
    add_rcm_options(command)
    command.set_defaults(run=run_scaling)

    command = add("collect", "tables and plots from the batch jobs that have finished", takes_matrices=False)
    command.set_defaults(run=lambda bench, a: collect(Study.load(bench.output)))

    command = add("simulate", "strong or weak scaling on a simulated cluster, by primitive", aliases=["model"])
    command.add_argument("--ranks", type=counts, default=[4, 16, 64])
    command.add_argument("--weak", action="store_true", help="grow each matrix with the ranks")
    add_rcm_options(command)
    command.add_argument("--keep-locality", action="store_true", help="runs of rows on a grid of one row, not dealt")
    command.add_argument("--latency", type=float, help="seconds a message (default 1.5e-6)")
    command.add_argument("--bandwidth", type=float, help="bytes a second for each rank (default 2e9)")
    command.set_defaults(run=run_simulation)

    command = add("check-simulation", "simulated runs beside real ones")
    command.add_argument("--ranks", type=positive, default=2, help="no more than this machine has cores")
    command.set_defaults(run=lambda bench, a: check_simulation(bench, a.matrices, a.ranks))

    command = add("vismat", "acquisition beside reading alone and the paper's ordered map, and a model of its run")
    command.add_argument("--entries", type=float, default=1e10, help="of the large banded run")
    command.set_defaults(run=lambda bench, a: visualization(bench, a.matrices, int(a.entries)))

    command = add("network", "routing, rerouting and remapping of recorded runs, and QAPLIB", takes_matrices=False)
    command.add_argument("runs", type=Path, help="a table of runs (run, topology, ranks_per_node), beside its profiles")
    command.add_argument("--remap", action="append", default=[], metavar="RUN")
    command.add_argument("--qaplib", type=Path, help="a folder of NAME.dat and NAME.sln")
    command.add_argument("--seconds", type=float, default=30, help="for each search")
    command.set_defaults(run=lambda bench, a: network(bench, a.runs, a.remap, a.qaplib, a.seconds))

    command = add("reroute", "reroute beside routes, as a job of random pairs grows", takes_matrices=False)
    command.set_defaults(run=lambda bench, a: reroute_growth(bench))

    command = add("placement", "remap's hop-bytes on generated jobs, beside Scotch's", takes_matrices=False)
    command.add_argument("jobs", nargs="*", metavar="JOB", help="32, 64, diagonals or mesh; by default all")
    command.add_argument("--seconds", type=float, default=3, help="for each search")
    command.set_defaults(run=lambda bench, a: placement(bench, a.jobs, a.seconds))

    command = add("halo", "a halo exchange's simulated time before and after remap", takes_matrices=False)
    command.set_defaults(run=lambda bench, a: halo(bench))

    command = add("million", "time and memory for a profile of a million ranks", takes_matrices=False)
    command.add_argument("--ranks", type=counts, default=[1, 2, 4, 8])
    command.add_argument("--seconds", type=float, default=30, help="for remap; 0 leaves it out")
    command.set_defaults(run=lambda bench, a: million(bench, a.ranks, a.seconds))

    command = add("insitu", "scoring, redistribution, time targets and image error", takes_matrices=False)
    command.add_argument("fields", nargs="*", type=Path, metavar="RAW", help="named as a_128x128x41_float32.raw")
    command.add_argument("--only", action="append", default=[],
                         choices=["scores", "redistribution", "control", "error"])
    command.add_argument("--ranks", type=positive, default=64, help="for redistribution")
    command.set_defaults(run=lambda bench, a: insitu(bench, a.fields, a.only, a.ranks))
    return parser


def main() -> None:
    arguments = make_parser().parse_args()
    try:
        arguments.output.mkdir(parents=True, exist_ok=True)
        arguments.run(Bench(arguments.programs, arguments.output, arguments.repeat), arguments)
    except (BenchError, OSError) as error:
        sys.exit(f"bench: {error}")


if __name__ == "__main__":
    main()
