"""What every benchmark shares: finding programs, timing runs, and writing results."""
from __future__ import annotations

import json
import os
import signal
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from typing import Any, Callable, Iterable, Optional, Sequence

Record = dict[str, Any]

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#999999"]

# Open MPI 4 and 5: do not pin a rank's threads to one core, and allow more ranks than cores.
OPEN_MPI_SETTINGS = {
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "PRTE_MCA_hwloc_default_binding_policy": "none",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
}


class BenchError(Exception):
    """A failure that the user can act on."""


@dataclass
class Bench:
    programs: Path
    output: Path
    repeat: int = 1

    def program(self, name: str) -> str:
        path = self.programs / name
        if not path.exists():
            raise BenchError(f"{path} is not built; scripts/bench.sh builds it")
        return str(path.resolve())

    def semigrid(self, *arguments: object, ranks: int = 0, threads: int = 1) -> Record:
        """With no ranks it runs without a launcher."""
        launcher = ["mpirun", "-np", str(ranks)] if ranks else []
        report = run_json([*launcher, self.program("semigrid"), *map(str, arguments), "--json"], threads)
        assert report is not None
        return report

    def simulated(self, *arguments: object, ranks: int) -> Record:
        return self.simulate(ranks, [*map(str, arguments), "--json"])

    def simulate(self, ranks: int, arguments: Sequence[str], program: Optional[str] = None) -> Record:
        script = Path(__file__).resolve().parent.parent / "scripts/simulate.sh"
        report = run_json(["env", f"SEMIGRID_PROGRAM={program or ''}", str(script), str(ranks), *arguments])
        assert report is not None
        return report

    def as_file(self, matrix: str) -> Path:
        """A spec is generated once and kept, since the peers read only files."""
        if Path(matrix).exists():
            return Path(matrix)
        path = self.output / "matrices" / (safe_name(matrix) + ".mtx")
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            self.semigrid("generate", matrix, "-o", path, threads=os.cpu_count() or 1)
        return path

    def fastest(self, runs: dict[str, Callable[[], Optional[Record]]]) -> dict[str, Optional[Record]]:
        """Takes turns, so that noise falls on all alike, and keeps each one's least time for each phase."""
        best: dict[str, Optional[Record]] = {}
        for turn in range(self.repeat):
            for name, run in runs.items():
                earlier = best.get(name)
                if turn > 0 and (earlier is None or earlier["seconds"]["job"] > 20):
                    continue
                report = best[name] = run() or earlier
                if report and earlier:
                    report["seconds"] = {key: min(value, earlier["seconds"][key])
                                         for key, value in report["seconds"].items()}
        return best

    def save(self, name: str, data: object, text: str) -> None:
        (self.output / f"{name}.json").write_text(json.dumps(data, indent=1) + "\n")
        (self.output / f"{name}.md").write_text(text)
        print(text)

    def save_figure(self, name: str, figure: Any) -> None:
        figure.savefig(self.output / f"{name}.png", dpi=110)


def run_json(command: Sequence[str], threads: int = 1, limit: Optional[float] = None) -> Optional[Record]:
    """What the command prints, with its time from outside as seconds.job. None if it passes the limit."""
    environment = {**OPEN_MPI_SETTINGS, **os.environ, "OMP_NUM_THREADS": str(threads)}
    started = time.perf_counter()
    try:
        process = subprocess.Popen(command, env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                   stderr=subprocess.PIPE, text=True, start_new_session=limit is not None)
    except OSError as error:
        raise BenchError(f"cannot run {command[0]}: {error.strerror}") from error
    try:
        output, errors = process.communicate(timeout=limit)
    except subprocess.TimeoutExpired:
        os.killpg(process.pid, signal.SIGKILL)
        process.communicate()
        return None
    elapsed = time.perf_counter() - started
    if process.returncode != 0:
        raise BenchError(f"{' '.join(command)} failed:\n{errors}")
    report = parse_report(output)
    report.setdefault("seconds", {})["job"] = elapsed
    return report


def parse_report(text: str) -> Record:
    """A launcher may print lines of its own around the JSON object."""
    start = ("\n" + text).find("\n{")
    report: Record = json.JSONDecoder().raw_decode(text, max(start, 0))[0]
    return report


def safe_name(text: str) -> str:
    return "".join(c if c.isalnum() or c in "-." else "_" for c in text)


def short_name(matrix: str) -> str:
    return Path(matrix).stem if Path(matrix).exists() else matrix


def total(report: Record, key: str) -> float:
    return float(sum(primitive[key] for primitive in report["primitives"].values()))


def mean_of(ratios: Iterable[Optional[float]]) -> Optional[float]:
    """The geometric mean, or None if a ratio is missing."""
    values = list(ratios)
    known = [value for value in values if value]
    return geometric_mean(known) if known and len(known) == len(values) else None


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def cell(value: object) -> str:
        if isinstance(value, float):
            return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"
        return "-" if value is None else str(value).replace("|", "\\|")

    lines = [header, ["---"] * len(header), *rows]
    return f"{title}\n\n" + "".join("| " + " | ".join(map(cell, line)) + " |\n" for line in lines) + "\n"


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
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_major_formatter(FormatStrFormatter("%g"))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_minor_formatter(NullFormatter())
