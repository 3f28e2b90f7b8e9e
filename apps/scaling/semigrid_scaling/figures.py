"""A study's plots, as in Azad et al.: time, speed-up, efficiency, and where the time goes."""
from __future__ import annotations

from pathlib import Path
from typing import Any, Sequence

from .reports import Record

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#999999"]


def new_figure(rows: int, columns: int, width: float = 4.5, height: float = 3.6) -> tuple[Any, Any]:
    from matplotlib import rcParams
    from matplotlib.figure import Figure

    rcParams["text.parse_math"] = False  # a $ in a file's name stays text
    figure = Figure(figsize=(width * columns, height * rows), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False)


def log_axes(axes: Any, ticks: Sequence[int], xlabel: str, ylabel: str) -> None:
    """Plain numbers on both axes."""
    from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

    axes.set(xscale="log", yscale="log", xlabel=xlabel, ylabel=ylabel)
    axes.set_xticks(ticks, [str(tick) for tick in ticks])
    low, high = axes.get_ylim()
    axes.set_ylim(min(low, high / 3), high)  # so that there is a tick
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_major_formatter(FormatStrFormatter("%g"))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_minor_formatter(NullFormatter())


def draw_breakdown(axes: Any, rows: Sequence[Record], primitives: Sequence[str]) -> None:
    """A primitive's communication is hatched, above its computing."""
    labels = [f"{row['ranks']}x{row['threads']}" for row in rows]
    top = [0.0] * len(rows)
    for colour, name in zip(COLOURS, primitives):
        for kind, style in (("compute", {"label": name.upper()}), ("communication", {"hatch": "////"})):
            seconds = [row[f"{name}_{kind}_seconds"] for row in rows]
            if max(seconds) > 0:
                axes.bar(labels, seconds, bottom=top, color=colour, edgecolor="white", linewidth=0, **style)
                top = [low + part for low, part in zip(top, seconds)]
    axes.plot(labels, [row["seconds"] for row in rows], "_", color="black", markersize=22, label="the whole")
    axes.set(title="By primitive; communication is hatched", xlabel="ranks x threads",
             ylabel="seconds, slowest rank of each")
    axes.legend(fontsize=8)


def draw(title: str, rows: Sequence[Record], primitives: Sequence[str], path: Path) -> None:
    figure, ((time, gain), (efficiency, breakdown)) = new_figure(2, 2, 4.6, 3.3)
    figure.suptitle(title, wrap=True)
    ticks = sorted({row["cores"] for row in rows})
    gain.plot(ticks, [count / ticks[0] for count in ticks], ":", color="black", label="ideal")
    for number, threads in enumerate(sorted({row["threads"] for row in rows})):
        line = [row for row in rows if row["threads"] == threads]
        for axes, key in ((time, "seconds"), (gain, "speed_up"), (efficiency, "efficiency")):
            axes.plot([row["cores"] for row in line], [row[key] for row in line], marker="o",
                      color=COLOURS[number % len(COLOURS)], label=f"threads a rank: {threads}")
    for axes, name in ((time, "seconds"), (gain, "speed-up"), (efficiency, "efficiency")):
        log_axes(axes, ticks, "cores", name)
    efficiency.set(yscale="linear", ylim=(0, 1.05 * max(row["efficiency"] for row in rows)))
    gain.legend()
    draw_breakdown(breakdown, rows, primitives)
    figure.savefig(path, dpi=100)
