"""`semigrid insitu` beside NumPy."""
import csv
import ctypes
import ctypes.util
import os
import subprocess
import xml.etree.ElementTree as ElementTree
import zlib
from pathlib import Path

import h5py
import numpy as np
import pytest
from PIL import Image
from scipy.stats import spearmanr

from conftest import case_name, recorded_files


def sample_field(shape=(13, 19, 22), dtype=np.float32):
    """Far from zero, with a constant block, a missing block, and scattered NaN."""
    random = np.random.default_rng(1)
    field = 1000 + random.normal(size=shape) * np.linspace(0.1, 3, shape[-1])
    field[:, :8, :8] = 1001.5
    field[:, 8:16, :8] = np.nan
    field[:, 8:][random.random(field[:, 8:].shape) < 0.05] = np.nan
    return field.astype(dtype)


def blocks_of(field, size=(8, 8, 6)):
    return [field[z:z + size[2], y:y + size[1], x:x + size[0]] for z in range(0, field.shape[0], size[2])
            for y in range(0, field.shape[1], size[1]) for x in range(0, field.shape[2], size[0])]


def entropy(symbols):
    shares = np.unique(symbols, return_counts=True)[1] / len(symbols)
    return -(shares * np.log2(shares)).sum()


def direct_score(metric, block, low, high, full_bytes=None):
    stored = block[np.isfinite(block)]
    valid = stored.astype(float)
    if not len(valid):
        return 0
    if metric == "trilin":
        guess = np.nan_to_num(block.astype(float)[np.ix_(*[[0, -1]] * 3)], nan=valid.mean())
        for axis, size in enumerate(block.shape):
            share = np.linspace(0, 1, size).reshape([-1 if k == axis else 1 for k in range(3)])
            guess = guess.take([0], axis) * (1 - share) + guess.take([1], axis) * share
        return np.nanmean((block - guess) ** 2)
    return {"range": lambda: np.ptp(valid), "var": valid.var,
            "itl": lambda: entropy(np.clip((valid - low) * (256 / (high - low)), 0, 255).astype(int)),
            "lea": lambda: sum(map(entropy, stored.view(np.uint8).reshape(len(stored), -1).T)),
            "lz": lambda: len(zlib.compress(np.nan_to_num(block, nan=valid.mean()).tobytes(), 1)) / full_bytes,
            }[metric]()


def scores(semigrid, *arguments, **options):
    semigrid.json("insitu", *arguments, "--render", "none", "--scores", "scores.csv", **options)
    rows = list(csv.reader(open("scores.csv")))
    assert rows[0] == ["block", "score"] and [int(row[0]) for row in rows[1:]] == list(range(len(rows) - 1))
    return [float(row[1]) for row in rows[1:]]


@pytest.mark.parametrize("metric", ["range", "var", "trilin", "itl", "lea", "lz"])
@pytest.mark.parametrize("shape, dtype, fill", [((13, 19, 22), "float32", -9999), ((13, 19, 22), "float64", None),
                                                ((1, 19, 41), "float32", None)])
def test_scores(semigrid, metric, shape, dtype, fill):
    field = sample_field(shape, dtype)
    (np.nan_to_num(field, nan=fill) if fill else field).tofile("f.raw")
    found = scores(semigrid, "f.raw", "--dims", "x".join(map(str, shape[::-1])), "--dtype", dtype, "--block", "8x8x6",
                   "--metric", metric, *[f"--fill={fill}"] * bool(fill))
    ends = float(np.nanmin(field)), float(np.nanmax(field))
    expected = [direct_score(metric, block, *ends, field[:6, :8, :8].nbytes) for block in blocks_of(field)]
    assert found == pytest.approx(expected, rel=0.05 if metric == "lz" else 1e-9, abs=1e-12)


def fpzip_bytes(block, _):
    library = ctypes.CDLL(ctypes.util.find_library("fpzip"))
    library.fpzip_write_to_buffer.restype = ctypes.POINTER(ctypes.c_int * 6)
    space = ctypes.create_string_buffer(1 << 16)
    stream = library.fpzip_write_to_buffer(space, ctypes.c_size_t(len(space)))
    stream.contents[:] = [0, 0, *block.shape[::-1], 1]
    return library.fpzip_write(stream, block.tobytes())


