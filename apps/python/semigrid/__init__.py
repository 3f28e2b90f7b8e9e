"""Orderings and pictures of SciPy's sparse matrices.

Without `comm`, a call runs on this process's threads, and MPI is not started. With an mpi4py communicator it is
collective: each rank gives its own rows, which follow those of the rank before, with all the columns.
"""
from __future__ import annotations

import operator
from typing import Any, Literal, Optional

import numpy as np
from numpy.typing import NDArray

from . import _binding
from ._binding import Communicator, Error, RankError
from ._rows import Rows, agree, compressed

__all__ = ["Error", "RankError", "reverse_cuthill_mckee", "visualization_matrix"]

_METHODS = {("george-liu", None): _binding.RCM, ("best", None): _binding.BEST_BANDWIDTH,
            ("best", "bandwidth"): _binding.BEST_BANDWIDTH, ("best", "profile"): _binding.BEST_PROFILE}
# What the library applies to the values that it is given.
_FUNCTIONS = {"density": b"density", "abs": b"abs", "real": b"real", "imag": b"real"}
_LONGEST_DEFAULT_SIDE = 1024


def reverse_cuthill_mckee(graph: Any, symmetric_mode: bool = False, *,
                          method: Literal["george-liu", "best"] = "george-liu",
                          objective: Optional[Literal["bandwidth", "profile"]] = None,
                          comm: Optional[Communicator] = None) -> NDArray[Any]:
    """The permutation p for which `graph[p][:, p]` has its entries close to the diagonal.

    It orders the stored pattern of A + A.T, as `semigrid rcm` does. CSR and CSC are read where they lie.

    `symmetric_mode` promises that the pattern is symmetric. If it is not, p may be a poor permutation.
    `method="best"` searches longer, for the least bandwidth or, with `objective="profile"`, the least profile.
    With `comm`, a rank gets as many elements of p as it gave rows. They have the type of the matrix's indices.
    """
    def prepare() -> Rows:
        if (method, objective) not in _METHODS:
            raise Error("the method is 'george-liu', or 'best' with the objective 'bandwidth' or 'profile'; "
                        f"not {method!r} with {objective!r}")
        matrix = compressed(graph, may_transpose=comm is None)
        if comm is None and matrix.shape[0] != matrix.shape[1]:
            raise Error(f"the matrix is {matrix.shape[0]} x {matrix.shape[1]}, and must be square")
        return Rows.of(matrix)

    rows = agree(comm, prepare).with_common_index_type(comm)
    permutation = np.empty(rows.count, rows.indices.dtype)
    flags = _METHODS[method, objective] | (_binding.SYMMETRIC if symmetric_mode else 0)
    _binding.call("order", comm, rows.as_struct(), flags, permutation.ctypes.data, None)
    return permutation


def visualization_matrix(matrix: Any, shape: Optional[tuple[int, int]] = None, *,
                         function: Literal["density", "abs", "real", "imag"] = "density",
                         comm: Optional[Communicator] = None) -> Optional[NDArray[np.float32]]:
    """A small array for `imshow`, whose each element is the mean of `function` over one block of the matrix.

    "density" is 1 for a stored entry, and the others are the magnitude of the value or of one part of it.
    `shape` is at most the matrix's; by default its longer side is at most 1024.
    With `comm`, rank 0 gets the array, and the others None.
    """
    def prepare() -> tuple[Rows, bool, Optional[tuple[int, ...]]]:
        if function not in _FUNCTIONS:
            raise Error(f"the function is one of {', '.join(_FUNCTIONS)}; not {function!r}")
        if shape is not None and len(shape) != 2:
            raise Error(f"a shape has 2 numbers, and {shape!r} has {len(shape)}")
        given = compressed(matrix, may_transpose=comm is None)
        values = None if function == "density" else given.data
        if function == "abs" and given.dtype.kind == "c":  # the library takes real numbers
            values = np.abs(given.data)
        elif function in ("real", "imag"):
            values = getattr(given.data, function)
        return Rows.of(given, values), given.format == "csc", shape and tuple(map(operator.index, shape))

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
