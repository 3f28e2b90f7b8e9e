"""A SciPy matrix as the arrays that the C interface takes, copied only where their type or order demands it."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable, Optional, TypeVar

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from ._binding import Communicator, Csr, Error

Result = TypeVar("Result")


def agree(comm: Optional[Communicator], work: Callable[[], Result]) -> Result:
    """If `work` raises on any rank, all raise the lowest such rank's exception, and so none is left waiting."""
    if comm is None:
        return work()
    failure = None
    try:
        result = work()
    except (TypeError, ValueError, MemoryError) as error:
        failure = error
    for found in comm.allgather(failure):
        if found is not None:
            raise found
    return result


def compressed(matrix: Any, may_transpose: bool) -> Any:
    """As CSR, or as CSC if that is what it is and the caller can take its columns for rows."""
    if not scipy.sparse.issparse(matrix):
        dense = np.asarray(matrix)
        if dense.ndim != 2 or dense.dtype.kind not in "biufc":
            raise TypeError(f"a sparse matrix or a 2D array of numbers is needed, not {type(matrix).__name__}")
        return scipy.sparse.csr_matrix(dense)
    if len(matrix.shape) != 2:
        raise Error(f"a matrix has 2 dimensions, and this has {len(matrix.shape)}")
    if matrix.format == "bsr":  # its zeros only fill the blocks out
        matrix = matrix.tocsr(copy=True)
        matrix.eliminate_zeros()
    return matrix if matrix.format == "csc" and may_transpose else matrix.tocsr()


def block_size_of(matrix: Any) -> int:
    is_of_nodes = scipy.sparse.issparse(matrix) and matrix.format == "bsr" and len(set(matrix.blocksize)) == 1
    return int(matrix.blocksize[0]) if is_of_nodes else 1


def pattern_of_blocks(matrix: Any) -> Any:
    """Of a BSR matrix: an entry for each block that has a nonzero."""
    has_nonzero = matrix.data[:, 0, 0] != 0  # which settles it for most
    unsure = np.flatnonzero(~has_nonzero)
    has_nonzero[unsure] = matrix.data[unsure].any(axis=(1, 2))
    blocks = scipy.sparse.csr_matrix((has_nonzero, matrix.indices, matrix.indptr),
                                     shape=[side // matrix.blocksize[0] for side in matrix.shape])
    if not blocks.data.all():
        blocks = blocks.copy()
        blocks.eliminate_zeros()
    return blocks


@dataclass
class Rows:
    """It keeps the arrays alive while the library reads them."""

    count: int
    columns: int
    offsets: NDArray[Any]
    indices: NDArray[Any]
    values: Optional[NDArray[np.float64]] = None

    @staticmethod
    def of(matrix: Any, values: Optional[NDArray[Any]] = None) -> Rows:
        """The library checks the arrays' contents, but cannot know their lengths."""
        count, columns = matrix.shape if matrix.format == "csr" else matrix.shape[::-1]
        narrow = matrix.indptr.dtype == matrix.indices.dtype == np.int32
        offsets, indices = (np.require(array, np.int32 if narrow else np.int64, ["C", "A"])
                            for array in (matrix.indptr, matrix.indices))
        if offsets.shape != (count + 1,):
            raise Error(f"indptr has {offsets.size} elements, and {count + 1} are needed")
        stored = indices.size if values is None else min(indices.size, values.size)
        if offsets[-1] > stored:
            raise Error(f"indptr ends at {offsets[-1]}, and only {stored} entries are stored")
        return Rows(count, columns, offsets, indices,
                    None if values is None else np.require(values, np.float64, ["C", "A"]))

    def with_common_index_type(self, comm: Optional[Communicator]) -> Rows:
        """SciPy chooses a width for each rank's rows by themselves."""
        if comm is None or max(comm.allgather(self.indices.itemsize)) == self.indices.itemsize:
            return self
        return Rows(self.count, self.columns, self.offsets.astype(np.int64), self.indices.astype(np.int64), self.values)

    def as_struct(self) -> Csr:
        return Csr(self.count, self.columns, self.offsets.ctypes.data, self.indices.ctypes.data,
                   None if self.values is None else self.values.ctypes.data, self.indices.itemsize, 0)
