"""Jobs that are known by their hosts, and the files that launch them."""
import json
import os
import random
import re
import subprocess
from pathlib import Path

import pytest

CASES = Path(__file__).parents[1] / "cases/network"
GUESSES, OPEN = CASES.parent / "guesses", CASES.parent / "open"
TREE = ["--topology", CASES / "tree.conf"]  # n01 to n04 on one switch, and n05 to n08 on another
PAIRS = CASES / "pairs.txt"  # 0 to 2, and 1 to 3


def routed(semigrid, *arguments, **options):
    """The hop-bytes, and the warnings."""
    result = semigrid.run("routes", *arguments, "--json", **options)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)["hop_bytes"], " ".join(re.findall("warning: (.*)", result.stderr))


@pytest.mark.parametrize("text, hop_bytes", [
    ("n01\nn05\nn02\nn06\n", 4000), ("N01.example.org, n05\r\n# mine\r\nn0[2,6]", 4000), ("n01 n05 n02 n06\n", 4000),
    ("n01 slots=3\nn05 slots=3 max_slots=8\n", 4000), ("n01:2\nn02:2\n", 4000), ("n01\nn01\nn05\nn05\n", 8000),
    ("n01 3\nn02 1\n", 2000)])
def test_host_files(semigrid, text, hop_bytes):
    Path("hosts").write_text(text)
    assert routed(semigrid, PAIRS, *TREE, "--hosts", "hosts") == (hop_bytes, "")


@pytest.mark.parametrize("text", [
    "n01\nn05\nn01\nn06\n", "n01,n05\nn01*1\nn06\n",
    "rank 3=n06 slot=0\nrank 0=n01 slot=0\nrank 2 = n01 slot=1\nrank 1=n05 slot=0-3\n"])
def test_mappings_that_name_hosts(semigrid, text):
    Path("m").write_text(text)
    assert routed(semigrid, PAIRS, *TREE, "--mapping", "m") == (2000, "")
    assert routed(semigrid, PAIRS, *TREE, "--mapping", "m", "--hosts", "n[01-08]") == (2000, "")
    assert "is not in --hosts" in semigrid.refuses("routes", PAIRS, *TREE, "--mapping", "m", "--hosts", "n[01-05]")


def test_hosts_that_do_not_fit(semigrid):
    Path("numbers").write_text("0\n1\n2\n7\n")
    Path("mixed").write_text("n01\n1\n2\n3\n")
    for options, words in [
            (["--hosts", "n[01-03],n99"], "the host 'n99' is not in"), (["--hosts", "hosts.txt"], "is no file"),
            (["--hosts", "n[01-03]", "--ranks-per-node", 1], "take 3 ranks, and the job has 4"),
            (["--hosts", "n[01-"], "is not closed"), (["--hosts", "n01,n01.x,n02,n03"], "the same node"),
            (["--hosts", "n[01-04]", "--mapping", "numbers"], "n08 is not among --hosts"),
            (["--mapping", "mixed"], "mixed, line 1: "), (["--hosts", "a;b"], "is no host name")]:
        assert words in semigrid.refuses("routes", PAIRS, *TREE, *options)
    assert "rank 0 on node n01 to rank 2 on node other1" in semigrid.refuses(
        "routes", PAIRS, "--topology", CASES / "islands.conf", "--hosts", "n01,n02,other1,n03", ranks=2)


def test_a_job_on_named_hosts_is_not_guessed(semigrid):
    assert "say which with --hosts" in semigrid.refuses("routes", PAIRS, *TREE)
    assert "a1" in semigrid.refuses("routes", PAIRS, *TREE, "--hosts", "a[1-4]")
    assert "--ranks-per-node" in semigrid.refuses("routes", CASES / "ten.txt", *TREE, "--hosts", "n01,n02,n05")
    assert routed(semigrid, PAIRS, "--topology", CASES / "interleaved.conf") == (4000, "")
    assert routed(semigrid, PAIRS, *TREE, "--hosts", "n01:1,n05:1,n06:2") == (6000, "")
    assert "give each one" in semigrid.refuses("routes", PAIRS, *TREE, "--hosts", "n01:1,n05,n06:2")


