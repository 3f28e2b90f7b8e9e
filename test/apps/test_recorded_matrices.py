"""Real and awkward files against their recorded figures, SciPy and the reference ordering."""
import subprocess
import sys
from pathlib import Path

import pytest
import scipy.io
import scipy.sparse as sp
from conftest import DATA, case_name, recorded_files, recorded_table

FIGURES = {row["matrix"]: row for row in recorded_table("matrices/expected.tsv")}
SQUARE = [path for path in recorded_files("matrices/*.mtx") if len(set(scipy.io.mminfo(str(path))[:2])) == 1]


@pytest.mark.parametrize("path", SQUARE, ids=case_name)
def test_rcm_is_the_reference_on_any_grid(semigrid, path):
    reference = subprocess.run([sys.executable, DATA.parent / "tools/reference_rcm.py", path], capture_output=True,
                               text=True, check=True).stdout
    grids = [(2, 1), (3, 2), (4, 2), (4, 1), (6, 1), (9, 1)]
    turn = SQUARE.index(path)
    for ranks, threads in [(None, 1 + turn % 2), grids[turn // 2 % len(grids)]]:
        report = semigrid.json("rcm", path, "-o", "p", ranks=ranks, threads=threads)
        assert Path("p").read_text() == reference, (ranks, threads)
        if figures := FIGURES.get(path.stem):
            found = [report[f"{name}_{when}"] for when in ("before", "after") for name in ("bandwidth", "profile")]
            assert found == [int(figures[f"{when}_{name}"]) for when in ("input", "reference")
                             for name in ("bw", "profile")]


@pytest.mark.parametrize("ranks", [None, 4])
@pytest.mark.parametrize("row", recorded_table("awkward/expected.tsv"), ids=case_name)
def test_awkward_files(semigrid, row, ranks):
    path = DATA / "awkward" / row["file"]
    if row["outcome"] == "refuse":
        message = semigrid.refuses("info", path, ranks=ranks)
        assert str(path) in message and row["message_contains"] in message.replace(str(path), "")
        return
    report = semigrid.json("info", path, ranks=ranks)
    keys = ("rows", "cols", "entries", "abs_sum")
    assert [report[key] for key in keys] == [float(row[key]) for key in keys]
    if row["outcome"] == "warn":
        warning = semigrid.run("info", path, ranks=ranks).stderr.replace(str(path), "")
        assert warning.count("warning") == 1 and row["message_contains"] in warning


@pytest.mark.parametrize("ranks", [None, 4])
@pytest.mark.parametrize("path", recorded_files("matrix-market-forms/*.mtx"), ids=case_name)
def test_every_form_reads_and_writes_as_scipy_reads_it(semigrid, path, ranks):
    lines = [text.strip() for text in path.read_text().splitlines() if text.strip()]
    Path("tidy.mtx").write_text("%%" + "\n".join([lines[0].lstrip("%")] + lines[1:]).lower().replace(
        "matrixmarket", "MatrixMarket") + "\n")
    expected = sp.csr_matrix(scipy.io.mmread("tidy.mtx"))
    Path("p").write_text("".join(f"{k + 1}\n" for k in range(expected.shape[0])))
    semigrid.json("permute", path, "--row-perm", "p", "-o", "b.mtx", ranks=ranks)
    assert (sp.csr_matrix(scipy.io.mmread("b.mtx")) != expected).nnz == 0
    assert semigrid.json("info", path)["entries"] == expected.nnz
