"""routes, reroute and remap: on runs made here, and on recorded ones."""
import collections
import itertools
import os
import re
import subprocess
from pathlib import Path

import pytest
from conftest import DATA, case_name, recorded_table

HEAVIEST = {"MiniAMR_Vesta_n512_c1_s2": 43534648, "MiniAMR_Vesta_n128_c4_s2": 94627944,
            "MiniAMR_Vesta_n64_c1_s2": 34505200}
PROFILE = "0 2 1e3\n1 3 300\n3 0 50\n2 2 7\n"
RING = ["--topology", "torus:4"]


def hops_in(path):
    """Each hop's number, pair and far end, without the core."""
    return set(re.findall(r"Hop (\d+): \[(\d+)-(\d+)\].*-> \d+ \((.*) \d+\)", Path(path).read_text()))


@pytest.mark.parametrize("text", [
    PROFILE,
    '\ufeffMy run\r\n"Bytes";"Source rank";"Destination"\r\n'
    '1000;0;2\r\n300;1;3\r\n;;\r\n25;3;0\r\n25;3;0\r\n7;2;2\r\n',
    "%%MatrixMarket matrix coordinate integer general\n4 4 4\n1 3 1000\n2 4 300\n4 1 50\n3 3 7\n",
])
def test_a_hand_worked_ring(semigrid, text):
    # Half way round goes up from an even node and down from an odd one: 0-1-2, 1-0-3, and 3-0.
    Path("p").write_text(text)
    report = semigrid.json("routes", "p", *RING, "-o", "r.csv", "--links", "l.csv", "--nodes", "n.csv", ranks=4)
    assert [report[key] for key in ("pairs", "bytes", "hop_bytes", "max_link_load", "unused_links")] == [
        4, 1357, 2650, 1000, 3]
    assert Path("r.csv").read_text().split()[1:] == ["0,2,1000,2,2000", "1,3,300,2,600", "2,2,7,0,0", "3,0,50,1,50"]
    assert Path("l.csv").read_text().split()[1:] == ["0,1,1000", "0,3,300", "1,0,300", "1,2,1000", "2,1,0", "2,3,0",
                                                     "3,0,50", "3,2,0"]
    assert Path("n.csv").read_text().split()[1:] == ["0,2,2", "1,1,2", "2,1,0", "3,1,1"]


@pytest.mark.parametrize("ranks", [1, 6])
def test_traffic_between_nodes(semigrid, ranks):
    Path("p").write_text(PROFILE)
    semigrid.json("routes", "p", "--topology", "torus:2", "--ranks-per-node", 2, "--node-traffic", "t.csv", ranks=ranks)
    assert Path("t.csv").read_text().split() == ["source,destination,bytes", "0,1,1300", "1,0,50", "1,1,7"]


@pytest.mark.parametrize("topology, hop_bytes", [
    ("mesh:4", 2750), ("fattree:2x2", 5400), ("dragonfly:2x1x2", 4050), ("path:4", 2750), ("t.conf", 5400)])
def test_topologies_and_their_written_routes(semigrid, topology, hop_bytes):
    Path("p").write_text(PROFILE)
    Path("t.conf").write_text("switchname=s0 Nodes=n[08-09]\nSwitchName=s1 Nodes=n10,x # y\n"
                              "SwitchName=t Switches=s[0-1]")
    assert semigrid.json("reroute", "p", "--topology", topology, "-o", "r")["hop_bytes_after"] == hop_bytes
    again = semigrid.json("routes", "p", "--topology", topology, "--routes", "r")
    assert (again["hop_bytes"], again["modelled_routes"]) == (hop_bytes, 0)


@pytest.mark.parametrize("ranks", [None, 2])
def test_bad_inputs(semigrid, ranks):
    hop = "Hop {}: [0-2] {} ({} 0) -> {} ({} 0)\n".format
    for name, text, options, words in [
        ("p", "0 1 5\n0 4 5\n", RING, "p, line 2: the rank 4 is beyond the machine"),
        ("p", "0 1 5\n1 0 -5\n", RING, "p, line 2: the size -5 is negative"),
        ("p", "#N/A,1,5\n0,1,5\n", RING, "p, line 1: a cell holds the spreadsheet error"),
        ("p", "about 0,1,5\n0,1,5\n", RING, "p, line 1: "),
        ("r", hop(2, 1, 1, 2, 2), [*RING, "--routes", "r"], "r, line 1: the route from rank 0 to 2 is broken: hop 1"),
        ("r", hop(1, 0, 0, 2, 2), [*RING, "--routes", "r"], "is no link"),
        ("r", hop(1, 0, 0, 1, 1), [*RING, "--routes", "r"], "does not end"),
        ("m", "0\n1\n4\n3\n", [*RING, "--mapping", "m"], "m, line 3: the node 4"),
        ("t", "SwitchName=a Nodes=n[0-1]\nSwitchName=b Nodes=n[2-3]\n", ["--topology", "t"], "disconnected"),
        ("t", "", ["--topology", "torus:9999x9999x9999"], "beyond the limit"),
    ]:
        Path("p").write_text(PROFILE)
        Path(name).write_text(text)
        assert words in semigrid.refuses("routes", "p", *options, ranks=ranks)


