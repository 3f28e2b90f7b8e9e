"""What every benchmark shares: finding programs, timing runs, and writing results."""
from __future__ import annotations

import json
import os
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from typing import Any, Callable, Iterable, Optional, Sequence

ROOT = Path(__file__).resolve().parent.parent
PEERS = ROOT / "bench/peers"
sys.path.insert(0, str(ROOT / "apps/scaling"))

from semigrid_scaling.figures import COLOURS, log_axes, new_figure  # noqa: E402
from semigrid_scaling.reports import Record, run_json, table, total  # noqa: E402
from semigrid_scaling.reports import StudyError as BenchError  # noqa: E402

__all__ = ["COLOURS", "ROOT", "Bench", "BenchError", "Record", "log_axes", "mean_of", "new_figure", "run_json",
           "safe_name", "short_name", "table", "total"]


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
        script = ROOT / "scripts/simulate.sh"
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


def safe_name(text: str) -> str:
    return "".join(c if c.isalnum() or c in "-." else "_" for c in text)


def short_name(matrix: str) -> str:
    return Path(matrix).stem if Path(matrix).exists() else matrix


def mean_of(ratios: Iterable[Optional[float]]) -> Optional[float]:
    """The geometric mean, or None if a ratio is missing."""
    values = list(ratios)
    known = [value for value in values if value]
    return geometric_mean(known) if known and len(known) == len(values) else None
