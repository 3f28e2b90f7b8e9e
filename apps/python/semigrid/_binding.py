"""The calls of semigrid.h, through ctypes, with exceptions for their statuses."""
from __future__ import annotations

import ctypes
import signal
import threading
from ctypes import c_char_p, c_double, c_int, c_int64, c_void_p
from pathlib import Path
from typing import Any, Optional, Protocol

RCM, BEST_BANDWIDTH, BEST_PROFILE = 0, 1, 2
SYMMETRIC = 256
_OK, _FAILED = 0, 1


class Communicator(Protocol):
    """What is used of an mpi4py communicator."""

    def py2f(self) -> int: ...

    def Get_rank(self) -> int: ...

    def alltoall(self, sendobj: Any) -> list[Any]: ...

    def allgather(self, sendobj: Any) -> list[Any]: ...


class Error(ValueError):
    """The input was refused. With a communicator, every rank raises it, and the program may go on."""


class RankError(RuntimeError):
    """This rank alone failed, as when its memory ran out. Any others may be waiting: call `comm.Abort()`."""


class Csr(ctypes.Structure):
    _fields_ = [("local_rows", c_int64), ("columns", c_int64), ("offsets", c_void_p), ("indices", c_void_p),
                ("values", c_void_p), ("index_bytes", c_int), ("base", c_int)]


class Options(ctypes.Structure):
    _fields_ = [("method", c_int), ("local", c_int), ("block_size", c_int64), ("effort", c_double),
                ("start_count", c_int64), ("starts", c_void_p)]


_library = ctypes.CDLL(str(Path(__file__).with_name("libsemigrid_c.so")))
_library.semigrid_last_error.restype = c_char_p
_ARGUMENTS: dict[str, list[Any]] = {"order_with": [ctypes.POINTER(Csr), ctypes.POINTER(Options), c_void_p, c_void_p],
                                    "acquire": [ctypes.POINTER(Csr), c_char_p, c_int64, c_int64, c_void_p]}
for _name, _types in _ARGUMENTS.items():
    getattr(_library, f"semigrid_{_name}_serial").argtypes = _types
    # A Fortran handle is an int in every MPI, where a C handle may be a pointer.
    getattr(_library, f"semigrid_{_name}_f").argtypes = [c_int, *_types]


def call(name: str, comm: Optional[Communicator], *arguments: object) -> None:
    """Other Python threads run meanwhile. Without a communicator, Ctrl-C ends the call."""
    if comm is None:
        watches = (threading.current_thread() is threading.main_thread()
                   and signal.getsignal(signal.SIGINT) is signal.default_int_handler)
        try:
            if watches:
                _library.semigrid_watch_interrupts()
            status = getattr(_library, f"semigrid_{name}_serial")(*arguments)
        finally:
            if watches:
                _library.semigrid_stop_watching()
    else:
        status = getattr(_library, f"semigrid_{name}_f")(comm.py2f(), *arguments)
    if status != _OK:
        raise (Error if status == _FAILED else RankError)(_library.semigrid_last_error().decode(errors="replace"))
