"""The ways to run a study: at once, on the simulated cluster, or as Slurm's batch jobs."""
from __future__ import annotations

import json
import math
import os
import shlex
import subprocess
from pathlib import Path
from typing import Sequence

from .reports import OPEN_MPI_SETTINGS, StudyError, run_json
from .results import require_fit
from .study import Case, Study

SIMULATOR = Path(__file__).with_name("simulated_run.sh")


def srun(case: Case) -> list[str]:
    # Since Slurm 22.05, srun does not take --cpus-per-task from the batch job. Its CPUs are hardware threads,
    # so without --threads-per-core two threads would share a core.
    return ["srun", f"--ntasks={case.ranks}", f"--cpus-per-task={case.threads}", "--threads-per-core=1",
            "--cpu-bind=cores", "--kill-on-bad-exit=1"]


def thread_settings(case: Case) -> list[str]:
    """A core for each thread, among those that the rank is bound to."""
    return [f"OMP_NUM_THREADS={case.threads}", "OMP_PLACES=cores", "OMP_PROC_BIND=close"]


def starts(command: Sequence[str]) -> bool:
    try:
        return subprocess.run([*command, "true"], env={**OPEN_MPI_SETTINGS, **os.environ}, stdin=subprocess.DEVNULL,
                              capture_output=True).returncode == 0
    except OSError:
        return False


def launch(case: Case, launcher: str, options: Sequence[str]) -> list[str]:
    """What precedes the program. The settings go through `env`, since mpirun does not pass them to other nodes."""
    if launcher == "simulator":
        return ["bash", str(SIMULATOR), str(case.ranks)]
    if launcher == "srun":
        return [*srun(case), *options, "env", *thread_settings(case)]
    mpirun = ["mpirun", "-np", str(case.ranks), *options]
    if not any("-bind-to" in option or "-map-by" in option for option in options):
        open_mpi = ["--map-by", f"slot:PE={case.threads}", "--bind-to", "core"]
        mpich = ["-bind-to", f"core:{case.threads}"]
        for binding in (open_mpi, mpich):
            if starts([*mpirun, *binding]):
                return [*mpirun, *binding, "env", *thread_settings(case)]
        print(f"mpirun has no core for each of {case.ranks} ranks x {case.threads} threads, so these share cores")
    # Ranks that are not bound would all pin their threads to the same first cores.
    return [*mpirun, "env", f"OMP_NUM_THREADS={case.threads}", "OMP_PROC_BIND=false"]


def run_now(study: Study, repeats: int, launcher: str, options: Sequence[str]) -> None:
    """The cases take turns, so that noise falls on all alike."""
    study.save()
    launches = [launch(case, launcher, options) for case in study.cases]
    for turn in range(1, repeats + 1):
        for case, start in zip(study.cases, launches):
            report = run_json([*start, *case.command], case.threads)
            assert report is not None
            require_fit(report, case, shlex.join(case.command))
            (study.folder / f"{case.name}.run{turn}.json").write_text(json.dumps(report))


def batch_script(study: Study, case: Case, repeats: int, cores_per_node: int, directives: Sequence[str],
                 options: Sequence[str]) -> str:
    if case.threads > cores_per_node:
        raise StudyError(f"{case.threads} threads do not fit a node of {cores_per_node} cores")
    if any(not text.startswith("-") or not text.isprintable() for text in directives):
        raise StudyError("each --sbatch must be one option on one line, such as --sbatch=--account=m123")
    nodes = math.ceil(case.ranks / (cores_per_node // case.threads))
    requests = [f"--job-name=semigrid-{case.name}", f"--nodes={nodes}", f"--ntasks={case.ranks}",
                f"--cpus-per-task={case.threads}", "--threads-per-core=1", "--exclusive", "--time=00:30:00",
                f"--output={case.name}.log"]
    for text in directives:  # the user's come last, and so win
        name, equals, value = text.partition("=")
        requests.append(shlex.quote(name) + equals + (shlex.quote(value) if equals else ""))
    stem = shlex.quote(str(study.folder.resolve() / case.name))
    return "\n".join(["#!/bin/bash", *(f"#SBATCH {request}" for request in requests), "set -eu",
                      f"cd {shlex.quote(os.getcwd())}",
                      f"export {' '.join(thread_settings(case))}",
                      f"for run in $(seq {repeats}); do",
                      f"    {shlex.join([*srun(case), *options, *case.command])} > {stem}.part",
                      f'    mv {stem}.part {stem}".run$run.json"',
                      "done", ""])


def write_scripts(study: Study, repeats: int, cores_per_node: int, directives: Sequence[str],
                  options: Sequence[str]) -> None:
    scripts = {f"{case.name}.sbatch": batch_script(study, case, repeats, cores_per_node, directives, options)
               for case in study.cases}
    scripts["submit.sh"] = '#!/bin/bash\nset -eu\ncd "$(dirname "$0")"\n' + "".join(f"sbatch {n}\n" for n in scripts)
    study.save()
    for name, text in scripts.items():
        (study.folder / name).write_text(text)
        (study.folder / name).chmod(0o755)
    print(f"Submit with {shlex.quote(str(study.folder / 'submit.sh'))}, and afterwards run: "
          f"semigrid-scaling --collect -o {shlex.quote(str(study.folder))}")
