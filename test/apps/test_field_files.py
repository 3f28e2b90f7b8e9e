"""The files that fields come in, and the CF conventions."""
import struct
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
from frames import CASES, draw, write_classic
from scipy.io import netcdf_file

GUESSES, OPEN = CASES.parent / "guesses", CASES.parent / "open"


def ranges(semigrid, *arguments, **options):
    semigrid.json("insitu", *arguments, "--render", "none", "--metric", "range", "--block", "2x2x2",
                  "--scores", "s.csv", **options)
    return np.loadtxt("s.csv", delimiter=",", skiprows=1, ndmin=2)[:, 1].tolist()


def test_numbers_in_text_and_an_unsigned_fill(semigrid):
    assert ranges(semigrid, GUESSES / "text_missing.nc") == [2]
    assert max(ranges(semigrid, OPEN / "text_scale.nc")) == pytest.approx(0.005 * 90)
    axes = {"y": ([0, 1], {}), "x": ([0, 1], {})}
    write_classic("f.nc", axes, f=(np.array([[1, -56], [-1, 3]], np.int8), {"_Unsigned": "true"}))
    assert ranges(semigrid, "f.nc", "--fill", 255) == [199]
    write_classic("f.nc", axes, f=(np.ones((2, 2), np.int16), {"scale_factor": "about 2"}))
    assert "scale_factor 'about 2' is no number" in semigrid.refuses("insitu", "f.nc")


@pytest.mark.parametrize("name", ["depth_in_parent.h5", "depth_in_relative.h5"])
def test_a_coordinate_in_an_enclosing_group(semigrid, name):
    frame = draw(semigrid, GUESSES / name, "--dataset", "g/v", "--slice", "y")
    assert "depth (m)" in frame.texts and frame.height_of("100") < frame.height_of("400")


def test_forecasts_show_the_time_for_which_they_hold(semigrid):
    assert "2024-01-04" in draw(semigrid, OPEN / "reference_axis.nc", step=1).text
    assert "2024-01-01 12:00" in draw(semigrid, OPEN / "forecast_steps.nc", step=2).text
    assert "2020-01-01 06:00" in draw(semigrid, OPEN / "underscore_epoch.nc").text


@pytest.mark.parametrize("name, options",
                         [("curvilinear.nc", "--spacing 1,1,1"), ("unsorted_levels.nc", "--spacing 1,1,1"),
                          ("counts_4x4x4.raw", "--dtype int32"), ("../open/era5t_expver.nc", "--time-axis first")])
def test_the_option_that_a_refusal_names_settles_it(semigrid, name, options):
    assert options.split()[0] in semigrid.refuses("insitu", GUESSES / name, "--render", "none")
    assert semigrid.json("insitu", GUESSES / name, *options.split(), "--render", "none")["steps"] >= 1


@pytest.mark.parametrize("names, is_space", [
    ("land_cat south_north west_east", False), ("bottom_top south_north west_east", True), ("ncatice nj ni", False),
    ("nk nj ni", True), ("pft lsmlat lsmlon", False), ("run ny nx", False), ("nx ny nz", True), ("yr lat lon", False),
    ("s_rho eta_rho xi_rho", True), ("zdim ydim xdim", True), ("dim0 dim1 dim2", True), ("r theta phi", True)])
def test_an_axis_beside_two_horizontal_ones_must_be_vertical(semigrid, names, is_space):
    write_classic("f.nc", {name: ([0, 1], {}) for name in names.split()}, f=np.ones((2, 2, 2)))
    if not is_space:
        assert "does not seem to be one of space" in semigrid.refuses("insitu", "f.nc", "--render", "none")
    options = [] if is_space else ["--time-axis", "none"]
    assert semigrid.json("insitu", "f.nc", "--render", "none", *options)["steps"] == 1


def test_a_colouring_field_fits_every_step(semigrid):
    for name, levels in [("a.nc", [1, 2]), ("b.nc", [2, 1])]:
        write_classic(name, {"z": (levels, {}), "y": ([0, 1], {}), "x": ([0, 1], {})}, f=np.ones((2, 2, 2)))
    assert "must lie where" in semigrid.refuses("insitu", "a.nc", "b.nc", "--colour-by", "a.nc")


def test_default_fills_and_unpacked_limits(semigrid):
    assert ranges(semigrid, CASES / "short_fill.nc") == [2]
    assert ranges(semigrid, CASES / "unpacked_range.nc") == pytest.approx([30], abs=1e-3)
    with h5py.File("camera.h5", "w") as file:
        file["a"] = np.array([[0, 65535], [7, 9]], np.uint16)
    assert ranges(semigrid, "camera.h5") == [65535]
    axes = {"y": ([0, 1], {}), "x": ([0, 1], {})}
    packing = {"scale_factor": np.float64(1e-3), "add_offset": np.float64(1e9), "valid_max": np.int16(100)}
    write_classic("f.nc", axes, f=(np.array([[1, 4], [101, -32767]], np.int16), packing))
    assert ranges(semigrid, "f.nc") == pytest.approx([0.003], rel=1e-3)