def test_inside_a_slurm_job(semigrid, monkeypatch):
    monkeypatch.setenv("SLURM_JOB_NODELIST", "n[01,05-06]")
    monkeypatch.setenv("SLURM_TASKS_PER_NODE", "1(x2),2")
    assert routed(semigrid, PAIRS, *TREE) == (6000, "")
    assert routed(semigrid, PAIRS, *TREE, "--ranks-per-node", 2) == (8000, "")
    assert routed(semigrid, PAIRS, *TREE, "--hosts", "n[01-04]") == (4000, "")
    assert "the 3 hosts take 3 ranks" in semigrid.refuses("routes", PAIRS, *TREE, "--ranks-per-node", 1)
    semigrid.json("remap", PAIRS, "--topology", "mesh:3", "--steps", 1000, "--format", "slurm", "-o", "hosts")
    assert sorted(Path("hosts").read_text().split()) == ["n01", "n05", "n06", "n06"]
    monkeypatch.setenv("SLURM_TASKS_PER_NODE", "1")  # as within `srun -n 1`
    monkeypatch.setenv("SLURM_NTASKS_PER_NODE", "2")
    assert routed(semigrid, PAIRS, *TREE)[0] == 8000  # 2 + 1 + 1
    monkeypatch.setenv("SLURM_TASKS_PER_NODE", "2(x")
    assert "SLURM_TASKS_PER_NODE: " in semigrid.refuses("routes", PAIRS, *TREE)


def test_cray_cabinets_are_groups(semigrid):
    job = [PAIRS, "--topology", "dragonfly:4x32x8", "--hosts", CASES / "xnames.hosts"]
    report = semigrid.json("remap", *job, "--steps", 1000, "-o", "m")
    assert (report["hop_bytes_before"], report["hop_bytes_after"]) == (6000, 4000)
    assert sorted(map(int, Path("m").read_text().split())) == [0, 1, 256, 257]
    assert routed(semigrid, *job, "--mapping", "m")[0] == 4000
    assert "only 1 groups" in semigrid.refuses("routes", PAIRS, "--topology", "dragonfly:1x4x4", *job[3:])


def dealt_by_srun(options, allocation):
    """Each task's host under srun's block distribution."""
    hosts = options["--nodelist"].split(",") if "--nodelist" in options else allocation[:int(options["--nodes"])]
    tasks, most = int(options["--ntasks"]), int(options["--ntasks-per-node"])
    counts = [1] * len(hosts)
    for turn in range(len(hosts) * most):
        k = turn // most if options["--distribution"] == "block,Pack" else turn % len(hosts)
        counts[k] += sum(counts) < tasks and counts[k] < most
    return [host for host, count in zip(hosts, counts) for _ in range(count)]


def launched(form, text, line, allocation, cores):
    """Each rank's host, as the launcher would read the file."""
    options = dict(word.split("=", 1) for word in line.split() if word.startswith("--") and "=" in word)
    if form == "openmpi":
        rows = re.findall(r"^rank (\d+)=(\S+) slot=(\d+)(?:-(\d+))?$", text, re.MULTILINE)
        bound = [(host, core) for _, host, first, last in rows for core in range(int(first), int(last or first) + 1)]
        assert len(set(bound)) == cores * len(rows)
        return {int(rank): host for rank, host, _, _ in rows}
    if form == "plain":
        return None
    assert int(options.get("--cpus-per-task", 1)) == cores
    if form == "slurm":
        return dict(enumerate(text.split()))
    return dict(zip(map(int, re.split(r"[,\s]+", text.strip())), dealt_by_srun(options, allocation), strict=True))


