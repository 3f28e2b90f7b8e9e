"""The table and the four plots of a scaling run."""
from __future__ import annotations

from typing import Any, Sequence

from harness import COLOURS, Bench, Record, log_axes, new_figure, short_name, table, total


def cores(report: Record) -> int:
    return int(report["ranks"] * report["threads"])


def speed_up(report: Record, first: Record) -> float:
    """By entries ordered a second, so that it also serves a matrix that grows."""
    def rate(run: Record) -> float:
        return float((2 * run["edges"] + run["rows"]) / run["seconds"]["order"])

    return rate(report) / rate(first)


def stack(axes: Any, reports: Sequence[Record], title: str, parts: dict[str, list[float]]) -> None:
    labels = [f"{report['ranks']}x{report['threads']}" for report in reports]
    bottom = [0.0] * len(reports)
    for colour, (name, values) in zip(COLOURS, parts.items()):
        axes.bar(labels, values, bottom=bottom, label=name, color=colour)
        bottom = [low + value for low, value in zip(bottom, values)]
    axes.set(title=title, xlabel="ranks x threads", ylabel="seconds, slowest rank of each")
    axes.legend(fontsize=8)


def plot(bench: Bench, title: str, reports: Sequence[Record]) -> None:
    figure, ((time, gain), (by_primitive, by_kind)) = new_figure(2, 2, 5.5, 4)
    figure.suptitle(title)
    for colour, threads in zip(COLOURS, sorted({report["threads"] for report in reports})):
        line = [report for report in reports if report["threads"] == threads]
        style = {"marker": "o", "color": colour, "label": f"threads a rank: {threads}"}
        time.plot([cores(r) for r in line], [r["seconds"]["order"] for r in line], **style)
        gain.plot([cores(r) for r in line], [speed_up(r, reports[0]) for r in line], **style)
    ticks = sorted({cores(report) for report in reports})
    gain.plot(ticks, [count / ticks[0] for count in ticks], ":", color="black", label="ideal")
    log_axes(time, ticks, "cores", "ordering seconds")
    log_axes(gain, ticks, "cores", "speed-up")
    time.legend()
    gain.legend()

    def seconds(name: str, *kinds: str) -> list[float]:
        return [sum(report["primitives"][name][f"{kind}_seconds"] for kind in kinds) for report in reports]

    stack(by_primitive, reports, "By primitive",
          {name.upper(): seconds(name, "compute", "communication") for name in reports[0]["primitives"]})
    stack(by_kind, reports, "Compute against communication",
          {f"{name.upper()} {kind}": seconds(name, kind) for name in ("spmspv", "sortperm")
           for kind in ("compute", "communication")})
    bench.save_figure("scaling", figure)


def report_scaling(bench: Bench, matrix: str, weak: bool, reports: list[Record]) -> None:
    reports.sort(key=lambda report: (cores(report), report["ranks"]))
    title = f"{'Weak' if weak else 'Strong'} scaling of {short_name(matrix)}"
    rows = [[r["ranks"], r["threads"], r["rows"], r["seconds"]["order"], speed_up(r, reports[0]),
             total(r, "compute_seconds"), total(r, "communication_seconds"), int(total(r, "collectives")),
             r["max_rank_memory_bytes"] / 1e6, r.get("entries_shipped")] for r in reports]
    header = ["ranks", "threads", "rows", "seconds", "speed-up", "compute", "communication", "collectives", "MB a rank",
              "entries shipped"]
    bench.save("scaling", reports, table(title, header, rows))
    plot(bench, title, reports)