def test_a_field_looks_the_same_however_it_is_stored(semigrid):
    axes = {"time": ([0, 6], {"units": "hours since 1999-12-31 21:00"}),
            "level": ([1000, 850, 500, 300, 100], {"units": "hPa"}),
            "lat": (np.arange(7) ** 1.5, {"units": "degrees_north"}),
            "lon": (np.arange(170, 197, 3), {"units": "degrees_east"})}
    field = np.random.default_rng(4).normal(size=(2, 5, 7, 9))
    write_classic("plain.nc", axes, f=field)
    flipped = {name: (at if name == "time" else np.flip(at), told) for name, (at, told) in axes.items()}
    write_classic("flipped.nc", flipped, version=2, f=field[:, ::-1, ::-1, ::-1])
    wrapped = dict(axes, lon=((axes["lon"][0] + 180) % 360 - 180, axes["lon"][1]))
    write_classic("turned.nc", dict(reversed(wrapped.items())), f=field.T)
    with h5py.File("scales.h5", "w") as file:
        file["f"] = field.transpose(0, 2, 1, 3)
        for k, name in enumerate(["time", "lat", "level", "lon"]):
            file[name] = axes[name][0]
            file[name].attrs.update(axes[name][1])
            file[name].make_scale()
            file["f"].dims[k].attach_scale(file[name])
    frames = set()
    for name, ranks in (("plain.nc", None), ("flipped.nc", 4), ("turned.nc", 2), ("scales.h5", None)):
        frame = draw(semigrid, name, "--iso", 0.5, "--block", "4x3x3", "--reduce", 40, step=1, ranks=ranks)
        frames.add(Path("out/frame_0001.svg").read_bytes())
    assert len(frames) == 1 and "2000-01-01 03:00" in frame.text and frame.coloured().sum() > 5000


@pytest.mark.parametrize("dtype, order, version, ranks", [
    ("<f4", "C", 1, None), (">f8", "F", 2, 4), ("<f2", "F", 3, None), (">i2", "C", 1, None), ("u1", "F", 1, None)])
def test_npy(semigrid, dtype, order, version, ranks):
    series = np.random.default_rng(5).integers(0, 250, (2, 4, 6, 8))
    with open("f.npy", "wb") as file:
        np.lib.format.write_array(file, series.astype(dtype, order=order), (version, 0))
    expected = np.ptp(series[0].reshape(2, 2, 3, 2, 4, 2), axis=(1, 3, 5)).ravel().tolist()
    assert ranges(semigrid, "f.npy", ranks=ranks) == expected


def test_companions_are_no_fields(semigrid):
    with netcdf_file("f.nc", "w") as file:
        for name, size in (("time", None), ("y", 2), ("x", 3), ("ends", 2)):
            file.createDimension(name, size)
        file.createVariable("x", "f", ["x"])[:] = [1, 2, 3]
        file.variables["x"].bounds = "x_bounds"
        file.createVariable("x_bounds", "f", ["x", "ends"])[:] = 0
        file.createVariable("latitude", "f", ["y", "x"])[:] = 0
        file.createVariable("f", "h", ["time", "y", "x"])[:] = np.arange(12).reshape(2, 2, 3)
        file.variables["f"].coordinates = "latitude"
    assert semigrid.json("insitu", "f.nc", "--spacing", "1,1,1")["steps"] == 2
    Path("cut.nc").write_bytes(Path("f.nc").read_bytes()[:-1])
    assert "cut off" in semigrid.refuses("insitu", "cut.nc", ranks=2)


@pytest.mark.parametrize("name, start, words", [
    ("a.grb", b"GRIB\0\0\0\2", "a GRIB file"), ("a.nc", b"\x0e\x03\x13\x01", "an HDF4 file"),
    ("a.nc", b"CDF\1" + struct.pack(">4I", 0, 10, 1, 5000) + b"n" * 5000, "header is damaged"),
    ("a.npz", b"PK\3\4", "zip"),
    ("a.npy", b"\x93NUMPY\1\0\x3a\0{'descr': '<c8', 'fortran_order': False, 'shape': (2, 2)}\n", "'<c8'"),
    ("a.npy", b"\x93NUMPY\1\0\x3a\0{'descr': '<f8', 'fortran_order': False, 'shape': (9, 9)}\n", "cut off")],
    ids=lambda value: value if isinstance(value, str) else "")
def test_a_refusal_names_the_format(semigrid, name, start, words):
    Path(name).write_bytes(start + bytes(32))
    assert words in semigrid.refuses("insitu", name)


def test_raw_values_may_begin_like_another_format(semigrid):
    Path("a_2x2_uint8.raw").write_bytes(b"GRIB")
    assert ranges(semigrid, "a_2x2_uint8.raw") == [ord("R") - ord("B")]


def test_a_file_that_only_rank_0_has(semigrid):
    arguments = ["insitu", "f.nc", "--iso", 700, "--block", "3x3x3", "--size", "200x150", "-o"]
    for rank, case in enumerate(["stretched.nc", "classic.nc"]):
        Path(f"node{rank}").mkdir()
        Path(f"node{rank}/f.nc").write_bytes((CASES / case).read_bytes())
    subprocess.run(semigrid.command_on_nodes(*arguments, "apart"), check=True, timeout=120, stdin=subprocess.DEVNULL)
    semigrid.json(*arguments, "alone", cwd="node0")
    assert Path("node0/apart/frame_0000.png").read_bytes() == Path("node0/alone/frame_0000.png").read_bytes()
