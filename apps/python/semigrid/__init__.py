"""Orderings and pictures of SciPy's sparse matrices.

Without `comm`, a call runs on this process's threads, and MPI is not started. With an mpi4py communicator it is
collective: each rank gives its own rows, which follow those of the rank before, with all the columns.
"""
from __future__ import annotations

import operator
from dataclasses import dataclass
from typing import Any, Literal, Optional

import numpy as np
from numpy.typing import NDArray

from . import _binding
from ._binding import Communicator, Error, RankError
from ._permute import permute
from ._rows import Rows, agree, block_size_of, compressed, pattern_of_blocks

__all__ = ["Error", "Figures", "RankError", "permute", "reverse_cuthill_mckee", "visualization_matrix"]

_METHODS = {("george-liu", None): _binding.RCM, ("best", None): _binding.BEST_BANDWIDTH,
            ("best", "bandwidth"): _binding.BEST_BANDWIDTH, ("best", "profile"): _binding.BEST_PROFILE}
# What the library applies to the values that it is given.
_FUNCTIONS = {"density": b"density", "abs": b"abs", "real": b"real", "imag": b"real"}
_LONGEST_DEFAULT_SIDE = 1024


@dataclass(frozen=True)
class Figures:
    """Of the pattern of A + A.T, in its given order and in the new one."""

    bandwidth_before: int
    bandwidth_after: int
    profile_before: int
    profile_after: int
    components: int


def reverse_cuthill_mckee(graph: Any, symmetric_mode: bool = False, *,
                          method: Literal["george-liu", "best"] = "george-liu",
                          objective: Optional[Literal["bandwidth", "profile"]] = None, effort: Optional[float] = None,
                          block_size: Optional[int] = None, start: Any = None, local: bool = False,
                          return_figures: bool = False, comm: Optional[Communicator] = None) -> Any:
    """The permutation p for which `graph[p][:, p]` has its entries close to the diagonal.

    It orders the stored pattern of A + A.T, as `semigrid rcm` does. CSR and CSC are read where they lie.

    `symmetric_mode` promises that the pattern is symmetric. If it is not, p may be a poor permutation.
    `method="best"` searches longer, for the least bandwidth or, with `objective="profile"`, the least profile.
    `effort=10` makes it search about ten times as long.
    `block_size` consecutive rows stay together and in order. By default it is that of a BSR matrix, or else 1.
    `start` is a row or a list of rows, which are the first level and so come last. All ranks give the same.
    With `comm`, a rank gets as many elements of p as it gave rows. They have the type of the matrix's indices.
    `local` then orders each rank's rows among themselves.
    `return_figures` gives p and its `Figures`.
    """
    def prepare() -> tuple[int, NDArray[np.int64], bool]:
        if (method, objective) not in _METHODS:
            raise Error("the method is 'george-liu', or 'best' with the objective 'bandwidth' or 'profile'; "
                        f"not {method!r} with {objective!r}")
        if effort is not None and (method != "best" or not effort > 0):
            raise Error("an effort goes with the method 'best', and is above 0")
        size = block_size_of(graph) if block_size is None else operator.index(block_size)
        if size < 1:
            raise Error(f"the block size must be at least 1, and not {size}")
        starts = np.atleast_1d([] if start is None else start)
        if starts.ndim != 1 or (starts.size > 0 and starts.dtype.kind not in "iu"):
            raise Error("`start` is a row's number or a list of them; for a mask, give its np.flatnonzero")
        return size, starts.astype(np.int64), size == block_size_of(graph) > 1 and not return_figures

    def rows_to_order() -> Rows:
        matrix = pattern_of_blocks(graph) if by_blocks else compressed(graph, may_transpose=comm is None)
        if comm is None and matrix.shape[0] != matrix.shape[1]:
            raise Error(f"the matrix is {np.shape(graph)[0]} x {np.shape(graph)[1]}, and must be square")
        return Rows.of(matrix)

    size, starts, by_blocks = agree(comm, prepare)
    by_blocks = by_blocks if comm is None else all(comm.allgather(by_blocks))
    rows = agree(comm, rows_to_order).with_common_index_type(comm)
    starts = starts // size if by_blocks else starts
    options = _binding.Options(_METHODS[method, objective] | (_binding.SYMMETRIC if symmetric_mode else 0), bool(local),
                               1 if by_blocks else size, effort or 1, starts.size, starts.ctypes.data)
    permutation = np.empty(rows.count, rows.indices.dtype)
    figures = np.empty(5, np.int64)
    _binding.call("order_with", comm, rows.as_struct(), options, permutation.ctypes.data,
                  figures.ctypes.data if return_figures else None)
    if by_blocks:
        kind = permutation.dtype if rows.columns * size <= np.iinfo(permutation.dtype).max else np.dtype(np.int64)
        permutation = (permutation[:, None].astype(kind) * size + np.arange(size, dtype=kind)).ravel()
    return (permutation, Figures(*figures.tolist())) if return_figures else permutation


def visualization_matrix(matrix: Any, shape: Any = None, *,
                         function: Literal["density", "abs", "real", "imag"] = "density",
                         comm: Optional[Communicator] = None) -> Optional[NDArray[np.float32]]:
    """A small array for `imshow`, whose each element is the mean of `function` over one block of the matrix.

    "density" is 1 for a nonzero, and the others are the magnitude of the value or of one part of it.
    `shape` is at most the matrix's; by default its longer side is at most 1024.
    With `comm`, rank 0 gets the array, and the others None.
    """
    def prepare() -> tuple[Rows, bool, Optional[tuple[int, ...]]]:
        if function not in _FUNCTIONS:
            raise Error(f"the function is one of {', '.join(_FUNCTIONS)}; not {function!r}")
        if shape is not None and len(shape) != 2:
            raise Error(f"a shape has 2 numbers, and {shape!r} has {len(shape)}")
        given = compressed(matrix, may_transpose=comm is None)
        values = given.data
        if function in ("real", "imag"):
            values = getattr(values, function)
        elif given.dtype.kind == "c":  # the library takes real numbers, so repeats are summed here
            given = given.copy()
            given.sum_duplicates()
            values = np.abs(given.data)
        return Rows.of(given, values), given.format == "csc", None if shape is None else (*map(operator.index, shape),)

    rows, transposed, size = agree(comm, prepare)
    rows = rows.with_common_index_type(comm)
    whole = (rows.count if comm is None else sum(comm.allgather(rows.count)), rows.columns)
    is_root = comm is None or comm.Get_rank() == 0

    def allocate() -> tuple[tuple[int, ...], NDArray[np.float32]]:
        sides = _default_shape(whole) if size is None else size[::-1] if transposed else size
        if not all(1 <= side <= most for side, most in zip(sides, whole)):
            raise Error("the shape must have from 1 to as many rows and columns as the matrix")
        return sides, np.empty(sides if is_root else (0, 0), np.float32)

    sides, means = agree(comm, allocate)
    _binding.call("acquire", comm, rows.as_struct(), _FUNCTIONS[function], *sides, means.ctypes.data)
    return None if not is_root else means.T if transposed else means


def _default_shape(shape: tuple[int, int]) -> tuple[int, ...]:
    longest = max(*shape, _LONGEST_DEFAULT_SIDE)
    return tuple(-(-side * _LONGEST_DEFAULT_SIDE // longest) for side in shape)