@pytest.mark.parametrize("seed", range(12))
def test_launcher_files_cost_what_was_reported(semigrid, monkeypatch, seed):
    chance = random.Random(seed)
    names = chance.sample([f"n{k}" for k in range(1, 25)], 24)
    leaf = {name: k // 4 for k, name in enumerate(names)}
    Path("t").write_text("".join(f"SwitchName=s{k} Nodes={','.join(names[4 * k:4 * k + 4])}\n" for k in range(6))
                         + "SwitchName=p0 Switches=s[0-2]\nSwitchName=p1 Switches=s[3-5]\n"
                           "SwitchName=top Switches=p0,p1\n")
    allocation = sorted(chance.sample(names, chance.randint(3, 9)), key=lambda name: int(name[1:]))
    most, cores = chance.randint(1, 4), chance.randint(1, 3)
    counts = [most] * len(allocation)
    job = ["p", "--topology", "t", "--steps", 20000, "--cores-per-rank", cores]
    if seed % 3 == 0:  # as srun deals them
        counts = sorted((most + chance.randint(0, 1) for _ in allocation), reverse=True)
        monkeypatch.setenv("SLURM_JOB_NODELIST", ",".join(allocation))
        monkeypatch.setenv("SLURM_TASKS_PER_NODE", ",".join(map(str, counts)))
    else:  # packed, and some of the allocation may stay idle
        counts[-1] = chance.randint(1, most)
        counts = counts[seed % 2:]
        job += ["--hosts", ",".join(allocation), "--ranks-per-node", most]
    ranks = sum(counts)
    flows = [(rank, chance.randrange(ranks), chance.randint(1, 999)) for rank in range(ranks) for _ in range(2)]
    Path("p").write_text("".join(f"{a} {b} {size}\n" for a, b, size in flows))

    def cost(host):
        def hops(a, b):
            return 2 * ((a != b) + (leaf[a] != leaf[b]) + (leaf[a] // 3 != leaf[b] // 3))
        return sum(size * hops(host[a], host[b]) for a, b, size in flows)

    before = [host for host, count in zip(allocation, counts) for _ in range(count)]
    for form in ("slurm", "openmpi", "cray", "plain"):
        hosts = ",".join(f"{host}:{count}" for host, count in zip(allocation, counts))
        in_sruns_order = ["--hosts", hosts] if form == "cray" and seed % 3 == 0 else []
        report = semigrid.json("remap", *job, *in_sruns_order, "--format", form, "-o", "file")
        text = Path("file").read_text()
        after = (launched(form, text, "".join(report["launch"]), allocation, cores)
                 or dict(enumerate(names[int(node)] for node in text.split())))
        assert sorted(after.values()) == sorted(before)
        assert (cost(before), cost(after)) == (report["hop_bytes_before"], report["hop_bytes_after"])


def test_relative_hosts_are_said_to_need_a_scheduler(semigrid):
    result = semigrid.run("remap", PAIRS, "--topology", "mesh:4", "--steps", 0, "--format", "openmpi", "-o", "r")
    assert "+n3" in Path("r").read_text() and "only inside a scheduler's job" in result.stderr


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="a binding of two cores needs two cores")
def test_open_mpi_binds_a_rank_to_its_cores(semigrid):
    if "Open" not in subprocess.run(["mpirun", "--version"], capture_output=True, text=True).stdout:
        pytest.skip("needs Open MPI")
    Path("p").write_text("0 0 1\n")
    Path("program").write_text("#!/bin/sh\nexec env -u OMP_NUM_THREADS nproc\n")
    Path("program").chmod(0o755)
    version_5 = " 5." in subprocess.run(["mpirun", "--version"], capture_output=True, text=True).stdout
    widths = []
    for cores in (1, 2):
        report = semigrid.json("remap", "p", "--topology", "mesh:1", "--format", "openmpi", "--cores-per-rank", cores,
                               "-o", "rankfile")
        widths.append(int(subprocess.run(report["launch"][version_5], shell=True, check=True, capture_output=True,
                                         timeout=60).stdout))
    assert widths[1] == 2 * widths[0]


def in_slurm_job(monkeypatch, **variables):
    for name, value in variables.items():
        monkeypatch.setenv(f"SLURM_{name}", str(value))


def test_a_rank_gets_the_cores_of_its_slurm_task(semigrid, monkeypatch):
    in_slurm_job(monkeypatch, JOB_NODELIST="n[1-2]", TASKS_PER_NODE="2(x2)", CPUS_PER_TASK=8)
    semigrid.json("remap", GUESSES / "cross.txt", "--topology", GUESSES / "tree.conf", "--format", "openmpi",
                  "--steps", 100, "-o", "m")
    assert sorted(re.findall(r"slot=(\S+)", Path("m").read_text())) == ["0-7", "0-7", "8-15", "8-15"]


@pytest.mark.parametrize("distribution, nodes", [("block:cyclic", "0 0 0 1 1"), ("cyclic", "0 1 0 1 0"),
                                                 ("plane=2", "0 0 1 1 0")])
def test_the_distribution_is_slurms(semigrid, monkeypatch, distribution, nodes):
    in_slurm_job(monkeypatch, JOB_NODELIST="n[1-2]", NTASKS=5, TASKS_PER_NODE="3,2", DISTRIBUTION=distribution)
    Path("ends.txt").write_text("0 4 1\n")
    for job in [[GUESSES / "pair.txt"], ["ends.txt", "--hosts", "n1,n2"]]:
        semigrid.json("remap", *job, "--topology", GUESSES / "tree.conf", "--steps", 0, "-o", "m")
        assert Path("m").read_text().split() == nodes.split()


@pytest.mark.parametrize("variables, hosts, option", [
    (dict(JOB_NODELIST="x[1-2]", TASKS_PER_NODE="2(x2)"), [], "--hosts"),
    (dict(JOB_NODELIST="x[1-2]", TASKS_PER_NODE="2(x2)", DISTRIBUTION="cyclic"), ["--hosts", "n1,n2"], "--mapping"),
    (dict(JOB_NODELIST="n[1-2]", TASKS_PER_NODE="64(x2)"), [], "--ranks-per-node")])
def test_a_slurm_job_that_may_lie_otherwise_gets_no_file(semigrid, monkeypatch, variables, hosts, option):
    in_slurm_job(monkeypatch, **variables)
    job = ["remap", GUESSES / "cross.txt", "--topology", GUESSES / "tree.conf", "--steps", 0, "-o", "m"]
    assert option in semigrid.refuses(*job, *hosts, ranks=2)
    semigrid.json(*job, "--hosts", "n1,n2", "--ranks-per-node", 2)
    assert Path("m").read_text().split() == ["0", "0", "1", "1"]


@pytest.mark.parametrize("version", ["25.11.2", "26.05.0"])
def test_slurm_is_asked_where_the_order_of_the_nodes_depends_on_it(semigrid, monkeypatch, version):
    Path("srun").write_text(f"#!/bin/sh\necho slurm {version}\n")
    Path("srun").chmod(0o755)
    monkeypatch.setenv("PATH", f"{Path.cwd()}:{os.environ['PATH']}")
    in_slurm_job(monkeypatch, JOB_NODELIST="n[1-4]", TASKS_PER_NODE="2(x4)")
    job = ["remap", GUESSES / "chain8.txt", "--topology", GUESSES / "interleaved.conf", "--format", "cray", "--steps",
           0]
    if version < "26":
        assert semigrid.json(*job, "-o", "m")["hop_bytes_before"] == 4000
    else:
        assert "--hosts" in semigrid.refuses(*job, "-o", "m")
    assert semigrid.json(*job, "--hosts", "n1,n3,n2,n4", "-o", "m")["hop_bytes_before"] == 2000


@pytest.mark.parametrize("recording, kinds, total", [
    ("broadcast_in_shared_memory", "sends,collective-calls", 1000000), ("put_over_tcp", "sends,collectives", 1000088),
    ("put_over_tcp", "one-sided", 1000000)])
def test_the_asked_kinds_of_traffic_count(semigrid, recording, kinds, total):
    report = semigrid.json("routes", OPEN / recording, "--topology", "torus:2", "--traffic", kinds, ranks=2)
    assert (report["bytes"], report["traffic"]) == (total, kinds)


@pytest.mark.parametrize("text", [
    "src,dst,size,unit\n0,1,8,MB\n1,2,8,kB\n", "0 1 8 MB\n1 2 8 MB\n", "# sizes in MiB\n0 1 8\n1 2 8\n",
    "# rank peer messages\n0 1 8\n1 2 8\n", "src,dst,n\n0,1,8\n1,2,8\n"])
def test_sizes_that_may_be_no_bytes_need_the_columns(semigrid, text):
    Path("p.txt").write_text(text)
    assert "--columns" in semigrid.refuses("routes", "p.txt", "--topology", "torus:3")
    assert semigrid.json("routes", "p.txt", "--topology", "torus:3", "--columns", "1,2,3")["bytes"] == 16


@pytest.mark.parametrize("ranks", [1, 4])
def test_a_profile_that_says_that_it_is_symmetric_is_mirrored(semigrid, ranks):
    Path("p.txt").write_text("# symmetric traffic of 64 GB nodes\n0 1 100\n1 0 100\n1 3 7\n2 2 1\n")
    report = semigrid.json("routes", "p.txt", "--topology", "mesh:4", ranks=ranks)
    assert (report["pairs"], report["bytes"], report["hop_bytes"]) == (5, 215, 228)
    Path("p.txt").write_text("# undirected\n0 1 100\n1 0 99\n")
    assert "different bytes" in semigrid.refuses("routes", "p.txt", "--topology", "mesh:4", ranks=ranks)


def test_a_heading_or_the_columns_say_who_sends(semigrid):
    def heaviest(*arguments):
        route = semigrid.json("routes", *arguments, "--topology", "torus:3")["top_routes"][0]
        return route["source"], route["destination"], route["bytes"]

    assert heaviest(GUESSES / "recv_first.csv") == (0, 1, 1000)
    Path("p.csv").write_text("peer,me,n,octets\n2,1,3,900\n")
    assert "--columns" in semigrid.refuses("routes", "p.csv", "--topology", "torus:3")
    assert heaviest("p.csv", "--columns", "me,peer,octets") == (1, 2, 900)
