"""Figures for a paper, from `spy`, `rcm --plot` and `insitu`."""
import re
import struct
import zlib
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from conftest import needs, output_of
from frames import CASES, nodes_of, texts_of
from PIL import Image

MATRIX = "stencil2d:34,shuffle"
COMMANDS = {"spy": lambda kind: (["spy", MATRIX, "--colour", "triangle", "-o", f"a.{kind}"], f"a.{kind}"),
            "rcm": lambda kind: (["rcm", MATRIX, "--plot", f"a.{kind}"], f"a.{kind}"),
            "insitu": lambda kind: (["insitu", CASES / "stretched.nc", "--format", kind, "-o", "."],
                                    f"frame_0000.{kind}")}


def figure(semigrid, command, kind, *options):
    arguments, path = COMMANDS[command](kind)
    semigrid.json(*arguments, *options)
    return path


def mark_colours(path):
    """Of the square marks, in the order of the rows."""
    squares = [node for node in nodes_of(path, "rect") if node.get("width") == node.get("height") and node.get("x")]
    return [node.get("fill") for node in squares if node.get("width") == squares[0].get("width")]


@needs("pdftotext")
@pytest.mark.parametrize("command", COMMANDS)
def test_a_pdf_has_its_size_and_legible_words_that_keep_apart(semigrid, command):
    boxes = output_of("pdftotext", "-bbox", figure(semigrid, command, "pdf", "--size", "85x65mm"), "-")
    page = [float(size) for size in re.search(r'<page width="(.*?)" height="(.*?)"', boxes).groups()]
    assert page == pytest.approx([85 / 25.4 * 72, 65 / 25.4 * 72], abs=0.2)
    words = np.array(re.findall(r'<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)"', boxes), float)
    assert len(words) > 15 and words.min() > -1 and (words[:, 2:] < np.add(page, 1)).all()
    assert (words[:, 2:] - words[:, :2]).max(axis=1).min() > 7  # a line of 6 points is that high
    overlaps = (np.minimum(words[:, None, 2:], words[:, 2:]) - np.maximum(words[:, None, :2], words[:, :2])).min(axis=2)
    assert np.count_nonzero(overlaps > 1.5) == len(words)


@pytest.mark.parametrize("command", COMMANDS)
def test_black_and_white_at_a_size_in_inches(semigrid, command):
    image = Image.open(figure(semigrid, command, "png", "--size", "3.5in", "--dpi", 200, "--black-and-white"))
    assert image.width == 700 and image.info["dpi"] == pytest.approx((200, 200), abs=0.1)
    pixels = np.array(image.convert("RGB"))
    assert np.ptp(pixels, axis=2).max() == 0 and (pixels < 200).mean() > 0.03


@pytest.mark.parametrize("command, subtitle, bar", [("spy", "entries", "density"), ("rcm", "bandwidth", "density"),
                                                    ("insitu", "reduced", "3100")])
def test_the_subtitle_and_the_bar_can_be_left_out(semigrid, command, subtitle, bar):
    for options, shown in (([], True), (["--no-subtitle", "--no-colour-bar"], False)):
        path = figure(semigrid, command, "svg", "--size", "12cm", "--font-size", 9, *options)
        assert (subtitle in " ".join(texts_of(path)), bar in texts_of(path)) == (shown, shown)
    root = ElementTree.parse(path).getroot()
    points_a_pixel = 120 / 25.4 * 72 / float(root.get("viewBox").split()[2])
    points = [float(node.get("font-size")) * points_a_pixel for node in nodes_of(path, "text")]
    assert root.get("width") == "120mm" and 8 < np.median(points) < 9.01


def test_one_tiny_entry_does_not_flatten_the_rest(semigrid):
    entries = "".join(f"{k} {k} {value}\n" for k, value in enumerate(["1e-3", 1, 1e3, 1e6, "1e-300"], 1))
    Path("a.mtx").write_text("%%MatrixMarket matrix coordinate real general\n5 5 5\n" + entries)
    semigrid.json("spy", "a.mtx", "--function", "abs", "-o", "a.svg")
    assert mark_colours("a.svg") == ["#f0a030", "#d04a5a", "#782a8c", "#14144a", "#f0a030"]
    assert {"≤ 0.001", "1e6"} <= set(texts_of("a.svg"))
    semigrid.json("spy", "a.mtx", "--function", "abs", "--limits", "1:1000", "-o", "a.svg")
    assert mark_colours("a.svg") == ["#f0a030", "#f0a030", "#14144a", "#14144a", "#f0a030"]
    assert {"≤ 1", "≥ 1000"} <= set(texts_of("a.svg"))


def test_a_mid_sized_matrix_is_dark_and_a_triangle_counts_mirror_images(semigrid):
    semigrid.json("generate", MATRIX, "-o", "a.mtx")
    whole = semigrid.json("spy", "a.mtx", "-o", "a.svg")["entries_drawn"]
    assert max(int(colour[3:5], 16) for colour in mark_colours("a.svg")) < 60
    upper = semigrid.json("spy", "a.mtx", "--triangle", "upper", "-o", "a.svg", ranks=2)["entries_drawn"]
    assert upper == (whole + 34 * 34) / 2
    offsets = [float(node.get("x")) - float(node.get("y")) for node in nodes_of("a.svg", "rect")
               if node.get("width") == node.get("height") == "2"]
    assert min(offsets) == offsets[0] and "upper triangle" in " ".join(texts_of("a.svg"))


def test_a_picture_of_32768_pixels_has_one_for_each_column(semigrid):
    columns = [1, 16383, 16385, 32768]
    entries = "".join(f"9 {j}\n" for j in columns)
    Path("a.mtx").write_text("%%MatrixMarket matrix coordinate pattern general\n4096 32768 4\n" + entries)
    semigrid.json("spy", "a.mtx", "--size", 32768, "--font-size", 10, "--no-colour-bar", "-o", "a.png")
    data = Path("a.png").read_bytes()
    width, at, packed = struct.unpack(">I", data[16:20])[0], 8, b""
    while at < len(data):
        length, kind = struct.unpack(">I4s", data[at:at + 8])
        packed += data[at + 8:at + 8 + length] * (kind == b"IDAT")
        at += length + 12
    rows = np.frombuffer(zlib.decompressobj().decompress(packed, 120 * (1 + 3 * width)), np.uint8).reshape(120, -1)
    assert (rows[:, 0] == 2).all()  # each is the difference from the row above
    pixels = rows[:, 1:].cumsum(axis=0, dtype=np.uint8).reshape(120, width, 3)
    marks = np.nonzero((pixels == (0x14, 0x14, 0x4a)).all(axis=2))[1]
    assert (marks - marks[0] + 1).tolist() == columns


@pytest.mark.parametrize("options, status, words", [
    ("--size 5mm", 2, "from 20 to 2000 mm"), ("--size 32769", 2, "16 to 32768"), ("--dpi 300", 2, "on paper"),
    ("--size 30mm --font-size 14", 1, "too small for its text"), ("--limits=-1:1", 2, "from 0 up")])
def test_refusals(semigrid, options, status, words):
    assert words in semigrid.refuses("spy", "path:5", "-o", "a.pdf", *options.split(), status=status)
    assert not Path("a.pdf").exists()