def zfp_bytes(block, tolerance):
    library = ctypes.CDLL(ctypes.util.find_library("zfp"))

    def make(name, *arguments):
        function = getattr(library, name)
        function.restype = ctypes.c_void_p
        return ctypes.c_void_p(function(*arguments))

    space, values = ctypes.create_string_buffer(1 << 16), block.tobytes()
    stream = make("zfp_stream_open", make("stream_open", space, ctypes.c_size_t(len(space))))
    library.zfp_stream_set_accuracy(stream, ctypes.c_double(tolerance))
    return library.zfp_compress(stream, make("zfp_field_3d", values, 3, *map(ctypes.c_size_t, block.shape[::-1])))


@pytest.mark.parametrize("metric, size", [("fpzip", fpzip_bytes), ("zfp", zfp_bytes)])
def test_compressors(semigrid, metric, size):
    field = np.nan_to_num(sample_field((14, 19, 22)), nan=999)
    field.tofile("f_22x19x14_float32.raw")
    expected = [size(block, float(np.ptp(field)) / 4096) / (8 * 8 * 6 * 4) for block in blocks_of(field)]
    assert scores(semigrid, "f_22x19x14_float32.raw", "--block", "8x8x6", "--metric", metric) == expected


def test_results_do_not_depend_on_the_ranks(semigrid):
    sample_field().tofile("f_22x19x13_float32.raw")
    results = set()
    for ranks in (None, 2, 4, 9):
        semigrid.json("insitu", "f_22x19x13_float32.raw", "--block", "11x10x8", "--metric", "trilin", "--reduce", 25,
                      "--size",
                      "120x100", "--scores", "s.csv", "--score-maps", "-o", "out", ranks=ranks)
        results.add(tuple(Path(name).read_bytes() for name in ("s.csv", "out/frame_0000.png", "out/scores.png")))
    assert len(results) == 1


def test_rank_correlations(semigrid):
    field = sample_field()
    field.tofile("f_22x19x13_float32.raw")
    report = semigrid.json("insitu", "f_22x19x13_float32.raw", "--block", "8x8x6", "--score-maps")
    ranges, variances = ([direct_score(name, block, 0, 1) for block in blocks_of(field)] for name in ("range", "var"))
    assert report["correlations"]["range"]["var"] == pytest.approx(spearmanr(ranges, variances)[0])


def test_a_slice_is_the_right_way_up_and_missing_values_are_grey(semigrid):
    field = np.zeros((40, 40), np.float32)
    field[20:, 20:] = 1
    field[:20, 20:] = np.nan
    field.tofile("f_40x40_float32.raw")
    semigrid.json("insitu", "f_40x40_float32.raw", "--size", "200x200", "--block", "7x7", "-o", "out")
    image = Image.open("out/frame_0000.png").convert("RGB")
    colours = [image.getpixel((x, 32 + y)) for x, y in ((150, 50), (50, 50), (150, 150))]
    assert colours == [(0xfb, 0xe9, 0xa0), (0x1d, 0x1f, 0x5e), (0xd9, 0xd9, 0xd9)]


def test_every_way_to_store_a_series_gives_the_same_frames(semigrid):
    series = np.random.default_rng(2).integers(0, 200, (3, 9, 10, 11))
    series[:, 2, 3, 4] = -1
    real = np.where(series < 0, np.nan, series / 2 + 7).astype(np.float32)
    real.tofile("a.raw")
    real.astype(">f8").tofile("a.bin")
    for step in range(3):
        with h5py.File(f"a{step}.h5", "w", userblock_size=512) as file:
            file["group/a"] = np.nan_to_num(real[step], nan=1e20)
            file["group/a"].attrs["missing_value"] = 1e20
    with h5py.File("packed.nc", "w") as file:
        file.create_dataset("a", data=series.astype(np.int16), compression="gzip")
        file["a"].attrs.update({"_FillValue": -1, "scale_factor": 0.5, "add_offset": 7.0})
    frames = set()
    for k, arguments in enumerate([["a.raw", "--dims", "11x10x9x3", "--dtype", "float32"], ["a0.h5", "a1.h5", "a2.h5"],
                                   ["packed.nc"],
                                   ["a.bin", "--dims", "11x10x9x3", "--dtype", "float64", "--big-endian"]]):
        report = semigrid.json("insitu", *arguments, "--block", "4x4x4", "--size", "99x99", "-o", k,
                               ranks=[4, 2][k % 2])
        assert (report["blocks"], report["steps"]) == (27, 3)
        assert [row["step"] for row in csv.DictReader(open(f"{k}/steps.csv"))] == ["0", "1", "2"]
        frames.add(tuple(Path(f"{k}/frame_000{step}.png").read_bytes() for step in range(3)))
    assert len(frames) == 1 and len(set(frames.pop())) == 3


