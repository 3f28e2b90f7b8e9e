"""Compressed files and archives: damage is noticed, and the right member is read."""
import bz2
import gzip
import io
import lzma
import tarfile
import zipfile
from pathlib import Path

import pytest

MATRIX = b"%%MatrixMarket matrix coordinate real general\n3 3 2\n1 1 1.5\n3 2 2.5\n"
OTHER = b"%%MatrixMarket matrix coordinate real general\n9 9 1\n9 1 1\n"


def tar(members):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def flipped(packed):
    assert packed.count(b"1 1.5") == 1
    return packed.replace(b"1 1.5", b"1 0.5")


def stored_gzip(content):
    return gzip.compress(content, compresslevel=0)


def gzip_that_sums_like_a_tar(content):
    """Its extra field is NULs, and its time makes the signed sum of a tar header 0."""
    header = b"\x1f\x8b\x08\x04" + b"\x80\xc9\0\0" + b"\0\xff" + b"\0\x02" + bytes(512)
    assert sum(memoryview(header[:512]).cast("b")) + 8 * ord(" ") == 0
    return header + gzip.compress(content)[10:]


def without_magic(packed):
    """The tar of Unix V7."""
    header = packed[:148] + b" " * 8 + packed[156:257] + bytes(255)
    return header[:148] + b"%06o\0 " % sum(header) + header[156:] + packed[512:]


def with_a_wrong_end(packed, from_end):
    return packed[:-from_end] + bytes([packed[-from_end] ^ 1]) + packed[len(packed) - from_end + 1:]


PADDED_TAR = tar({"a.mtx": MATRIX}) + bytes(1 << 20)  # its checksum comes long after the archive's end
DAMAGED = {
    "gzip": flipped(stored_gzip(MATRIX)),
    "second gzip stream": stored_gzip(MATRIX[:20]) + flipped(stored_gzip(MATRIX[20:])),
    "gzip without its checksum": gzip.compress(MATRIX)[:-8],
    "tar.gz": flipped(stored_gzip(PADDED_TAR)),
    "gzip in xz": lzma.compress(flipped(stored_gzip(MATRIX))),
    "gzip in tar": tar({"a.mtx.gz": flipped(stored_gzip(MATRIX))}),
    "zip": flipped(zipped({"a.mtx": MATRIX})),
    "tar.xz": with_a_wrong_end(lzma.compress(PADDED_TAR), 25),
    "tar.bz2": with_a_wrong_end(bz2.compress(PADDED_TAR), 3),
}
WHOLE = {
    "two gzip streams and padding": gzip.compress(MATRIX[:20]) + gzip.compress(MATRIX[20:]) + bytes(100),
    "no tar, by its checksum's digits": gzip.compress(gzip_that_sums_like_a_tar(MATRIX)),
    "an old tar": gzip.compress(without_magic(tar({"a.mtx": MATRIX}))),
    "a name with an accent": zipped({"données.mtx": OTHER, "a.mtx": MATRIX}),
    "only a name with an accent": zipped({"données.mtx": MATRIX}),
    "the only matrix": gzip.compress(tar({"x/genes.tsv": b"1\t2\n", "x/matrix.mtx.gz": gzip.compress(MATRIX)})),
    "namesakes that are no matrix": tar({"a/a.nodes": b"1 2\n", "a/a.pdf": b"%PDF", "a/a.dat": MATRIX}),
    "a text file and a readme": zipped({"README": b"words", "links.txt": MATRIX}),
}


@pytest.mark.parametrize("kind", DAMAGED)
def test_damage_is_noticed(semigrid, kind):
    Path("a.pack").write_bytes(DAMAGED[kind])
    assert "a.pack: the packed file is cut off or damaged" in semigrid.refuses("info", "a.pack")


@pytest.mark.parametrize("kind", WHOLE)
def test_the_right_member_is_read(semigrid, kind):
    Path("a.pack").write_bytes(WHOLE[kind])
    assert semigrid.json("info", "a.pack")["abs_sum"] == 4


def test_the_only_matrix_is_read_and_a_tie_is_refused(semigrid):
    Path("a.zip").write_bytes(zipped({"notes.dat": b"1 2\n", "m.mtx": MATRIX}))
    Path("m.mtx").write_bytes(MATRIX)
    assert semigrid.json("info", "a.zip")["rows"] == semigrid.json("info", "m.mtx")["rows"] == 3
    Path("a.zip").write_bytes(zipped({"é.mtx": OTHER, "m.mtx": MATRIX}))
    assert "give --dataset one of" in semigrid.refuses("info", "a.zip")
