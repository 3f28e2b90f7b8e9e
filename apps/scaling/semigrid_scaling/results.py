"""A study's numbers, from the fastest run of each case."""
from __future__ import annotations

import csv
import json
from importlib.util import find_spec

from .figures import draw
from .reports import Record, StudyError, measured_seconds, parse_report, table, total
from .study import Case, Study

KINDS = ("compute_seconds", "communication_seconds")


def require_fit(report: Record, case: Case, origin: str) -> None:
    if not {"ranks", "primitives", "measured"} <= report.keys():
        raise StudyError(f"{origin}: the report has no costs of primitives")
    if report["ranks"] != case.ranks:
        raise StudyError(f"{origin}: {case.ranks} ranks were started, and the report is of {report['ranks']}; "
                         "the launcher may belong to another MPI than the program")


def fastest_reports(study: Study) -> list[Record]:
    reports = []
    for case in study.cases:
        runs = []
        for path in study.reports_of(case):
            # Before a report named its measured phases, a study could only be of an ordering.
            run = parse_report(path.read_text(errors="replace"), str(path))
            runs.append(run if case.command else {"measured": ["order"], **run})
            require_fit(runs[-1], case, str(path))
        if runs:
            times = sorted(map(measured_seconds, runs))
            fastest = min(runs, key=measured_seconds)
            reports.append({**fastest, "threads": case.threads, "seconds_of_runs": times})
        else:
            print(f"No result yet for {case.ranks} ranks x {case.threads} threads; see {case.name}.log")
    if not reports:
        raise StudyError("no job has finished")
    return sorted(reports, key=lambda report: (report["ranks"] * report["threads"], report["ranks"]))


def figures_of(report: Record, first: Record, weak: bool) -> Record:
    """Speed-up and efficiency are over the first case. A growing problem counts by its graph, or else by the cores."""
    def size(run: Record) -> float:
        if not weak:
            return 1
        return float(2 * run["edges"] + run["rows"] if "edges" in run else run["ranks"] * run["threads"])

    cores = report["ranks"] * report["threads"]
    seconds = measured_seconds(report)
    speed_up = size(report) / size(first) * measured_seconds(first) / seconds
    return {"ranks": report["ranks"], "threads": report["threads"], "cores": cores, "seconds": seconds,
            "slowest_run_seconds": report["seconds_of_runs"][-1], "runs": len(report["seconds_of_runs"]),
            "speed_up": speed_up, "efficiency": speed_up * first["ranks"] * first["threads"] / cores,
            **{kind: total(report, kind) for kind in KINDS}, "collectives": int(total(report, "collectives")),
            "max_rank_memory_bytes": report.get("max_rank_memory_bytes"),
            "entries_shipped": report.get("entries_shipped"),
            **{f"{name}_{kind}": cost[kind] for name, cost in report["primitives"].items() for kind in KINDS}}


def collect(study: Study) -> None:
    reports = fastest_reports(study)
    rows = [figures_of(report, reports[0], study.weak) for report in reports]
    (study.folder / "scaling.json").write_text(json.dumps(reports, indent=1) + "\n")
    with open(study.folder / "scaling.csv", "w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)

    title = f"{'Weak' if study.weak else 'Strong'} scaling{', simulated,' * study.simulated} of {study.title}"
    shown = {"ranks": "ranks", "threads": "threads", "seconds": "seconds", "speed_up": "speed-up",
             "efficiency": "efficiency", "compute_seconds": "compute", "communication_seconds": "communication",
             "collectives": "collectives", "entries_shipped": "entries shipped"}
    keys = [key for key in shown if rows[0][key] is not None]
    text = table(title, [shown[key] for key in keys], [[row[key] for key in keys] for row in rows])
    (study.folder / "scaling.md").write_text(text)
    print(text, end="")
    if find_spec("matplotlib") is None:
        print(f"The numbers are in {study.folder / 'scaling.csv'}. For the plot, install matplotlib and run --collect")
    else:
        draw(title, rows, list(reports[0]["primitives"]), study.folder / "scaling.png")
        print(f"Wrote scaling.csv, scaling.json, scaling.md and scaling.png in {study.folder}")
