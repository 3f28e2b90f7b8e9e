"""vismat against a direct computation, and spy by the pixels that it draws."""
import os
import resource
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from conftest import recorded_files
from PIL import Image

FUNCTIONS = {"density": lambda a: a != 0, "abs": abs, "real": lambda a: abs(a.real), "imag": lambda a: abs(a.imag)}
BLUE, BLACK, VERMILION, WHITE = 0x0072b2, 0x000000, 0xd55e00, 0xffffff
A = np.random.default_rng(1).integers(-9, 10, (20, 20)) * (np.random.default_rng(2).random((20, 20)) < 0.4)
ROW, COLUMN = np.indices(A.shape)


def direct(a, shape, function):
    rows, columns = ((2 * np.arange(n) + 1) * blocks // (2 * n) for n, blocks in zip(a.shape, shape))
    sums = sp.coo_matrix((FUNCTIONS[function](a.data) * 1.0, (rows[a.row], columns[a.col])), shape=shape).toarray()
    return sums / np.outer(np.bincount(rows), np.bincount(columns))


def check_vismat(semigrid, path, ranks, rows, function):
    a = sp.coo_matrix(scipy.io.mmread(str(path)))
    report = semigrid.json("vismat", path, "-o", "B.h5", "--rows", rows, "--function", function, ranks=ranks, threads=2)
    with h5py.File("B.h5") as file:
        b = file["B"]
        rows = min(rows, a.shape[0])
        assert b.shape == (rows, int(rows * a.shape[1] / a.shape[0] + 0.5)) == (report["b_rows"], report["b_cols"])
        assert (b.dtype, b.compression) == (np.float32, "gzip")
        assert dict(b.attrs) == {"rows": a.shape[0], "cols": a.shape[1], "entries": a.nnz,
                                 "function": function.encode(), "layout_version": 1}
        np.testing.assert_allclose(b, direct(a, b.shape, function), rtol=1e-7, atol=1e-38)


@pytest.mark.recorded
@pytest.mark.parametrize("number, path", enumerate(recorded_files("matrices/*.mtx")))
def test_vismat_of_real_matrices(semigrid, number, path):
    check_vismat(semigrid, path, [1, 2, 3, 4, 9][number % 5], 331, "density")
    check_vismat(semigrid, path, [4, 9, 1, 2, 3][number % 5], 173, "abs")


@pytest.mark.parametrize("ranks, function", zip([None, 2, 3, 9], FUNCTIONS))
def test_vismat_of_a_complex_rectangle(semigrid, ranks, function):
    scipy.io.mmwrite("a.mtx", sp.random(503, 811, 0.02, random_state=1) * (2 - 1j), precision=17)
    check_vismat(semigrid, "a.mtx", ranks, 200, function)
    assert "( 200, 322 )" in subprocess.run(["h5dump", "-H", "B.h5"], capture_output=True, text=True).stdout


def test_vismat_under_a_permutation_and_a_file_size(semigrid):
    semigrid.json("rcm", "stencil2d:30,shuffle", "-o", "p", "--write-matrix", "b.mtx")
    semigrid.json("vismat", "stencil2d:30,shuffle", "--perm", "p", "--file-size", "64KiB", "-o", "B.h5", ranks=4)
    with h5py.File("B.h5") as file:
        np.testing.assert_allclose(file["B"], direct(scipy.io.mmread("b.mtx"), (128, 128), "density"), rtol=1e-7)


@pytest.mark.parametrize("ranks", [None, 2, 4, 6, 9])
def test_only_the_chunks_with_entries_are_written_and_read(semigrid, ranks):
    n = 10**6
    places = [(0, 0), (5, 300), (400000, 7), (400000, 900000), (n - 1, n - 1)]
    scipy.io.mmwrite("a.mtx", sp.coo_matrix((np.ones(5), np.transpose(places)), (n, n)))
    semigrid.json("vismat", "a.mtx", "--rows", n, "-o", "B.h5", ranks=ranks)
    assert os.path.getsize("B.h5") < 20000
    with h5py.File("B.h5") as file:
        assert file["B"].id.get_num_chunks() == 5 and all(file["B"][place] == 1 for place in places)
        assert np.array_equal(file["chunks"], np.array(places) // 128 * 128)
    window = ["--rows", "6:400001", "--cols", "301:"]
    assert semigrid.json("spy", "B.h5", "-o", "b.png", *window, ranks=ranks)["blocks_drawn"] == 2


@pytest.mark.parametrize("change", ["no list", "a new chunk", "a wrong list"])
def test_a_list_of_chunks_that_does_not_hold_is_passed_over(semigrid, change):
    blocks = semigrid.json("vismat", "path:1000", "-o", "B.h5")["b_nonzeros"]
    with h5py.File("B.h5", "r+") as file:
        if change == "no list":
            del file["chunks"]
        elif change == "a new chunk":
            file["B"][999, 0] = 1
        else:
            file["chunks"][1] = (0, 256)
    assert semigrid.json("spy", "B.h5", "-o", "b.png")["blocks_drawn"] == blocks + (change == "a new chunk")


def plot_area(path):
    """The pixels inside the first frame, as 0xRRGGBB."""
    pixels = np.asarray(Image.open(path).convert("RGB")).astype(int) @ [65536, 256, 1]
    ink = pixels == 0x222222
    top = np.argmax(np.lib.stride_tricks.sliding_window_view(ink, 90, axis=1).all(axis=2).any(axis=1))
    left = np.argmax(ink[top:top + 90].all(axis=0))
    return pixels[top + 1:top + np.argmin(ink[top:, left]) - 1, left + 1:left + np.argmin(ink[top, left:]) - 1]


def cells(semigrid, *arguments, shape=A.shape, **options):
    scipy.io.mmwrite("a.mtx", sp.coo_matrix(A))
    semigrid.json("spy", "a.mtx", "-o", "a.png", *arguments, **options)
    area = plot_area("a.png")
    side = area.shape[0] // shape[0]
    assert side >= 40 and area.shape == (side * shape[0], side * shape[1])
    assert np.array_equal(area[1::side, 1::side], area[side - 3::side, side - 3::side])  # crisp to the corners
    return area[side // 2::side, side // 2::side]


@pytest.mark.parametrize("arguments, expected", [
    ([], A != 0),
    (["--rows", "3:12", "--cols", "16:"], A[2:12, 15:] != 0),
    (["--inside=-3:5"], (A != 0) & (A >= -3) & (A <= 5)),
    (["--outside", ":4"], A > 4),
    (["--every", "3"], (A != 0) & (ROW % 3 == 0)),
])
def test_spy_draws_the_chosen_entries(semigrid, arguments, expected):
    assert np.array_equal(cells(semigrid, *arguments, shape=expected.shape) != WHITE, expected)


@pytest.mark.parametrize("ranks", [None, 4])
@pytest.mark.parametrize("arguments, category", [
    (["--colour", "triangle"], np.sign(COLUMN - ROW) + 1),
    (["--ranges=-2,4"], np.digitize(A, [-2, 4])),
    (["--groups", "groups"], ROW // 7),
])
def test_colours_stay_with_their_entries(semigrid, arguments, category, ranks):
    p, q = (np.random.default_rng(seed).permutation(20) for seed in (3, 4))
    for name, values in {"p": p + 1, "q": q + 1, "groups": np.arange(20) // 7 * 10}.items():
        np.savetxt(name, values, fmt="%d")
    expected = np.where(A != 0, np.array([BLUE, BLACK, VERMILION])[category], WHITE)
    assert np.array_equal(cells(semigrid, *arguments, "--perm", "p", ranks=ranks), expected[p][:, p])
    assert np.array_equal(cells(semigrid, *arguments, "--row-perm=p", "--col-perm=q", ranks=ranks), expected[p][:, q])


def test_shading_darkens_with_the_value(semigrid):
    shades = {scale: cells(semigrid, "--function", "abs", "--scale", scale) for scale in ("linear", "log")}
    green = {scale: [found[abs(A) == value][0] >> 8 & 255 for value in range(10)] for scale, found in shades.items()}
    assert all(values == sorted(set(values), reverse=True) for values in green.values())
    assert green["log"][2] < green["linear"][2]


def test_marks_grids_and_separators(semigrid):
    semigrid.json("spy", "banded:20,width=0", "-o", "a.png", "--mark", 6, "--grid", 5, "--row-lines", 3)
    area = plot_area("a.png")
    assert np.count_nonzero(area == 0x14144a) == 20 * 6 * 6
    assert np.flatnonzero(area[:, 2] != WHITE).tolist() == [119, 199, 399, 599]
    assert np.flatnonzero(area[2] != WHITE).tolist() == [199, 399, 599]


def test_a_lone_entry_shows_and_a_full_matrix_is_not_blank(semigrid):
    block = "".join(f"{i} {j}\n" for i in range(1, 100) for j in range(1, 100))
    Path("a.mtx").write_text("%%MatrixMarket matrix coordinate pattern general\n"
                             f"{4 * 10**12} {4 * 10**12} 9802\n{block}{3 * 10**12 + 9} {10**12 + 9}\n")
    semigrid.json("vismat", "a.mtx", "--rows", 400, "-o", "B.h5")
    for source in ("a.mtx", "B.h5"):
        semigrid.json("spy", source, "-o", "a.png", "--scale", "linear")
        area = plot_area("a.png")
        assert np.count_nonzero(area != WHITE) == 8 and area[600, 200] & 255 < 100
    semigrid.json("spy", "banded:1500,width=1500", "-o", "a.png")
    assert np.all(plot_area("a.png") == 0x14144a)


def test_a_file_of_blocks_draws_as_its_matrix_on_any_ranks(semigrid):
    window = ["--rows", "1025:3072", "--cols", "1:2048", "--size", 512]
    semigrid.json("vismat", "stencil3d:16,points=27", "--rows", 1024, "-o", "B.h5", ranks=2)
    semigrid.json("spy", "stencil3d:16,points=27", "-o", "a.png", *window)
    semigrid.json("spy", "B.h5", "-o", "b.png", *window, ranks=3)
    assert np.array_equal(plot_area("a.png"), plot_area("b.png")) and np.any(plot_area("b.png") != WHITE)


@pytest.mark.parametrize("matrix", ["path:20", "rmat:13,shuffle"])
def test_a_title_stays_text_in_svg(semigrid, matrix):
    title = '</text><script>alert("é&")</script>'
    semigrid.json("spy", matrix, "-o", "a.svg", "--title", title + "\x01" + os.fsdecode(b"\xff"))
    tags = [(node.tag.split("}")[1], node.text) for node in ElementTree.parse("a.svg").iter()]
    assert ("text", title + "\ufffd\ufffd") in tags and "script" not in dict(tags)
    assert ("image" in dict(tags)) == (matrix != "path:20")


@pytest.mark.parametrize("size", ["200", "50mm"])
def test_a_figure_says_what_ranges_look_at_with_every_digit(semigrid, size):
    low, high = "-0.0012345678901234567", "1234.5678901234567"
    scipy.io.mmwrite("a.mtx", sp.coo_matrix(A * 1j))
    semigrid.json("vismat", "a.mtx", "--function", "abs", "-o", "B.h5")
    for source, measure in (("a.mtx", "magnitude"), ("B.h5", "block mean")):
        semigrid.json("spy", source, f"--ranges={low},{high}", f"--inside={low}:{high}", "--outside", "99:",
                      "--limits", ":1.2345", "--size", size, "-o", "a.svg")
        words = " ".join(node.text for node in ElementTree.parse("a.svg").iter() if node.tag.endswith("text"))
        assert f"{measure}s in [{low}, {high}], {measure}s outside [99, ∞]" in words
        assert f"{low} to below {high} {high} and above by {measure}" in words and "1.2345 " in words


def test_rcm_plots_before_and_after(semigrid):
    report = semigrid.json("rcm", "path:50,shuffle", "--plot", "a.svg", ranks=4)
    text = Path("a.svg").read_text()
    assert f"bandwidth {report['bandwidth_before']}, profile" in text and "bandwidth 1, profile 49" in text
    marks = [(float(node.get("x")), float(node.get("y"))) for node in ElementTree.parse("a.svg").iter()
             if node.get("width") == "11"]
    assert len(marks) == 2 * 148 and len({x - y for x, y in marks[148:]}) == 3


@pytest.mark.parametrize("ranks", [None, 4])
def test_bad_values_files_and_targets(semigrid, ranks):
    Path("nan.mtx").write_text("%%MatrixMarket matrix coordinate real general\n3 3 2\n1 1 1\n3 2 nan\n")
    semigrid.json("vismat", "rmat:12", "-o", "B.h5")
    Path("cut.h5").write_bytes(Path("B.h5").read_bytes()[:9000])
    Path("later.h5").write_bytes(Path("B.h5").read_bytes())
    with h5py.File("later.h5", "r+") as file:
        file["B"].attrs["layout_version"] = 2
    with h5py.File("foreign.h5", "w") as file:
        file["pressure"] = np.ones((3, 3))
    before = sorted(os.listdir())
    for arguments, words in [
        (["vismat", "nan.mtx", "-o", "x.h5"], "nan.mtx: the entry in row 3, column 2"),
        (["spy", "nan.mtx", "--function", "abs", "-o", "x.png"], "row 3, column 2 is NaN"),
        (["spy", "cut.h5", "-o", "x.png"], "cut.h5: the HDF5 file is cut off"),
        (["spy", "foreign.h5", "-o", "x.png"], "no dataset /B"),
        (["spy", "later.h5", "-o", "x.png"], "layout version 2"),
        (["spy", "path:5", "--rows", "9:12", "-o", "x.png"], "none of the matrix's 5 rows"),
        (["vismat", "path:5", "-o", "no/x.h5"], "no/x.h5: cannot write"),
    ]:
        assert words in semigrid.refuses(*arguments, ranks=ranks)
    for arguments in (["spy", "path:5", "-o", "x.jpg"], ["spy", "B.h5", "--every", 2, "-o", "x.png"],
                      ["vismat", "path:5", "--file-size", "4 bits", "-o", "x.h5"]):
        semigrid.refuses(*arguments, status=2)
    assert sorted(os.listdir()) == before


@pytest.mark.parametrize("ranks", [None, 2])
def test_running_out_of_room_keeps_the_earlier_file(semigrid, ranks):
    Path("B.h5").write_text("earlier")
    limit = 9 << 20  # MPI needs room for files of its own
    message = semigrid.refuses("vismat", "rmat:19,shuffle", "--rows", 8000, "-o", "B.h5", ranks=ranks,
                               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    assert "B.h5: cannot write" in message
    assert os.listdir() == ["B.h5"] and Path("B.h5").read_text() == "earlier"
