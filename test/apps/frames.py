"""Writing fields, and reading the frames of `semigrid insitu` as a person would: from their pixels and their text."""
import base64
import io
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from PIL import Image
from scipy.io import netcdf_file

CASES = Path(__file__).parents[1] / "cases/fields"
MISSING = (0xd9, 0xd9, 0xd9)


def write_classic(path, axes, version=1, **fields):
    """Axes are name: (positions, attributes), slowest first. A field is an array, or an array and its attributes."""
    with netcdf_file(path, "w", version=version) as file:
        for name, (positions, _) in axes.items():
            file.createDimension(name, len(positions))
        variables = [(name, [name], np.asarray(positions, float), told) for name, (positions, told) in axes.items()]
        for name, field in fields.items():
            variables.append((name, list(axes), *(field if isinstance(field, tuple) else (field, {}))))
        for name, dimensions, values, attributes in variables:
            variable = file.createVariable(name, values.dtype, dimensions)
            variable[:] = values
            for key, value in attributes.items():
                setattr(variable, key, value)


def nodes_of(path, tag):
    return list(ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}" + tag))


def texts_of(path):
    return [node.text for node in nodes_of(path, "text")]


class Frame:
    """One that was written as SVG. `pixels` are those of the picture alone, and places count from its top left."""

    def __init__(self, path):
        [image] = nodes_of(path, "image")
        data = base64.b64decode(image.get("{http://www.w3.org/1999/xlink}href").split(",")[1])
        self.pixels = np.array(Image.open(io.BytesIO(data)).convert("RGB")).astype(int)
        self.texts = texts_of(path)
        self.text = " ".join(self.texts)
        self.labels, self.bar = [], []
        for node in nodes_of(path, "text"):
            x, y = float(node.get("x")), float(node.get("y")) - int(image.get("y")) - 5
            if x > self.pixels.shape[1]:
                self.bar.append(node.text)
            else:
                self.labels.append((x, y, node.text))

    def height_of(self, text):
        """Of the leftmost tick that reads so."""
        return min(label for label in self.labels if label[2] == text)[1]

    def coloured(self):
        return np.ptp(self.pixels, axis=2) > 30

    def missing(self):
        return (self.pixels == MISSING).all(axis=2)


def draw(semigrid, *arguments, size="400x300", step=0, **options):
    semigrid.json("insitu", *arguments, "--format", "svg", "--size", size, "-o", "out", **options)
    return Frame(f"out/frame_{step:04}.svg")