def test_a_time_axis_is_told_by_its_name_or_growth(semigrid):
    with h5py.File("f.h5", "w") as file:
        file["Time"] = np.arange(3)
        file["Time"].make_scale()
        file["plain"] = file["named"] = np.ones((3, 4, 5))
        file["named"].dims[0].attach_scale(file["Time"])
        file.create_dataset("growing", data=np.ones((3, 4, 5)), maxshape=(None, 4, 5))
    for steps, arguments in ((1, ["plain"]), (3, ["named"]), (3, ["growing"]), (3, ["plain", "--time-axis", "first"]),
                             (1, ["named", "--time-axis", "none"])):
        assert semigrid.json("insitu", "f.h5", "--dataset", *arguments)["steps"] == steps
    errors = semigrid.run("insitu", "f.h5", "--dataset", "nome", ranks=2).stderr
    assert "no field is named 'nome'" in errors and errors.count("'growing'  3 x 4 x 5") == 1


@pytest.mark.parametrize("arguments, status, words", [
    ("f_float32.raw --dims 4x5x7", 1, "take 560 bytes, but the file has 480"), ("f_float32.raw", 1, "needs --dims"),
    ("f_float32.raw --dims 4x5x3", 1, "XxYxZxSTEPS"), ("f_float32.raw --dims 4x5x0", 2, "--dims"),
    ("none.raw", 1, "cannot open"),
    ("f_float32.raw --dims 99999999999x99999999999x9", 1, "but the file has 480"), (". --dims 2x2", 1, "regular file"),
    ("f_float32.raw --dims 4x30 --render volume", 1, "needs a 3D field"),
    ("f_float32.raw --dims 4x5x6 --slice z=6", 1, "from 0 to 5"),
    ("f_float32.raw --dims 4x5x6 --reduce 5 --target 1", 2, "either"), ("f_float32.raw --dataset a", 1, "no HDF5"),
    ("f_float32.raw --dims 4x5x6 -o f_float32.raw", 1, "cannot make this folder"),
    ("f_float32.raw --dims 4x5x6 --scores f_float32.raw", 1, "replace"),
    ("cut.h5", 1, "cannot be read"), ("huge.h5 --block 400x400x400", 1, "memory"), ("huge.h5", 1, "2^31 blocks")])
def test_refusals(semigrid, arguments, status, words):
    np.zeros(120, np.float32).tofile("f_float32.raw")
    with h5py.File("huge.h5", "w") as file:
        file.create_dataset("a", (10 ** 5,) * 3, "f4", chunks=(8, 8, 8))
    Path("cut.h5").write_bytes(Path("huge.h5").read_bytes()[:700])
    assert words in semigrid.refuses("insitu", *arguments.split(), status=status)


def test_a_target_out_of_reach_is_told(semigrid):
    sample_field().tofile("f_22x19x13_float32.raw")
    result = semigrid.run("insitu", "f_22x19x13_float32.raw", "--target", 1e-9, "--steps", 3, "-o", "out")
    assert "2 of 3 steps missed the target" in result.stderr
    assert [row["percent"] for row in csv.DictReader(open("out/steps.csv"))] == ["0", "100", "100"]
    assert Image.open("out/time.png").size == (800, 540)


