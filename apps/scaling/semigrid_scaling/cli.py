"""The command line."""
from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import Sequence

from .launching import run_now, write_scripts
from .reports import StudyError
from .results import collect
from .study import Study, plan

DESCRIPTION = """Runs COMMAND on each number of ranks and threads, and writes its time, speed-up, efficiency and costs
by primitive as a table, CSV and a plot. COMMAND must print semigrid's JSON report. {ranks}, {threads} and {cores} in
its arguments are replaced."""


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive whole number")
    return int(text)


def counts(text: str) -> list[int]:
    return [positive(word) for word in text.split(",")]


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--ranks", type=counts, default=[1, 4], help="such as 1,4,16,64 (default 1,4)")
    parser.add_argument("--threads", type=counts, default=[1], help="of each rank (default 1)")
    parser.add_argument("--weak", action="store_true", help="grow each generator spec with the cores")
    parser.add_argument("--launcher", choices=["mpirun", "srun"], default="mpirun")
    parser.add_argument("--launcher-option", action="append", default=[], metavar="=OPTION")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--simulate", action="store_true", help="on the simulated cluster, for a program built for it")
    where.add_argument("--slurm", action="store_true", help="write batch scripts instead of running")
    parser.add_argument("--cores-per-node", type=positive, help="for --slurm")
    parser.add_argument("--sbatch", action="append", default=[], metavar="=OPTION", help="as --sbatch=--qos=debug")


def run_study(command: Sequence[str], a: argparse.Namespace) -> None:
    """`a` has the options above, `output` and `repeat`."""
    if a.slurm != bool(a.cores_per_node) or (a.sbatch and not a.slurm):
        raise StudyError("--slurm needs --cores-per-node, and that and --sbatch go only with --slurm")
    study = plan(a.output, command, a.ranks, a.threads, a.weak, a.simulate)
    if a.slurm:
        write_scripts(study, a.repeat, a.cores_per_node, a.sbatch, a.launcher_option)
    else:
        run_now(study, a.repeat, "simulator" if a.simulate else a.launcher, a.launcher_option)
        collect(study)


def main() -> None:
    parser = argparse.ArgumentParser(prog="semigrid-scaling", usage="%(prog)s [options] -o DIR -- COMMAND...",
                                     description=DESCRIPTION)
    parser.add_argument("command", nargs="*", metavar="COMMAND")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="DIR", help="folder for the results")
    parser.add_argument("--repeat", type=positive, default=3, help="runs of each; the fastest counts (default 3)")
    add_options(parser)
    parser.add_argument("--collect", action="store_true", help="make the results of the jobs that have finished")
    a = parser.parse_args()
    if bool(a.command) == a.collect:
        parser.error("give either a command, after --, or --collect")
    try:
        if a.collect:
            collect(Study.load(a.output))
        else:
            run_study(a.command, a)
    except (StudyError, OSError) as error:
        sys.exit(f"semigrid-scaling: error: {error}")
