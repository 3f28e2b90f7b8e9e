"""A symmetric permutation of rows that are distributed. No rank holds more than its own share of anything."""
from __future__ import annotations

from typing import Any, Callable, Optional

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from ._binding import Communicator, Error
from ._rows import agree, block_size_of, compressed


class Runs:
    """Each rank's run of the rows."""

    def __init__(self, comm: Optional[Communicator], count: int):
        self.swap: Callable[[list[Any]], list[Any]] = (lambda parts: parts) if comm is None else comm.alltoall
        self.begins = np.cumsum([0, *([count] if comm is None else comm.allgather(count))])
        self.first = int(self.begins[0 if comm is None else comm.Get_rank()])
        self.total = int(self.begins[-1])

    def by_owner(self, rows: NDArray[Any]) -> list[NDArray[Any]]:
        """The positions in `rows` of those that each rank holds."""
        owners = np.searchsorted(self.begins, rows, side="right") - 1
        order = np.argsort(owners, kind="stable")
        return list(np.split(order, np.searchsorted(owners[order], range(1, len(self.begins) - 1))))

    def fetch(self, own: Any, rows: NDArray[Any], join: Callable[[list[Any]], Any]) -> Any:
        """Those rows of an array or a matrix, of which this rank holds `own`."""
        positions = self.by_owner(rows)
        asked = self.swap([rows[some] for some in positions])
        arrived = join(self.swap([own[some - self.first] for some in asked]))
        return arrived[np.argsort(np.concatenate(positions))]


def permute(matrix: Any, permutation: Any, *, comm: Optional[Communicator] = None) -> Any:
    """`matrix[p][:, p]` of a sparse matrix, or `matrix[p]` of a NumPy array, such as a right-hand side.

    With `comm`, each rank gives its own rows and its own stretch of p, and gets as many rows back. The result is CSR,
    or BSR for a BSR matrix with square blocks.
    """
    def prepare() -> tuple[Any, NDArray[Any]]:
        own = compressed(matrix, may_transpose=False) if scipy.sparse.issparse(matrix) else np.asarray(matrix)
        olds = np.asarray(permutation)
        if olds.shape != own.shape[:1] or olds.ndim != 1 or (olds.size > 0 and olds.dtype.kind not in "iu"):
            raise Error("the permutation needs one whole number for each row")
        return own, olds.astype(np.int64)

    own, olds = agree(comm, prepare)
    runs = Runs(comm, len(olds))
    is_sparse = scipy.sparse.issparse(own)

    def require(condition: bool, otherwise: str) -> None:
        if not (condition if comm is None else all(comm.allgather(condition))):
            raise Error(otherwise)

    require(not is_sparse or own.shape[1] == runs.total, "the matrix must be square")
    require(bool(np.all((olds >= 0) & (olds < runs.total))), f"the permutation must be of 0 to {runs.total - 1}")
    new_of_old = np.full(len(olds), -1)
    for old, new in runs.swap([(olds[some], runs.first + some) for some in runs.by_owner(olds)]):
        new_of_old[old - runs.first] = new
    require(bool(np.all(new_of_old >= 0)), "the permutation has an index twice")
    if not is_sparse:
        return runs.fetch(own, olds, np.concatenate)

    rows = runs.fetch(own, olds, lambda parts: scipy.sparse.vstack(parts, format="csr"))
    columns, of_entry = np.unique(rows.indices, return_inverse=True)
    moved = type(own)((rows.data, runs.fetch(new_of_old, columns, np.concatenate)[of_entry], rows.indptr), rows.shape)
    moved.sort_indices()
    return moved.tobsr(matrix.blocksize) if block_size_of(matrix) > 1 else moved
