#!/usr/bin/env python3
"""usage: scripts/tidy.py BUILD_FOLDER [SOURCE...]

Runs clang-tidy on everything that the build compiles, or on the units that hold the given sources. Most of its time
goes on headers, so it joins sources into one file, and traces the findings back to them. A unit is a batch
(cmake/Batches.cmake), or else the sources of one top-level folder that have the same flags.
"""
import json
import os
import re
import shlex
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

    def join_sources(self, folder: Path, name: int) -> None:
        joined = folder / f"joined_{name}.cpp"
        joined.write_bytes(b"".join(source.read_bytes().replace(b"\nint main(", b"\nint main_%d(" % k)
                                    for k, source in enumerate(self.sources)))
        self.entry["command"] = self.entry["command"].replace(self.entry["file"], str(joined))
        self.entry["command"] += f" -iquote {shlex.quote(str(self.sources[0].parent))}"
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
                   "--extra-arg=-Wno-unknown-warning-option",  # the build's flags may be g++'s
                   "--extra-arg=-Wno-return-type", file]  # a renamed main need not return; the build checks the rest
        result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        findings = re.sub(r"^\d+ warnings? generated\.\n", "", result.stdout, flags=re.M)
        print(re.sub(rf"{re.escape(file)}:(\d+)", lambda at: self.origin(int(at[1])), findings), end="", flush=True)
        return result.returncode == 0


def units_of(build: Path, folder: Path) -> list[Unit]:
    units: dict[str, Unit] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        file = Path(entry["file"]).resolve()
        if file.parent == build / "batches":
            units[str(file)] = Unit(entry, [Path(path).resolve() for path in re.findall(r'"(.*)"', file.read_text())])
        elif file.suffix == ".cpp" and build not in file.parents:
            flags = re.sub(r" -[oc] \S+", "", entry["command"])
            units.setdefault(file.relative_to(ROOT).parts[0] + flags, Unit(entry, [])).sources.append(file)
    for number, unit in enumerate(units.values()):
        unit.join_sources(folder, number)
    return list(units.values())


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