@pytest.mark.parametrize("shape", [(13, 19, 22), (1, 19, 22)])
def test_vtk_cells_fill_the_domain_and_carry_its_values(semigrid, shape):
    field = sample_field(shape)
    field.tofile("f_float32.raw")
    semigrid.json("insitu", "f_float32.raw", "--dims", "x".join(map(str, shape[::-1])), "--block", "8x6x6", "--reduce",
                  50,
                  "--vtk", "-o", "out", ranks=4)
    head, data = Path("out/blocks_0000.vtu").read_bytes().split(b'<AppendedData encoding="raw">\n_')
    measure, reduced = 0, set()
    for piece in ElementTree.fromstring(head + b"</VTKFile>").iter("Piece"):
        arrays = {}
        for tag in piece.iter("DataArray"):
            start = int(tag.get("offset")) + 8
            size = int.from_bytes(data[start - 8:start], "little")
            arrays[tag.get("Name")] = np.frombuffer(data[start:start + size], tag.get("type").lower())
        points = arrays["points"].reshape(int(piece.get("NumberOfPoints")), 3).astype(int)
        np.testing.assert_array_equal(arrays["value"], field[tuple(points.T[::-1])])
        cells = points[arrays["connectivity"].reshape(int(piece.get("NumberOfCells")), -1)]
        measure += np.maximum(cells[:, -1] - cells[:, 0], 1).prod(axis=1).sum()
        reduced |= set(arrays["reduced"])
    assert (measure, reduced) == (max(shape[0] - 1, 1) * 18 * 21, {0, 1})


def test_the_storm_example_moves(semigrid):
    program = Path(os.environ["SEMIGRID"]).with_name("example_storm")
    subprocess.run([os.environ["SEMIGRID_MPIEXEC"], "-n", "2", program, "out", "2", "1000"], check=True, timeout=120)
    first, second = (np.array(Image.open(f"out/frame_000{k}.png"))[40:, :900] for k in (0, 1))
    assert (first != second).any() and (np.ptp(first, axis=2) > 50).sum() > 3000


@pytest.mark.recorded
@pytest.mark.parametrize("path", recorded_files("volumes/*"), ids=case_name)
def test_recorded_fields(semigrid, path):
    if path.suffix == ".nc":
        name = "DT" if "cpol" in path.name else "dbz"
        field = h5py.File(path)[name][()].squeeze()
        arguments = ["--dataset", name]
    else:
        dims, dtype = path.stem.split("_")[-2:]
        field = np.fromfile(path, dtype).reshape([int(size) for size in dims.split("x")[::-1]])
        arguments = ["--fill=-9999"]
    field = np.where(field == -9999, np.nan, field)
    expected = [direct_score("var", block, 0, 1) for block in blocks_of(field, (16, 16, 16))]
    assert scores(semigrid, path, *arguments) == pytest.approx(expected, rel=1e-9, abs=1e-20)


def test_a_surface_is_the_same_at_any_magnitude(semigrid):
    ball = 5 - np.linalg.norm(np.indices((12, 12, 12)) - 5.3, axis=0)
    for kind in ("isosurface", "slice", "volume"):
        pictures = []
        for power in (0, -600, 600, 1000):
            np.ldexp(ball, power).tofile("f_12x12x12_float64.raw")
            semigrid.json("insitu", "f_12x12x12_float64.raw", "--render", kind, "--size", "99x99", "-o", "out")
            pictures.append(np.array(Image.open("out/frame_0000.png"))[32:, :99])
        assert all((picture == pictures[0]).all() for picture in pictures)


def test_what_may_mislead_is_told(semigrid):
    sample_field().tofile("f_22x19x13_float32.raw")
    assert semigrid.run("insitu", "f_22x19x13_float32.raw", "--steps", 3, "-o", "out").stderr == ""
    errors = semigrid.run("insitu", "f_22x19x13_float32.raw", "--iso", 5, "-o", "out", ranks=2).stderr
    assert "2 frames or .vtu files of an earlier run" in errors and "no block had anything to show" in errors
    assert "might replace" in semigrid.refuses("insitu", "f_22x19x13_float32.raw", "-o", "a/", "--scores",
                                               "a/frame_0000.png")


def test_unsigned_bytes_stored_as_signed(semigrid):
    with h5py.File("f.nc", "w") as file:
        file["a"] = np.array([[10, 250], [255, 20]], np.uint8).view(np.int8)
        file["a"].attrs.update({"_Unsigned": "true", "_FillValue": -1})
    assert scores(semigrid, "f.nc", "--metric", "range") == [240]
