"""A cluster's disks and MPI, mocked on one machine."""
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from conftest import PROGRAMS, ROOT, needs, output_of

HERE = "/proc/self/cwd/"  # a path that leads to another folder on each rank
MPIEXEC = os.environ["SEMIGRID_MPIEXEC"]


def run(command, **environment):
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=120,
                          stdin=subprocess.DEVNULL, env={**os.environ, "OMP_NUM_THREADS": "1", **environment})


def on_nodes(semigrid, *arguments):
    result = run(semigrid.command_on_nodes(*arguments))
    assert result.returncode == 0, result.stderr
    return result


def with_fault(semigrid, fault, rank, *arguments, **environment):
    return run([MPIEXEC, "-n", "3", "env", f"LD_PRELOAD={PROGRAMS / 'libfaults.so'}", f"FAULT={fault}",
                f"FAULT_RANK={rank}", *semigrid.command(*arguments)], **environment)


def blocks(path):
    return pytest.importorskip("h5py").File(path)["B"][:].tolist()


def test_nodes_that_do_not_share_the_outputs_folder(semigrid):
    semigrid.json("rcm", "rmat:10", "-o", "p")
    on_nodes(semigrid, "rcm", "rmat:10", "-o", HERE + "p")
    assert Path("node0/p").read_text() == Path("p").read_text()
    semigrid.json("vismat", "rmat:10", "-o", "b.h5")
    on_nodes(semigrid, "vismat", "rmat:10", "-o", HERE + "b.h5")
    assert blocks("node0/b.h5") == blocks("b.h5")
    assert os.listdir("node1") == os.listdir("node2") == []

    semigrid.json("spy", "b.h5", "-o", "b.svg")
    on_nodes(semigrid, "spy", "b.h5", "-o", "b.svg")
    assert Path("node0/b.svg").read_bytes() == Path("b.svg").read_bytes()


@pytest.mark.parametrize("others_have_a_namesake", [False, True])
def test_an_input_that_only_rank_0_sees(semigrid, others_have_a_namesake):
    for rank in range(3 if others_have_a_namesake else 1):
        Path(f"node{rank}").mkdir()
        Path(f"node{rank}/a").write_text(f"1 2 {rank + 1}\n" * 300)
    result = on_nodes(semigrid, "info", "a", "--json")
    assert '"abs_sum": 300.0' in result.stdout and "rank 0 reads it alone" in result.stderr


def test_only_rank_0_writes_to_nfs(semigrid):
    semigrid.json("rcm", "rmat:10", "-o", "p")
    assert with_fault(semigrid, "nfs", 1, "rcm", "rmat:10", "-o", "victim").returncode == 0
    assert Path("victim").read_text() == Path("p").read_text()
    forced = with_fault(semigrid, "nfs", 1, "rcm", "rmat:10", "-o", "victim", SEMIGRID_WRITERS="all",
                        OMPI_MCA_odls_base_sigkill_timeout="0")
    assert forced.returncode == 1 and "Input/output error" in forced.stderr
    assert with_fault(semigrid, "write", 1, "rcm", "rmat:10", "-o", "victim", SEMIGRID_WRITERS="one").returncode == 0


@pytest.mark.parametrize("folder, io", [("d" * 250, "ompio"), ("run:1", "^ompio")], ids=["long", "colon"])
def test_paths_that_mpi_io_cannot_take(semigrid, monkeypatch, folder, io):
    monkeypatch.setenv("OMPI_MCA_io", io)
    Path(folder).mkdir()
    semigrid.json("vismat", "rmat:10", "-o", "b.h5")
    semigrid.json("vismat", "rmat:10", "-o", f"{folder}/b.h5", ranks=2)
    assert blocks(f"{folder}/b.h5") == blocks("b.h5")


@needs("ompi_info")
def test_a_sites_settings_stand(semigrid, monkeypatch, tmp_path):
    if "pml: ucx" not in output_of("ompi_info", "--mca", "pml", "ucx"):
        pytest.skip("this Open MPI has no UCX")
    Path(".openmpi").mkdir()
    Path(".openmpi/mca-params.conf").write_text("pml = ucx\npml_ucx_tls = any\npml_ucx_devices = any\nbtl = self\n")
    monkeypatch.delenv("OMPI_MCA_pml")
    result = run(semigrid.command("rcm", "path:99", ranks=2), HOME=str(tmp_path), UCX_TLS="sm,self")
    assert result.returncode == 0, result.stderr


def test_runs_side_by_side(semigrid):
    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(run, [semigrid.command("info", "path:5")] * 16))
    assert [result.stderr for result in results if result.returncode != 0] == []


def test_an_mpi_without_threads(semigrid):
    result = run([MPIEXEC, "-n", "1", "env", f"LD_PRELOAD={PROGRAMS / 'libfaults.so'}", "FAULT=threads", "FAULT_RANK=0",
                  *semigrid.command("info", "path:5")], OMP_NUM_THREADS="2")
    assert "MPI_THREAD_FUNNELED" in result.stderr and "1 rank x 1 thread\n" in result.stdout


def test_the_scaling_script_gives_each_rank_its_own_cores(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "apps/scaling")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    from semigrid_scaling.launching import Case, launch
    cores = len({line for line in output_of("lscpu", "--parse=socket,core").splitlines() if line[0] != "#"})
    if cores < 2 or len(os.sched_getaffinity(0)) < os.cpu_count():
        pytest.skip("needs two cores, and the whole machine")

    def cpus(case):
        report = ["sh", "-c", "echo $OMP_PROC_BIND $(grep Cpus_allowed: /proc/self/status)"]
        lines = [line.split() for line in output_of(*launch(case, "mpirun", []), *report).splitlines()]
        return {line[0] for line in lines}, [int(line[-1].replace(",", ""), 16) for line in lines]

    policy, (first, second) = cpus(Case(2, 1, []))
    assert policy == {"close"} and first & second == 0
    assert cpus(Case(1, 2, [])) == ({"close"}, [first | second])
    assert cpus(Case(2, cores, []))[0] == {"false"}


@needs("cmake", "cc", "h5pcc.openmpi", "h5cc")
@pytest.mark.parametrize("mpi_h, expected", [("#define OPEN_MPI 1", "openmpi"), ("#define MPICH 1", "serial")])
def test_hdf5_is_chosen_to_match_the_mpi(semigrid, mpi_h, expected):
    if shutil.which("h5pcc.mpich"):
        expected = expected.replace("serial", "mpich")
    Path("mpi.h").write_text(mpi_h + "\n")
    Path("CMakeLists.txt").write_text(f"""cmake_minimum_required(VERSION 3.22)
        project(probe C CXX)
        add_library(MPI::MPI_CXX INTERFACE IMPORTED)
        set_target_properties(MPI::MPI_CXX PROPERTIES INTERFACE_INCLUDE_DIRECTORIES ${{PROJECT_SOURCE_DIR}})
        set(MPI_FOUND ON)
        set(HDF5_PREFER_PARALLEL ON)
        include("{ROOT}/cmake/MatchingMpi.cmake")
        semigrid_find_hdf5()
        message(STATUS "chosen ${{HDF5_C_LIBRARY_hdf5}} ${{HDF5_INCLUDE_DIRS}}")
        """)
    [chosen] = [line for line in output_of("cmake", "-S", ".", "-B", "built").splitlines() if "-- chosen" in line]
    assert f"hdf5/{expected}/libhdf5.so /usr/include/hdf5/{expected}" in chosen
