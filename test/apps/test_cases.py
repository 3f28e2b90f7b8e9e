"""A sample of each kind of file that public repositories have. cases/expected.tsv says what must become of it."""
import csv
import json
import shlex
from pathlib import Path

import pytest

FOLDER = Path(__file__).with_name("cases")
CASES = list(csv.DictReader((FOLDER / "expected.tsv").read_text().splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE))


@pytest.mark.parametrize("ranks", [None, 4])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["arguments"])
def test_case(semigrid, case, ranks):
    command, name, *options = shlex.split(case["arguments"])
    result = semigrid.run(command, FOLDER / name, *options, "--json", ranks=ranks)
    said = result.stderr.replace(str(FOLDER / name), "").lower()
    assert case["says"] in said
    assert result.returncode == (1 if case["outcome"] == "refuse" else 0), result.stderr
    if case["outcome"] != "refuse":
        report = json.loads(result.stdout)
        assert all(report[key] == value for key, value in json.loads(case["json"] or "{}").items())
    if case["outcome"] == "warn":
        assert "warning" in said
