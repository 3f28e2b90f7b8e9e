"""What the frames of `semigrid insitu` show: physical space, missing values, colours, and what they say."""
import re
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT
from frames import CASES, draw, nodes_of, texts_of, write_classic

NIGHT, PALE = (0x1d, 0x1f, 0x5e), (0xfb, 0xe9, 0xa0)
METRES = {"units": "m"}


def ends_of_middle_column(frame):
    column = frame.pixels[:, 200][frame.coloured()[:, 200]]
    return column[0], column[-1]


def test_north_is_up(semigrid):
    frame = draw(semigrid, CASES / "north_first.nc")
    np.testing.assert_allclose(ends_of_middle_column(frame), [PALE, NIGHT], atol=4)  # the field is the latitude
    assert frame.height_of("60") < frame.height_of("20") and "lat (°N)" in frame.texts


def test_the_sea_floor_is_down_and_a_plane_counts_as_it_is_stored(semigrid):
    frame = draw(semigrid, CASES / "depth_down.nc", "--slice", "y")
    np.testing.assert_allclose(ends_of_middle_column(frame), [NIGHT, PALE], atol=4)  # the field is the depth
    assert frame.height_of("10") < frame.height_of("30") and "depth (m)" in frame.texts
    assert "slice at depth = 10 m" in draw(semigrid, CASES / "depth_down.nc", "--slice", "z=1").text
    assert "slice at depth = 20 m" in draw(semigrid, CASES / "depth_down.nc", "--slice", "z@22").text


@pytest.mark.parametrize("percent", [0, 100])
def test_surfaces_lie_at_their_heights_on_stretched_layers(semigrid, percent):
    frame = draw(semigrid, CASES / "stretched.nc", "--iso", "300,1500", "--view", "0,1", "--reduce", percent)
    rows = np.flatnonzero(frame.coloured()[:, 200])
    upper, lower = np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1)
    top, ground = frame.height_of("3000"), frame.height_of("0")
    heights = [3000 * (ground - part.mean()) / (ground - top) for part in (lower, upper)]
    assert heights == pytest.approx([300, 1500], abs=60)
    assert {"x (m)", "z (m)"} <= set(frame.texts) and "vertical exaggeration ×1" in frame.text


def test_pressure_levels_and_the_stated_exaggeration(semigrid):
    levels = np.array([10, 30, 100, 300, 1000])
    axes = {"time": ([36], {"units": "hours since 2000-02-28", "calendar": "standard"}),
            "p": (levels, {"units": "hPa"}),
            "x": (np.arange(9) * 500, {"units": "km"})}
    write_classic("f.nc", axes, f=np.broadcast_to(np.log10(levels)[:, None], (1, 5, 9)))
    for arguments, factor in (([], 50), (["--exaggeration", 30], 30)):
        frame = draw(semigrid, "f.nc", *arguments, size="700x500")
        assert f"2000-02-29 12:00; no block reduced; vertical exaggeration ×{factor}" in frame.text
        rows, columns = np.nonzero(frame.coloured())
        assert np.ptp(rows) / np.ptp(columns) == pytest.approx(factor * 7 * np.log(100) / 4000, rel=0.02)
        assert [frame.height_of(text) for text in ("10", "100")] == pytest.approx([rows.min(), rows.mean()], abs=2)


def test_one_missing_corner_blanks_only_itself(semigrid):
    frame = draw(semigrid, CASES / "corner_16x16_float32.raw", "--reduce", 100)
    assert frame.missing().sum() / frame.coloured().sum() == pytest.approx(1 / 900, rel=0.3)  # a quarter of a cell
    assert "100% of blocks reduced (1 of 1); grey: missing" in frame.text


def test_reduction_leaves_the_coast_where_it_is(semigrid):
    y, x = np.indices((50, 70))
    sea = np.where(np.sin(x / 4) * np.cos(y / 3) > 0.3, np.nan, 10 + x + y * y / 50)
    np.save("sea.npy", sea)
    whole = draw(semigrid, "sea.npy")
    land = whole.missing().sum() / (whole.missing() | whole.coloured()).sum()
    assert land == pytest.approx(np.isnan(sea).mean(), abs=0.01)
    reduced = draw(semigrid, "sea.npy", "--reduce", 75, "--redistribute", "shuffle", ranks=2)
    assert (reduced.missing() == whole.missing()).all() and (reduced.pixels != whole.pixels).any()


def test_a_slice_spans_what_is_drawn_unless_it_is_limited(semigrid):
    layers = [CASES / "layers_8x8x3_float32.raw", "--slice", "z=0"]
    assert {"1000", "1007"} <= set(draw(semigrid, *layers).bar)
    frame = draw(semigrid, *layers, "--limits", "1002:1010", "--palette", "fire")
    assert {"≤ 1002", "1010"} <= set(frame.bar)
    darkest = (frame.pixels == (0x1a, 0x0b, 0x2e)).all(axis=2)
    assert darkest.sum() / frame.coloured().sum() == pytest.approx(2 / 7, abs=0.02)


