"""A sample of each kind of file that people have. Each folder's expected.tsv says what must become of them."""
import csv
import json
import shlex
import shutil
from pathlib import Path

import pytest

HERE = Path(__file__).parent
CASES = [(table.parent, row) for table in sorted(HERE.glob("*/expected.tsv"))
         for row in csv.DictReader(table.read_text().splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE, restval="")]


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("ranks", [None, 4])
@pytest.mark.parametrize("folder, case", CASES, ids=[f"{folder.name}: {row['arguments']}" for folder, row in CASES])
def test_case(semigrid, tmp_path, monkeypatch, folder, case, ranks):
    copy = shutil.copytree(folder, tmp_path / "inputs")
    arguments = [word.replace("OUT", "../out") for word in shlex.split(case["arguments"])]
    while "=" in arguments[0]:
        monkeypatch.setenv(*arguments.pop(0).split("=", 1))
    result = semigrid.run(*arguments, "--json", ranks=ranks, cwd=copy)
    refused = case["outcome"] == "refuse" or (case["outcome"] == "either" and result.returncode != 0)
    assert result.returncode == refused, result.stderr
    assert contents(copy) == contents(folder)
    if not refused:
        expected, report = json.loads(case["json"] or "{}"), json.loads(result.stdout)
        assert {key: report[key] for key in expected} == pytest.approx(expected)
    if refused or case["outcome"] == "warn":
        said = result.stderr
        for name in filter(lambda word: "." in word, arguments):  # a file's name must not supply the expected word
            said = said.replace(name, "")
        assert case["says"] in said.lower() and ("error: " if refused else "warning: ") in said
