"""Running a command, and reading the report that it prints."""
from __future__ import annotations

import json
import os
import shlex
import signal
import subprocess
import time
from typing import Any, Iterable, Optional, Sequence

Record = dict[str, Any]

# Open MPI 4 and 5: do not pin a rank's threads to one core, and allow more ranks than cores.
OPEN_MPI_SETTINGS = {
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "PRTE_MCA_hwloc_default_binding_policy": "none",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
}


class StudyError(Exception):
    """A failure that the user can act on."""


def run_json(command: Sequence[str], threads: int = 1, limit: Optional[float] = None) -> Optional[Record]:
    """What the command prints, with its time from outside as seconds.job. None if it passes the limit."""
    environment = {**OPEN_MPI_SETTINGS, **os.environ, "OMP_NUM_THREADS": str(threads)}
    started = time.perf_counter()
    try:
        process = subprocess.Popen(command, env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                   stderr=subprocess.PIPE, errors="replace", start_new_session=limit is not None)
    except OSError as error:
        raise StudyError(f"cannot run {command[0]}: {error.strerror}") from error
    try:
        output, errors = process.communicate(timeout=limit)
    except subprocess.TimeoutExpired:
        os.killpg(process.pid, signal.SIGKILL)
        process.communicate()
        return None
    elapsed = time.perf_counter() - started
    if process.returncode != 0:
        raise StudyError(f"{shlex.join(command)} failed:\n{errors}")
    report = parse_report(output, shlex.join(command))
    report["seconds"]["job"] = elapsed
    return report


def parse_report(text: str, origin: str) -> Record:
    """The program and its launcher may print lines of their own around the JSON object."""
    end = 0
    reports = []
    while (start := ("\n" + text).find("\n{", end)) >= 0:
        try:
            found, end = json.JSONDecoder().raw_decode(text, start)
            reports.append(found)
        except json.JSONDecodeError:
            end = start + 1
    reports = [found for found in reports if "primitives" in found] or reports
    if len(reports) != 1:
        raise StudyError(f"{origin} printed {len(reports)} JSON reports, where one rank must print one: "
                         "that of --json, or of Measurement::json()")
    report: Record = {"seconds": {}, **reports[0]}
    return report


def measured_seconds(report: Record) -> float:
    """Of the phases that the primitives' costs belong to."""
    return float(sum(report["seconds"][phase] for phase in report["measured"]))


def total(report: Record, key: str) -> float:
    return float(sum(primitive[key] for primitive in report["primitives"].values()))


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def cell(value: object) -> str:
        if isinstance(value, float):
            return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"
        return "-" if value is None else str(value).replace("|", "\\|")

    lines = [header, ["---"] * len(header), *rows]
    return f"{title}\n\n" + "".join("| " + " | ".join(map(cell, line)) + " |\n" for line in lines) + "\n"
