"""usage: released_program.py PROGRAM

What is held of the command line. Run as a script, it records a release: the outputs that files/ lacks,
and commands.json. Do that for a new release, never to make a test pass.
"""
import json
import re
import shutil
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
JOB = "profile.txt --topology torus:4x3"
FIELD = "ball_8x8x8_float32.raw --block 4x4x4"

WRITING = [
    "generate stencil2d:9x7,shuffle -o matrix.mtx",
    "rcm matrix.mtx -o permutation.txt",
    "vismat matrix.mtx --perm permutation.txt --rows 10 --function abs -o visualization.h5",
    f"remap {JOB} --steps 20000 -o mapping.txt",
    f"reroute {JOB} --top-percent 100 --slack 2 -o routes.txt",
    "permute matrix.mtx --perm permutation.txt -o permuted.petsc",
    "permute matrix.mtx --perm permutation.txt -o permuted.npz",
    "rcm rail.csv --output-ids names.txt",
    "rcm sparse_ids.txt --renumber --output-ids ids.txt",
]

# Between them these reach every key that a report can have, except the `url` of --serve, which the pages' tests use.
# Beside each are the keys whose values follow from the files alone, and so are held too.
REPORTING = {
    "info matrix.mtx": "rows cols entries abs_sum field symmetry bandwidth profile components",
    "rcm matrix.mtx -o p --write-matrix b.mtx --plot p.svg": "edges bandwidth_after profile_after",
    "rcm matrix.mtx --method best --objective profile": "method profile_before",
    "peripheral matrix.mtx": "vertex eccentricity component_size",
    "wavefront matrix.mtx -o p --write-levels levels": "levels widest_level",
    "permute matrix.mtx --perm permutation.txt -o b.mtx": "rows cols",
    "generate path:5 -o b.mtx": "spec rows cols",
    "vismat matrix.mtx --perm permutation.txt -o b.h5": "function",
    "spy matrix.mtx --perm permutation.txt -o b.svg": "entries_drawn",
    "spy visualization.h5 -o b.svg": "rows cols blocks_drawn",
    "spy matrix.mtx -o b.html": "rows cols entries",
    "spy visualization.h5 -o b.html": "rows cols",
    f"routes {JOB} -o r.csv": "pairs bytes hop_bytes max_link_load unused_links",
    f"routes {JOB} --mapping mapping.txt": "hop_bytes max_link_load unused_links",
    f"routes {JOB} --routes routes.txt": "hop_bytes max_link_load unused_links modelled_routes",
    "routes profile.txt --routes routes.txt": "hop_bytes max_link_load",
    f"reroute {JOB} -o r": "hop_bytes_before max_link_load_before",
    f"remap {JOB} --mapping mapping.txt --steps 100 --format cray -o m": "hop_bytes_before",
    f"commview {JOB} --compare profile.txt --compare-mapping mapping.txt --steps 100 -o c.html": "hop_bytes",
    f"insitu {FIELD} --steps 2 --target 1 --size 64x64 --score-maps -o frames": "blocks steps target_seconds",
}


def output_of(program, *arguments, **options):
    return subprocess.run([program, *arguments], stdout=subprocess.PIPE, text=True, check=True, timeout=120,
                          **options).stdout


def flags_of(program, command):
    """Each spelling of each flag, with = if it takes a value; and flag=choice for each choice."""
    flags = set()
    for names, value in re.findall(r"^  (-\S+)( \S)?", output_of(program, command, "--help"), re.M):
        flags.update(name + "=" * bool(value) for name in names.split(","))
    for name, choices in re.findall(rf"'{command} (\S+)'\) offered='(.*)'", output_of(program, "--completion")):
        flags.update(f"{name}={choice}" for choice in choices.split())
    return flags


def keys_of(value, path=""):
    """The path and type of each value in a report, as in `per_step[].percent:float`."""
    if isinstance(value, dict):
        return {key for name, item in value.items() for key in keys_of(item, f"{path}.{name}".lstrip("."))}
    if isinstance(value, list):
        return {f"{path}:list"}.union(*(keys_of(item, f"{path}[]") for item in value))
    return {f"{path}:{type(value).__name__}"}


def lay_out_inputs(folder):
    shutil.copytree(HERE / "files", folder, dirs_exist_ok=True)
    ball = [(k % 8 - 3.3) ** 2 + (k // 8 % 8 - 2.1) ** 4 + (k // 64 - 1.7) ** 2 for k in range(512)]
    (Path(folder) / FIELD.split()[0]).write_bytes(struct.pack("<512f", *ball))


def record(program):
    for line in WRITING:
        if not (HERE / "files" / line.split()[-1]).exists():
            output_of(program, *line.split(), cwd=HERE / "files")
    commands = re.findall(r"^  ([a-z]+)  ", output_of(program, "--help"), re.M)
    reports = {}
    with tempfile.TemporaryDirectory() as folder:
        lay_out_inputs(folder)
        for line, held in REPORTING.items():
            report = json.loads(output_of(program, *line.split(), "--json", cwd=folder))
            reports[line] = {"keys": " ".join(sorted(keys_of(report))),
                             "values": {key: report[key] for key in held.split()}}
    flags = {command: " ".join(sorted(flags_of(program, command))) for command in commands}
    (HERE / "commands.json").write_text(json.dumps({"flags": flags, "reports": reports}, indent=1) + "\n")


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve())
