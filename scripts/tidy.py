#!/usr/bin/env python3
"""usage: scripts/tidy.py BUILD_FOLDER [SOURCE...]

Runs clang-tidy on everything that the build compiles, or on the batches that hold the given sources. Most of its time
goes on headers, so it takes a batch (cmake/Batches.cmake) at once. Some checks see only the main file, so the batch's
sources are joined into one, and the findings are then traced back to them.
"""
import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


@dataclass
class Unit:
    """One run of the compiler."""
    entry: dict[str, str]
    sources: list[Path]

    def join_sources(self, folder: Path) -> None:
        joined = folder / Path(self.entry["file"]).name
        joined.write_bytes(b"".join(source.read_bytes() for source in self.sources))
        self.entry["command"] = self.entry["command"].replace(self.entry["file"], str(joined))
        self.entry["file"] = str(joined)

    def origin(self, line: int) -> str:
        """The source and line that became this line of the joined file."""
        for source in self.sources:
            lines = source.read_bytes().count(b"\n")
            if line <= lines:
                break
            line -= lines
        return f"{source}:{line}"

    def passes(self, database: Path) -> bool:
        file = self.entry["file"]
        command = ["clang-tidy", f"-p={database}", f"--config-file={ROOT}/.clang-tidy", "--quiet",
                   "--extra-arg=-Wno-unknown-warning-option", file]  # the build's flags may be g++'s
        result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        findings = re.sub(r"^\d+ warnings? generated\.\n", "", result.stdout, flags=re.M)
        print(re.sub(rf"{re.escape(file)}:(\d+)", lambda at: self.origin(int(at[1])), findings), end="", flush=True)
        return result.returncode == 0


def units_of(build: Path, folder: Path) -> list[Unit]:
    units = []
    for entry in json.loads((build / "compile_commands.json").read_text()):
        file = Path(entry["file"]).resolve()
        if file.parent == build / "batches":
            units.append(Unit(entry, [Path(path).resolve() for path in re.findall(r'"(.*)"', file.read_text())]))
            units[-1].join_sources(folder)
        elif file.suffix == ".cpp" and build not in file.parents:
            units.append(Unit(entry, [file]))
    return units


def main(build: str, *sources: str) -> int:
    wanted = {Path(source).resolve() for source in sources}
    with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        folder = Path(name)
        units = [unit for unit in units_of(Path(build).resolve(), folder) if not wanted or wanted & set(unit.sources)]
        units.sort(key=lambda unit: -len(unit.sources))  # so that no core is left with a long one at the end
        (folder / "compile_commands.json").write_text(json.dumps([unit.entry for unit in units]))
        passed = list(pool.map(Unit.passes, units, [folder] * len(units)))

        # clang-tidy guesses flags for a source that this build leaves out.
        for source in sorted(wanted.difference(*(unit.sources for unit in units))):
            passed.append(Unit({"file": str(source)}, [source]).passes(Path(build)))
    return 0 if passed and all(passed) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
