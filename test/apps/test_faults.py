"""When the machine fails, all ranks end with a non-zero status, and an earlier output is intact."""
import gzip
import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest

BANNER = "%%MatrixMarket matrix coordinate real general\n"


def run_with_fault(semigrid, fault, rank, *arguments, at=0):
    """Gives the errors."""
    library = Path(os.environ["SEMIGRID"]).with_name("libfaults.so")
    command = semigrid.command(*arguments, ranks=4)
    command[3:3] = ["env", f"LD_PRELOAD={library}", f"FAULT={fault}", f"FAULT_RANK={rank}", f"FAULT_AT={at}"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=120,
                            env=dict(os.environ, OMP_NUM_THREADS="1", OMPI_MCA_odls_base_sigkill_timeout="0"))
    assert result.returncode == 1, result.stderr
    return [line for line in result.stderr.splitlines() if line.startswith("semigrid: error")]


@pytest.mark.parametrize("rank", [0, 2])
@pytest.mark.parametrize("fault, matrix, output, words", [("read", "victim.mtx", "p", "Input/output error"),
                                                          ("write", "a.mtx", "victim", "No space left")])
def test_a_disk_fails_on_one_rank(semigrid, fault, rank, matrix, output, words):
    semigrid.json("generate", "path:3000", "-o", matrix)
    Path(output).write_text("earlier")
    [error] = run_with_fault(semigrid, fault, rank, "rcm", matrix, "-o", output)
    assert "victim" in error and words in error
    assert Path(output).read_text() == "earlier" and len(os.listdir()) == 2


@pytest.mark.parametrize("rank, at", [(0, 1), (3, 1), (1, 4), (0, 7), (2, 10)])
def test_memory_runs_out_on_one_rank(semigrid, rank, at):
    Path("p").write_text("earlier")
    [error] = run_with_fault(semigrid, "memory", rank, "rcm", "stencil3d:100x100x100,shuffle", "-o", "p", at=at)
    assert "out of memory" in error and Path("p").read_text() == "earlier"


def test_a_write_that_fails_midway_keeps_the_earlier_file(semigrid):
    Path("b.mtx").write_text("earlier")
    limit = 20 << 20  # MPI needs room for files of its own
    message = semigrid.refuses("generate", "path:1500000", "-o", "b.mtx",
                               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    assert "b.mtx: cannot write" in message
    assert os.listdir() == ["b.mtx"] and Path("b.mtx").read_text() == "earlier"


@pytest.mark.parametrize("ranks", [None, 4])
def test_an_unwritable_folder_is_found_before_the_work(semigrid, ranks):
    """Not even root may make a file in /proc."""
    assert "/proc/p: cannot write" in semigrid.refuses("rcm", "rmat:22", "-o", "/proc/p", ranks=ranks)


@pytest.mark.parametrize("number, ranks", [(signal.SIGTERM, None), (signal.SIGTERM, 4), (signal.SIGKILL, None),
                                           (signal.SIGKILL, 4), (signal.SIGUSR1, 4), (signal.SIGXCPU, None)])
def test_a_signal_while_writing(semigrid, number, ranks):
    Path("b.mtx").write_text("earlier")
    process = subprocess.Popen(semigrid.command("generate", "path:12000000", "-o", "b.mtx", ranks=ranks))
    while not any(path.stat().st_size for path in Path().glob(".*.part")):
        assert process.poll() is None
        time.sleep(0.002)
    children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
    os.kill(int(children[-1]) if ranks else process.pid, number)
    assert process.wait(60) != 0
    for child in children:
        for _ in range(1000):
            if not is_running(child):
                break
            time.sleep(0.01)
        assert not is_running(child)
    assert Path("b.mtx").read_text() == "earlier"
    assert number == signal.SIGKILL or os.listdir() == ["b.mtx"]


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False


@pytest.mark.parametrize("command", ["info", "rcm", "peripheral", "wavefront"])
@pytest.mark.parametrize("text", [BANNER + f"{10 ** 12} {10 ** 12} 0\n", f"{10 ** 12} 0\n", f"1 {10 ** 12}\n",
                                  f"t\n1 1 1 1\nrua {10 ** 12} {10 ** 12} 1 0\n(1I9) (1I9) (1E9.1)\n1\n"],
                         ids=["market", "metis", "edges", "boeing"])
def test_a_trillion_rows_are_refused_within_caps(semigrid, command, text):
    Path("a").write_text(text)
    message = semigrid.refuses(command, "a", preexec_fn=cap_memory_and_time)
    assert "error: a" in message and "out of memory" not in message


def cap_memory_and_time():
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


@pytest.mark.parametrize("arguments, work", [
    ("rcm stencil3d:215 --write-matrix B.npz", "writing"), ("rcm stencil3d:200 --method best", "ordering"),
    ("insitu f_4x4x4_float32.raw --size 8192x8192", "drawing"),
    ("insitu f_4x4x4_float32.raw --size 6000x6000 --render volume", "drawing"),
])
def test_a_whole_need_is_refused_at_the_start(semigrid, arguments, work):
    Path("f_4x4x4_float32.raw").write_bytes(bytes(256))
    message = semigrid.refuses(*arguments.split(), preexec_fn=cap_memory_and_time)
    assert f": {work} " in message and "needs about" in message and "where 2.1 GB may be used" in message


def test_endless_lines_and_expansion_are_refused_within_caps(semigrid):
    Path("long").write_text("1 " * (20 << 20))
    Path("bomb.gz").write_bytes(gzip.compress(gzip.compress(b"\n" * (16 << 20)) * 100))
    for name, words in [("long", "longer than the limit"), ("/dev/zero", "binary"), ("bomb.gz", "1000 times")]:
        assert words in semigrid.refuses("info", name, preexec_fn=cap_memory_and_time)
