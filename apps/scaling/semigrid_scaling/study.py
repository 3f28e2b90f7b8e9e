"""What a study runs, and where in its folder each run's report goes."""
from __future__ import annotations

import json
import math
import re
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Sequence

from .reports import StudyError

SPEC = re.compile(r"(stencil2d|stencil3d|banded|path|rmat|components):(\d+(?:x\d+)*)(,.*)?")


@dataclass
class Case:
    ranks: int
    threads: int
    command: list[str]

    @property
    def name(self) -> str:
        return f"r{self.ranks}t{self.threads}"


@dataclass
class Study:
    folder: Path
    title: str
    weak: bool
    simulated: bool
    cases: list[Case]

    def reports_of(self, case: Case) -> list[Path]:
        return sorted(self.folder.glob(f"{case.name}.run*.json"))

    def save(self) -> None:
        """Also removes the reports that an earlier study left for the same cases."""
        self.folder.mkdir(parents=True, exist_ok=True)
        plan = {key: value for key, value in asdict(self).items() if key != "folder"}
        (self.folder / "plan.json").write_text(json.dumps(plan, indent=1))
        for case in self.cases:
            for earlier in self.reports_of(case):
                earlier.unlink()

    @staticmethod
    def load(folder: Path) -> Study:
        if not (folder / "plan.json").exists():
            raise StudyError(f"{folder} has no plan.json: give the -o of the study")
        plan = json.loads((folder / "plan.json").read_text())
        cases = [Case(case["ranks"], case["threads"], case.get("command", [])) for case in plan["cases"]]
        return Study(folder, plan.get("title", plan.get("matrix")), plan["weak"], plan.get("simulated", False), cases)


def grown(argument: str, factor: int) -> str:
    """A generator spec with about `factor` times the rows. Any other argument stays as it is."""
    spec = SPEC.fullmatch(argument)
    if spec is None or Path(argument).exists():
        return argument
    kind, size, options = spec.groups("")
    if kind == "rmat":
        return f"rmat:{int(size) + round(math.log2(factor))}{options}"
    stretch = factor ** (1 / {"stencil2d": 2, "stencil3d": 3}.get(kind, 1))
    return f"{kind}:{'x'.join(str(round(int(side) * stretch)) for side in size.split('x'))}{options}"


def plan(folder: Path, command: Sequence[str], ranks: Sequence[int], threads: Sequence[int], weak: bool,
         simulated: bool) -> Study:
    def arguments(count: int, each: int) -> list[str]:
        words = [grown(word, count * each) if weak else word for word in command]
        for name, value in {"{ranks}": count, "{threads}": each, "{cores}": count * each}.items():
            words = [word.replace(name, str(value)) for word in words]
        return words

    if weak and arguments(1, 1) == arguments(4, 1):
        raise StudyError("--weak needs an argument that grows: a generator spec, or one with {cores} or {ranks} in it")
    if simulated and set(threads) != {1}:
        raise StudyError("a simulated rank has one thread")
    title = " ".join([Path(command[0]).name, *(word for word in command[1:] if word != "--json")])
    cases = [Case(r, t, arguments(r, t)) for t in dict.fromkeys(threads) for r in dict.fromkeys(ranks)]
    return Study(folder, title, weak, simulated, cases)