def test_every_format_holds_the_same_mapping(semigrid):
    Path("p").write_text(PROFILE)
    Path("hosts").write_text("a slots=2\nb\n")
    Path("given").write_text("# a scattered job\n1\n1\n6\n6\n")

    def written(form):
        report = semigrid.json("remap", "p", "--topology", "torus:1x1x2x2x2", "--mapping", "given", "--steps", 50000,
                               "--format", form, "--hosts", "hosts", "-o", "my map")
        assert report["hop_bytes_after"] == 150 and all("'my map'" in line for line in report["launch"])
        return Path("my map").read_text().splitlines()

    nodes = [int(node) for node in written("plain")]
    hosts = [{1: "a", 6: "b"}[node] for node in nodes]
    assert written("slurm") == hosts
    assert written("openmpi") == [f"rank {rank}={host} slot={rank // 2}" for rank, host in enumerate(hosts)]
    assert written("bgq") == [f"0 0 {' '.join(f'{node:03b}')} {rank // 2}" for rank, node in enumerate(nodes)]
    assert written("cray") == (["0,2", "1,3"] if nodes[0] == 1 else ["1,3", "0,2"])


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="a rankfile of two slots needs two cores")
def test_profile_remap_and_launch_again(semigrid):
    launcher = os.environ["SEMIGRID_MPIEXEC"]
    if "Open" not in subprocess.run([launcher, "--version"], capture_output=True, text=True).stdout:
        pytest.skip("needs Open MPI")

    def launch(command):
        return subprocess.run(command, shell=True, check=True, capture_output=True, text=True, timeout=60).stdout

    launch(f"mpicc {Path(__file__).with_name('ring.c')} -o program && mkdir run")
    launch("mpirun -np 4 --mca pml ob1,monitoring --mca pml_monitoring_enable 2 "
           "--mca pml_monitoring_enable_output 3 --mca pml_monitoring_filename run/p ./program")
    Path("hosts").write_text("localhost\n127.0.0.1\n")  # this machine, as both nodes
    report = semigrid.json("remap", "run", "--topology", "mesh:2", "--ranks-per-node", 2, "--steps", 50000,
                           "--format", "openmpi", "--hosts", "hosts", "-o", "rankfile")
    assert report["hop_bytes_before"] - report["hop_bytes_after"] == 4000
    version_5 = " 5." in launch("mpirun --version")
    command = report["launch"][version_5].replace("--bind-to core", "--bind-to core:overload-allowed")  # shared cores
    cores = dict(line.split() for line in launch(command).splitlines())
    assert cores["0"] == cores["1"] != cores["2"] == cores["3"]


def heaviest_link(profile, row):
    """The greatest load when each pair corrects one dimension at a time, as docs/network.md describes."""
    words = row["topology"].removeprefix("torus:").split("x")
    sizes = [int(word.rstrip("m")) for word in words]
    order = [ord(letter) - ord("A") for letter in row["dimension_order"].strip("-")] or range(len(sizes))
    places = list(itertools.product(*map(range, sizes)))
    load = collections.Counter()
    for line in profile.read_text().splitlines():
        source, destination, size = line.split()[:3]
        here, goal = (places[int(rank) // int(row["ranks_per_node"])] for rank in (source, destination))
        for axis in order:
            up, down = ((sign * (goal[axis] - here[axis])) % sizes[axis] for sign in (1, -1))
            if words[axis].endswith("m"):
                goes_up = goal[axis] > here[axis]
            else:
                goes_up = here[axis] % 2 == 0 if up == down else up < down
            for _ in range(up if goes_up else down):
                there = (*here[:axis], (here[axis] + (1 if goes_up else -1)) % sizes[axis], *here[axis + 1:])
                load[here, there] += int(float(size))
                here = there
    return max(load.values())


@pytest.mark.recorded
@pytest.mark.parametrize("row", recorded_table("comm/expected.tsv"), ids=case_name)
def test_recorded_runs(semigrid, row):
    inputs = [DATA / f"comm/{row['run']}_hopbyte.txt", "--topology", row["topology"], "--ranks-per-node",
              row["ranks_per_node"], *(["--dimension-order", row["dimension_order"]] * (row["dimension_order"] != "-"))]
    report = semigrid.json("routes", *inputs, ranks=4)
    assert all(report[key] == int(row[key]) for key in ("pairs", "bytes", "hop_bytes"))
    assert report["hop_counts_differing"] == 0
    assert report["max_link_load"] == heaviest_link(inputs[0], row)
    if row["run"] in HEAVIEST:
        assert report["max_link_load"] == HEAVIEST[row["run"]]
    if row["dimension_order"] == "-":
        return
    recorded = DATA / f"comm/{row['run']}_route.txt"
    semigrid.json("reroute", *inputs, "--top-percent", 0, "-o", "ours")
    assert hops_in(recorded) <= hops_in("ours") and hops_in(recorded)
    rerouted = semigrid.json("reroute", *inputs, "--routes", recorded, "--slack", 2, "--top-percent", 100, "-o",
                             "better")
    assert rerouted["max_link_load_after"] <= rerouted["max_link_load_before"] == report["max_link_load"]
    assert rerouted["lighter"] > 0
    assert semigrid.json("routes", inputs[0], "--routes", "better")["max_link_load"] == rerouted["max_link_load_after"]


@pytest.mark.recorded
@pytest.mark.skipif(not DATA, reason="needs SEMIGRID_DATA_DIR")
@pytest.mark.parametrize("run", ["MiniAMR_Theta_n256_c1_s2", "MiniMD_Theta_n32_c1_w", "IoDefault_Mira_n512_c16",
                                 "IoOpt_Mira_n512_c16"])
def test_runs_known_by_their_routes(semigrid, run):
    routes, profile = (DATA / f"comm/{run}_{kind}.txt" for kind in ("route", "hopbyte"))
    assert semigrid.json("routes", routes)["hop_bytes"] == routes.read_text().count("Hop")
    if profile.exists():
        after = semigrid.json("reroute", profile, "--routes", routes, "-o", "r")["hop_bytes_after"]
        assert semigrid.json("routes", profile, "--routes", "r")["hop_bytes"] == after
