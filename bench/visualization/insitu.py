"""The in situ pipeline: scoring beside a sum, redistribution, keeping to a target, and the error of reduction."""
from __future__ import annotations

import subprocess
from pathlib import Path
from statistics import mean, median
from typing import Any, Callable, Sequence

from harness import COLOURS, Bench, Record, new_figure, run_json, table

METRICS = ["range", "var", "trilin", "itl", "lea", "fpzip", "zfp", "lz", "random"]
Field = tuple[str, list[object]]


def storm(bench: Bench, *sizes: int) -> list[object]:
    path = bench.output / f"storm_{'x'.join(map(str, sizes))}_float32.raw"
    if not path.exists():
        subprocess.run([bench.program("insitu_bench"), "storm", str(path), *map(str, sizes)], check=True)
    return [path, "--iso", 25]


def scoring(bench: Bench) -> tuple[list[Any], str]:
    report = run_json([bench.program("insitu_bench"), "scores"]) or {}
    rows = [[run["metric"], run["block"], report["bytes"] / run["score"] / 1e9, run["ratio"]] for run in report["runs"]]
    return rows, table(f"Scoring {report['bytes'] / 1e6:.0f} MB on one thread",
                       ["metric", "block", "GB/s", "over a vectorized sum"], rows)


def redistribution(bench: Bench, fields: Sequence[Field], ranks: int) -> tuple[list[Any], str]:
    rows: list[list[object]] = []
    for name, arguments in fields:
        unmoved = 0.0
        for strategy in ("none", "shuffle", "round-robin", "balanced"):
            steps = bench.semigrid("insitu", *arguments, "--redistribute", strategy, "--steps", 6,
                                   ranks=ranks)["per_step"][1:]
            seconds = median(step["render_cpu_seconds"] for step in steps)
            unmoved = unmoved or seconds
            rows.append([name, strategy, 1e3 * seconds, unmoved / seconds, steps[0]["bytes_moved"] / 1e6])
    return rows, table(f"Rendering on the slowest of {ranks} ranks",
                       ["field", "strategy", "CPU ms", "cut by", "MB moved"], rows)


def control(bench: Bench) -> tuple[list[Any], str]:
    arguments = [*storm(bench, 256, 256, 96, 30)[:1], "--render", "volume", "--range", "0:40", "--block", "24x24x24"]

    def later_steps(*options: object) -> list[Record]:
        steps: list[Record] = bench.semigrid("insitu", *arguments, *options, ranks=2)["per_step"][4:]
        return steps

    least = median(step["seconds"] for step in later_steps("--reduce", 100))
    most = min(step["seconds"] for step in later_steps("--reduce", 0))
    rows = []
    for share in (0.25, 0.5, 0.75):
        target = least + share * (most - least)
        for controller in ("steady", "paper"):
            steps = later_steps("--target", target, "--controller", controller)
            errors = [100 * (step["seconds"] / target - 1) for step in steps]
            rows.append([1e3 * target, controller, mean(errors), mean(abs(error) for error in errors)])
    title = f"Steps 5 to 30 of a growing storm on 2 ranks, where {1e3 * least:.0f} to {1e3 * most:.0f} ms can be had"
    return rows, table(title, ["target, ms", "controller", "error of the mean, %", "mean error of a step, %"], rows)


def image_error(bench: Bench, fields: Sequence[Field]) -> tuple[list[Any], str]:
    from matplotlib.image import imread

    def frame(arguments: Sequence[object], *options: object) -> Any:
        bench.semigrid("insitu", *arguments, *options, "--size", "450x350", "-o", bench.output / "frames")
        return imread(bench.output / "frames" / "frame_0000.png")[32:382, :450, :3] * 255

    percents = [25, 50, 75, 90, 95, 99]
    figure, axes = new_figure((len(fields) + 2) // 3, min(len(fields), 3))
    rows = []
    for (name, arguments), plot in zip(fields, axes.flat):
        whole = frame(arguments)
        for metric, colour in zip(METRICS, [*COLOURS, "black"]):
            reduced = (frame(arguments, "--metric", metric, "--reduce", p) for p in percents)
            errors = [float(((picture - whole) ** 2).mean() ** 0.5) for picture in reduced]
            plot.plot(percents, errors, ".--" if metric == "random" else ".-", label=metric, color=colour)
            rows.append([name, metric, *errors])
        plot.set(title=name, xlabel="% of blocks reduced", ylabel="RMS error, of 255")
    axes[0][0].legend(fontsize="small")
    bench.save_figure("insitu", figure)
    return rows, table("RMS error of the isosurface's picture, of 255",
                       ["field", "metric", *(f"p = {p}" for p in percents)], rows)


def insitu(bench: Bench, paths: Sequence[Path], parts: Sequence[str], ranks: int) -> None:
    real: list[Field] = [(path.stem, [path, "--block", "8x8x8", "--fill=-9999"]) for path in paths]
    runs: dict[str, Callable[[], tuple[list[Any], str]]] = {
        "scores": lambda: scoring(bench),
        "redistribution": lambda: redistribution(bench, [("storm", storm(bench, 512, 512, 128)), *real], ranks),
        "control": lambda: control(bench),
        "error": lambda: image_error(bench, [("storm", storm(bench, 256, 256, 96)), *real])}
    results = {name: run() for name, run in runs.items() if not parts or name in parts}
    bench.save("insitu", {name: rows for name, (rows, _) in results.items()},
               "".join(text for _, text in results.values()))
