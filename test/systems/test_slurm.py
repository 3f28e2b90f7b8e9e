"""Batch scripts and host files under a real Slurm, which the test starts: two nodes on this machine's loopback."""
import csv
import getpass
import os
import socket
import subprocess
import time
from contextlib import ExitStack
from pathlib import Path

import pytest
from conftest import PROGRAMS, needs, output_of

pytestmark = [needs("slurmctld", "slurmd", "sbatch", "munged"),
              pytest.mark.skipif(os.getuid() != 0, reason="needs root")]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.3)


@pytest.fixture(scope="module")
def slurm(tmp_path_factory):
    folder = tmp_path_factory.mktemp("slurm")
    (folder / "key").write_bytes(os.urandom(128))
    (folder / "key").chmod(0o600)
    (folder / "topology.conf").write_text("SwitchName=top Nodes=n[1-2]\n")
    nodes = "".join(f"NodeName={name} NodeHostname=localhost NodeAddr=127.0.0.1 Port={free_port()} CPUs=2 "
                    "Sockets=1 CoresPerSocket=2 ThreadsPerCore=1\n" for name in ("n1", "n2"))
    (folder / "slurm.conf").write_text(f"""ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={free_port()}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser={getpass.getuser()}
AuthInfo=socket={folder}/munge
StateSaveLocation={folder}
SlurmdSpoolDir={folder}/%n
TmpFS={folder}/%n
SlurmdLogFile={folder}/%n/log
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/%n.pid
SlurmdParameters=config_overrides
ProctrackType=proctrack/linuxproc
TaskPlugin=task/affinity
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
TopologyPlugin=topology/tree
SchedulerParameters=batch_sched_delay=0
MpiDefault=pmix
{nodes}PartitionName=all Nodes=ALL Default=YES
""")
    with pytest.MonkeyPatch.context() as patch, ExitStack() as daemons:
        patch.setenv("SLURM_CONF", str(folder / "slurm.conf"))
        patch.setenv("OMPI_MCA_btl", "self,vader,tcp")  # the two nodes share no memory
        patch.setenv("OMPI_MCA_btl_tcp_if_include", "lo")

        def start(name, *command):
            process = subprocess.Popen(command, stdout=(folder / f"{name}.log").open("w"), stderr=subprocess.STDOUT)
            daemons.callback(process.wait)
            daemons.callback(process.terminate)

        start("munged", "munged", "--foreground", "--force", f"--key-file={folder}/key", f"--socket={folder}/munge",
              f"--pid-file={folder}/munged.pid", f"--seed-file={folder}/seed")
        wait_until((folder / "munge").exists)
        start("slurmctld", "slurmctld", "-D")
        for name in ("n1", "n2"):
            (folder / name).mkdir()  # with one /tmp, the two nodes would take the same folder for PMIx
            start(name, "slurmd", "-D", "-N", name)
        wait_until(lambda: subprocess.run(["sinfo", "-hNo%t"], capture_output=True).stdout.split() == [b"idle"] * 2)
        yield


def test_a_study_is_submitted_and_collected(slurm, semigrid):
    study = [PROGRAMS / "semigrid-scaling", "-o", "a study"]
    output_of(*study, "--slurm", "--cores-per-node=2", "--ranks=1,2", "--threads=1,2", "--repeat=2", "--",
              PROGRAMS / "semigrid", "rcm", "stencil3d:12", "--json")
    output_of("a study/submit.sh")
    wait_until(lambda: not output_of("squeue", "-h"))
    logs = [path.read_text() for path in Path("a study").glob("*.log")]
    assert len(list(Path("a study").glob("*.run?.json"))) == 8, logs
    output_of(*study, "--collect")
    rows = list(csv.DictReader(Path("a study/scaling.csv").open()))
    assert [(row["ranks"], row["threads"], row["runs"]) for row in rows] == [
        ("1", "1", "2"), ("1", "2", "2"), ("2", "1", "2"), ("2", "2", "2")]


def run_job(options, remap_options, launch):
    """Remaps in a batch job, and then launches. Gives each rank's node."""
    Path("profile.txt").write_text("0 2 1000\n2 0 1000\n1 3 1000\n3 1 1000\n0 1 1\n")
    Path("program").write_text('#!/bin/sh\necho "$SLURM_PROCID $SLURMD_NODENAME"\n')
    Path("program").chmod(0o755)
    Path("job").write_text(f"""#!/bin/bash
set -eu
scontrol show topology > topology.txt
"{PROGRAMS}/semigrid" remap profile.txt --topology topology.txt --format slurm {remap_options} -o hosts.txt > report
{launch} > placed
""")
    output_of("sbatch", "--wait", "--nodes=2", "--ntasks=4", *options, "--output=job.log", "job")
    placed = dict(line.split() for line in Path("placed").read_text().splitlines())
    return [placed[str(rank)] for rank in range(4)]


def test_the_ranks_start_where_remap_has_put_them(slurm, semigrid):
    placed = run_job([], "--steps 200", """eval "$(sed -n 's/^launch *//p' report)" """)
    assert placed == Path("hosts.txt").read_text().split()
    assert placed[0] == placed[2] != placed[1] == placed[3]


@pytest.mark.parametrize("hosts", ["", "--hosts n1,n2"])
@pytest.mark.parametrize("distribution", ["block", "cyclic"])
def test_the_given_placement_is_that_of_srun(slurm, semigrid, distribution, hosts):
    placed = run_job(["--distribution", distribution], f"--steps 0 {hosts}", "srun ./program")
    assert placed == Path("hosts.txt").read_text().split()