def test_a_log_scale_looks_as_the_logarithms_do(semigrid):
    powers = np.repeat([1.0, 2, 3.5, 5], 10)[:, None] * np.ones(40)
    np.save("powers.npy", powers)
    np.save("values.npy", 10 ** powers)
    plain, logarithmic = draw(semigrid, "powers.npy"), draw(semigrid, "values.npy", "--scale", "log")
    rows = [round(plain.height_of(text)) for text in ("5", "15", "25", "35")]
    assert "values, log scale" in logarithmic.bar and len(set(plain.pixels[rows, 200, 1])) == 4
    np.testing.assert_allclose(logarithmic.pixels[rows, 200], plain.pixels[rows, 200], atol=2)


def test_a_signed_slice_is_white_at_zero(semigrid):
    np.save("f.npy", np.tile([-2.0, 0, 0, 0, 6], (4, 1)))
    frame = draw(semigrid, "f.npy")
    row = frame.pixels[140][np.flatnonzero(frame.coloured()[140])[0]:np.flatnonzero(frame.coloured()[140])[-1]]
    assert row[0, 2] > row[0, 0] and row[-1, 0] > row[-1, 2] and (row[len(row) // 2] == 255).all()


def test_a_signed_volume_is_clear_at_zero(semigrid):
    frame = draw(semigrid, CASES / "signed_12x12x12_float32.raw", "--render", "volume", "--opaque", "both")
    red, blue = (frame.pixels[..., a] - frame.pixels[..., b] > 40 for a, b in ((0, 2), (2, 0)))
    assert 1000 < red.sum() < 4000 and 1000 < blue.sum() < 4000
    assert (frame.pixels == 255).all(axis=2).mean() > 0.9


def test_a_small_volume_has_no_bands(semigrid):
    """Seen along a face's diagonal, a uniform cube's optical depth rises evenly from each side to the middle."""
    np.save("f.npy", np.ones((3, 3, 3)))
    frame = draw(semigrid, "f.npy", "--render", "volume", "--range", "0:1", "--density", 0.1, "--view", "45,0")
    left, right = np.flatnonzero(frame.pixels[140, :, 2] < 250)[[0, -1]]
    columns = np.arange(left + 3, (left + right) // 2 - 3)
    depths = np.sqrt(2) * (columns - left) / ((right - left) / 2)
    np.testing.assert_allclose(frame.pixels[140, columns, 2], PALE[2] + (255 - PALE[2]) * np.exp(-depths), atol=2)


def test_a_surface_takes_the_colours_of_a_second_field(semigrid):
    z, y, x = np.indices((4, 5, 20), float)
    write_classic("f.nc", {name: (range(size), METRES) for name, size in zip("zyx", z.shape)}, f=z,
                  g=(100 * z + x, {"units": "K"}))
    np.save("g.npy", 100 * z + x)
    arguments = ["f.nc", "--dataset", "f", "--iso", 2, "--view", "0,90", "--block", "6x6x6", "--reduce", 50]
    frame = draw(semigrid, *arguments, "--colour-by", "g", "--redistribute", "round-robin", ranks=4)
    assert {"200", "219", "g (K)"} <= set(frame.bar)
    reds = frame.pixels[130][frame.coloured()[130], 0]
    assert reds[-1] > reds[0] + 150
    assert (draw(semigrid, *arguments, "--colour-by", "g.npy").pixels == frame.pixels).all()
    np.save("small.npy", z[1:])
    assert "the field's 20x5x4 points" in semigrid.refuses("insitu", *arguments, "--colour-by", "small.npy")


def test_vtk_has_the_coordinates_and_the_time(semigrid):
    depths = np.array([5, 20, 90.0])
    axes = {"time": ([7.5], {"units": "s"}), "k": (depths, {"positive": "down"}), "y": ([5e6 + 0.25, 5e6], METRES),
            "x": ([0, 3], METRES)}
    write_classic("f.nc", axes, f=np.broadcast_to(depths[:, None, None], (1, 3, 2, 2)))
    semigrid.json("insitu", "f.nc", "--render", "none", "--vtk", "-o", "out")
    head, data = Path("out/blocks_0000.vtu").read_bytes().split(b'<AppendedData encoding="raw">\n_')
    offsets = dict(re.findall(rb'"(\w+)" type="Float64".*?offset="(\d+)', head))
    values = np.frombuffer(data, float, 12, 8 + int(offsets[b"value"]))
    points = np.frombuffer(data, float, 36, 8 + int(offsets[b"points"]))
    assert (points[2::3] == -values).all() and set(points[1::3]) == {5e6, 5e6 + 0.25}
    assert re.search(rb'"TimeValue".*>7.5<', head)


def test_the_survey_plots_each_pair_of_metrics(semigrid):
    np.save("f.npy", np.random.default_rng(3).normal(size=(8, 16, 16)) * np.arange(1, 17))
    report = semigrid.json("insitu", "f.npy", "--block", "4x4x4", "--score-maps", "--render", "none",
                           "--format", "svg", "-o", "out")
    metrics = len(report["correlations"])
    assert len(nodes_of("out/scores.svg", "image")) == 1 + metrics + metrics * (metrics - 1) // 2
    assert f"{report['correlations']['range']['var']:.2f}" in texts_of("out/scores.svg")


def test_the_guide_has_the_lines_that_the_fortran_example_adds():
    marked = re.findall(r"(.*?) +! in situ$", (ROOT / "apps/examples/storm.f90").read_text(), re.M)
    guide = re.search(r"```fortran\n(.*?)```", (ROOT / "docs/insitu.md").read_text(), re.S)[1]
    assert [line.strip() for line in marked] == [line.strip() for line in guide.splitlines()]
