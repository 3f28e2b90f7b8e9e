"""Strong and weak scaling over ranks x threads: run now, or write Slurm scripts and collect their results later."""
from __future__ import annotations

import json
import math
import os
import shlex
import subprocess
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Sequence

from harness import OPEN_MPI_SETTINGS, Bench, BenchError, Record, parse_report, run_json
from scaling_report import report_scaling


@dataclass
class Case:
    matrix: str
    ranks: int
    threads: int
    options: Sequence[str] = ()

    @property
    def name(self) -> str:
        return f"r{self.ranks}t{self.threads}"

    def srun(self) -> list[str]:
        # Since Slurm 22.05, srun does not take --cpus-per-task from the batch job. Its CPUs are hardware threads,
        # so without --threads-per-core two threads would share a core.
        return ["srun", f"--ntasks={self.ranks}", f"--cpus-per-task={self.threads}", "--threads-per-core=1",
                "--cpu-bind=cores", "--kill-on-bad-exit=1"]

    def thread_settings(self) -> list[str]:
        """A core for each thread, among those that the rank is bound to."""
        return [f"OMP_NUM_THREADS={self.threads}", "OMP_PLACES=cores", "OMP_PROC_BIND=close"]

    def program(self, bench: Bench) -> list[str]:
        return [bench.program("semigrid"), "rcm", self.matrix, *self.options, "--json"]


def grown(spec: str, factor: int) -> str:
    """The spec with about `factor` times the rows."""
    kind, _, rest = spec.partition(":")
    size, comma, options = rest.partition(",")
    sides = size.split("x")
    if not all(side.isdigit() for side in sides):
        raise BenchError(f"weak scaling needs a generator spec, not {spec}")
    if kind == "rmat":
        return f"rmat:{int(size) + round(math.log2(factor))}{comma}{options}"
    stretch = factor ** (1 / {"stencil2d": 2, "stencil3d": 3}.get(kind, 1))
    return f"{kind}:{'x'.join(str(round(int(side) * stretch)) for side in sides)}{comma}{options}"


def plan(bench: Bench, matrix: str, ranks: Sequence[int], threads: Sequence[int], weak: bool,
         options: Sequence[str]) -> list[Case]:
    """Also records the plan, and removes the results of an earlier one with the same cases."""
    matrix = str(Path(matrix).resolve()) if Path(matrix).exists() else matrix
    cases = [Case(grown(matrix, r * t) if weak else matrix, r, t, options) for t in threads for r in ranks]
    (bench.output / "plan.json").write_text(json.dumps({"matrix": matrix, "weak": weak,
                                                        "cases": [asdict(case) for case in cases]}, indent=1))
    for case in cases:
        for earlier in bench.output.glob(f"{case.name}.run*.json"):
            earlier.unlink()
    return cases


def starts(command: Sequence[str]) -> bool:
    try:
        return subprocess.run([*command, "true"], env={**OPEN_MPI_SETTINGS, **os.environ}, stdin=subprocess.DEVNULL,
                              capture_output=True).returncode == 0
    except OSError:
        return False


def launch(case: Case, launcher: str, options: Sequence[str]) -> list[str]:
    """What precedes the program. The settings go through `env`, since mpirun does not pass them to other nodes."""
    if launcher == "srun":
        return [*case.srun(), *options, "env", *case.thread_settings()]
    mpirun = ["mpirun", "-np", str(case.ranks), *options]
    if not any("-bind-to" in option or "-map-by" in option for option in options):
        open_mpi = ["--map-by", f"slot:PE={case.threads}", "--bind-to", "core"]
        mpich = ["-bind-to", f"core:{case.threads}"]
        for binding in (open_mpi, mpich):
            if starts([*mpirun, *binding]):
                return [*mpirun, *binding, "env", *case.thread_settings()]
        print(f"mpirun has no core for each of {case.ranks} ranks x {case.threads} threads, so these share cores")
    # Ranks that are not bound would all pin their threads to the same first cores.
    return [*mpirun, "env", f"OMP_NUM_THREADS={case.threads}", "OMP_PROC_BIND=false"]


def run_now(bench: Bench, cases: Sequence[Case], launcher: str, launcher_options: Sequence[str]) -> None:
    launches = [launch(case, launcher, launcher_options) for case in cases]
    for turn in range(1, bench.repeat + 1):
        for case, start in zip(cases, launches):
            report = run_json([*start, *case.program(bench)], case.threads)
            (bench.output / f"{case.name}.run{turn}.json").write_text(json.dumps(report))
    collect(bench)


def batch_script(bench: Bench, case: Case, cores_per_node: int, directives: Sequence[str],
                 launcher_options: Sequence[str]) -> str:
    if case.threads > cores_per_node:
        raise BenchError(f"{case.threads} threads do not fit a node of {cores_per_node} cores")
    if any(not text.startswith("-") or not text.isprintable() for text in directives):
        raise BenchError("each --sbatch must be one option on one line, such as --sbatch=--account=m123")
    nodes = math.ceil(case.ranks / (cores_per_node // case.threads))
    options = [f"--job-name=semigrid-{case.name}", f"--nodes={nodes}", f"--ntasks={case.ranks}",
               f"--cpus-per-task={case.threads}", "--threads-per-core=1", "--exclusive", "--time=00:30:00",
               f"--output={case.name}.log"]
    for text in directives:  # the user's come last, and so win
        name, equals, value = text.partition("=")
        options.append(shlex.quote(name) + equals + (shlex.quote(value) if equals else ""))
    command = shlex.join([*case.srun(), *launcher_options, *case.program(bench)])
    return "\n".join(["#!/bin/bash", *(f"#SBATCH {option}" for option in options), "set -eu",
                      f"cd {shlex.quote(str(bench.output.resolve()))}",
                      f"export {' '.join(case.thread_settings())}",
                      f"for run in $(seq {bench.repeat}); do",
                      f"    {command} > {case.name}.part",
                      f'    mv {case.name}.part "{case.name}.run$run.json"',
                      "done", ""])


def write_scripts(bench: Bench, cases: Sequence[Case], cores_per_node: int, directives: Sequence[str],
                  launcher_options: Sequence[str]) -> None:
    scripts = {f"{case.name}.sbatch": batch_script(bench, case, cores_per_node, directives, launcher_options)
               for case in cases}
    scripts["submit.sh"] = '#!/bin/bash\nset -eu\ncd "$(dirname "$0")"\n' + "".join(f"sbatch {n}\n" for n in scripts)
    for name, text in scripts.items():
        (bench.output / name).write_text(text)
        (bench.output / name).chmod(0o755)
    print(f"Submit with {bench.output / 'submit.sh'}; afterwards run: bench/run.py collect -o {bench.output}")


def collect(bench: Bench) -> None:
    if not (bench.output / "plan.json").exists():
        raise BenchError(f"{bench.output} has no plan.json: give the -o of the scaling run")
    recorded = json.loads((bench.output / "plan.json").read_text())
    reports: list[Record] = []
    for case in (Case(**fields) for fields in recorded["cases"]):
        runs = [parse_report(path.read_text()) for path in bench.output.glob(f"{case.name}.run*.json")]
        if runs:
            reports.append({**min(runs, key=lambda run: float(run["seconds"]["order"])), "matrix": case.matrix})
        else:
            print(f"No result yet for {case.ranks} ranks x {case.threads} threads; see {case.name}.log")
    if not reports:
        raise BenchError("no job has finished")
    report_scaling(bench, recorded["matrix"], recorded["weak"], reports)
