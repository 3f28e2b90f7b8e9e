"""Topologies and profiles as clusters and their tools write them."""
import gzip
from pathlib import Path

import pytest
from conftest import output_of

PAIRS = "0 2 1000\n1 3 10\n"
YAML = """---
- topology: whole
  cluster_default: true
  flat: true
- topology: racks
  block:
    block_sizes: [2]
    blocks:
      - {block: b1, nodes: "n[1-2]"}
      - block: b2
        nodes: [n3, n4]
- topology: fabric
  tree:
    switches:
      - switch: s
        nodes: n[1-4]
"""
DEFAULT_RACKS = YAML.replace("  cluster_default: true\n", "").replace("racks\n", "racks\n  cluster_default: true\n")
INFINIBAND = """#
# Topology file: generated on Tue Jun  5 14:15:10 2007
#
Non-Chassis Nodes

vendid=0x2c9
switchguid=0xa(a)
Switch\t36 "S-a"\t\t# "MF0;leaf:SX6036/U1" enhanced port 0 lid 1 lmc 0
[1]\t"H-2"[1](21) \t\t# "n2 mlx5_0" lid 5 4xFDR
[2]\t"H-1"[1](11) \t\t# "n1 HCA-1" lid 4 4xFDR
[3]\t"S-b"[3]\t\t# "MF0;leaf:SX6036/U1" lid 2 4xFDR
[4]\t"H-5"[1](51) \t\t# "n4 mlx5_1" lid 8 4xFDR
[41]\t"H-9"[1](91) \t\t# "Mellanox Technologies Aggregation Node" lid 9 4xFDR

Switch\t36 "S-b"\t\t# "MF0;leaf:SX6036/U1" enhanced port 0 lid 2 lmc 0
[1]\t"H-3"[1](31) \t\t# "n3 mlx5_0" lid 6 4xFDR
[2]\t"H-4"[1](41) \t\t# "n4 mlx5_0" lid 7 4xFDR
[3]\t"S-a"[3]\t\t# "MF0;leaf:SX6036/U1" lid 1 4xFDR

Ca\t1 "H-9"\t\t# "Mellanox Technologies Aggregation Node"
""" + "".join(f'caguid=0x{k}\nCa\t1 "H-{k}"\t\t# "{name}"\n[1]({k}1) \t"S-{switch}"[1]\t\t# lid 4 lmc 0 "x" lid 1\n\n'
              for k, name, switch in [(5, "n4 mlx5_1", "a"), (4, "n4 mlx5_0", "b"), (3, "n3 mlx5_0", "b"),
                                      (2, "n2 mlx5_0", "a"), (1, "n1 HCA-1", "a")])
MONITORED = ["E\t0\t1\t400 bytes\t1 msgs sent\t0,1,0\nI\t0\t2\t40 bytes\t1 msgs sent\n# OSC\n"
             "S\t0\t1\t5 bytes\t1 msgs sent\nR\t0\t2\t7 bytes\t1 msgs sent\n# COLLECTIVES\n"
             "C\t0\t2\t40 bytes\t1 msgs sent\n", "", ""]
MONITORED = [f"# POINT TO POINT\n{lines}D\tMPI_COMM_WORLD\tprocs: 0,1,2\nO2A\t{rank}\t0 bytes\t0 msgs sent\n"
             for rank, lines in enumerate(MONITORED)]


def flows_in(semigrid, profile, *options, **more):
    semigrid.json("routes", profile, "--topology", "torus:16", "-o", "flows.csv", *options, **more)
    return [tuple(map(int, line.split(",")[:3])) for line in Path("flows.csv").read_text().split()[1:]]


@pytest.mark.parametrize("text, hop_bytes", [
    ('SwitchName = "a"  Nodes = "n1, n2"\nswitchname=b nodes=n[3, 4] LinkSpeed=1 # x\r\n'
     "SwitchName='top' \\\n  Switches=a,\\\nb", 4040),
    ("SwitchName=top Level=2 LinkSpeed=1 Nodes=n[1-4] Switches=p,c\nSwitchName=p Level=1 Nodes=n[1-3] Switches=a,b\n"
     "SwitchName=a Level=0 Nodes=n[1-2] Switches=(null)\nSwitchName=b Nodes=n3\nSwitchName=c Nodes=n4\n", 4050),
    ("SwitchName=a\u00a0Nodes=n[1-2]\nSwitchName=top Nodes=n[3-4] Switches=a\n", 3030),
    ("BlockName=b1 BlockIndex=0 Nodes=n[1-3] BlockSize=3\nBlockName=b2 BlockIndex=1 Nodes=n4 BlockSize=3\n"
     "AggregatedBlock=b[1-2] BlockIndex=2 Nodes=n[1-4] BlockSize=6\nBlockName=spare Nodes=\n", 2040),
    ("include /etc/slurm/leaves.conf\n", 2020),
    (DEFAULT_RACKS, 4040),
    (INFINIBAND, 3020),
], ids=["spaces", "scontrol", "both", "blocks", "include", "yaml", "ibnetdiscover"])
def test_topologies(semigrid, text, hop_bytes):
    Path("p").write_text(PAIRS)
    Path("site").mkdir()
    Path("site/t").write_text(text)
    Path("site/leaves.conf").write_text("SwitchName=a Nodes=n[1-4]\n")
    report = semigrid.json("routes", "p", "--topology", "site/t", "--hosts", "n[1-4]")
    assert (report["hop_bytes"], report["nodes"]) == (hop_bytes, 4)


def test_choosing_among_the_topologies_of_a_yaml_file(semigrid):
    Path("p").write_text(PAIRS)
    Path("t.yaml").write_text(YAML)
    assert "FILE:NAME with one of whole, racks, fabric" in semigrid.refuses("routes", "p", "--topology", "t.yaml")
    assert semigrid.json("routes", "p", "--topology", "t.yaml:fabric")["hop_bytes"] == 2020
    assert "line 2: the topology 'whole' is no tree" in semigrid.refuses("routes", "p", "--topology", "t.yaml:whole")
    assert "only whole, racks, fabric" in semigrid.refuses("routes", "p", "--topology", "t.yaml:other")


@pytest.mark.parametrize("text, words", [
    ("Include t\n", "without end"), ("\nInclude gone.conf\n", "t, line 2: the included file 'gone.conf' is missing"),
    ("SwitchName=a Nodes=n1 n2\n", "t, line 1: 'n2' is not"), ("SwitchName=a Nodes=n1 Nodes=n2\n", "comes twice"),
    ("SwitchName=a Nodes=n1\nBlockName=b Nodes=n2\n", "t, line 2: a topology has either"),
    ('BlockName="b Nodes=n1"\n', "runs into the next key"),
    ("SwitchName=a Nodes=n1 \\", "ends after"), ("RingName=r Nodes=n[1-4]\n", "ring topologies"),
    (DEFAULT_RACKS.replace("nodes: [", "node: ["), "t, line 11: 'node' is not"), (YAML + "  - [", "t, line "),
    (INFINIBAND[:INFINIBAND.rindex("caguid")], "t, line 10: the device 'H-1' is not listed"),
    ("NodeName=n[1-4] CPUs=8\n", "slurm.conf"), ('{"switches": []}', "JSON"), ("<?xml version='1.0'?>", "XML"),
    ("n1\nn2\n", "a list of hosts"), ("tleaf 2 4 2 4 2\n", "Scotch"), (MONITORED[0], "Open MPI"),
    ("Dear colleague,\nthe switches are\nas follows.\n", "no topology that can be read"),
], ids=lambda value: value[:20])
def test_topologies_that_are_refused(semigrid, text, words):
    Path("p").write_text(PAIRS)
    Path("t").write_text(text)
    error = semigrid.refuses("routes", "p", "--topology", "t")
    assert words in error and "Matrix Market" not in error


@pytest.mark.parametrize("ranks", [None, 4])
def test_monitoring_files_apart_and_joined(semigrid, ranks):
    Path("run").mkdir()
    for rank, text in enumerate(MONITORED):
        Path(f"run/p.{rank}.prof").write_text(text)
    Path("all.gz").write_bytes(gzip.compress("".join(MONITORED).encode()))
    Path("all").write_text("".join(reversed(MONITORED)))
    for profile in ("run", "all", "all.gz"):
        assert flows_in(semigrid, profile, ranks=ranks) == [(0, 1, 405), (0, 2, 40), (2, 0, 7)]


@pytest.mark.parametrize("name, text, options", [
    ("p", "0 1 2\n3 0 0\n0 0 4\n", ["--input-format", "dense"]),
    ("p.mat", "0 1 2 \n3 0 0 \n0 0 4 \n", []),
    ("p", ",0,1,2\n0,0,1,2.0\n1,3,0,0\n2,0,0,4\n", []),
    ("p", "0;1;2;3;4\n0;1;2;0;0\n3;0;0;0;0\n\n0;0;4;0;0\n0;0;0;0;0\n0;0;0;0;0\n", []),
    ("p", "0 1 2 0 0\n3e0 0 0 0 0\n0 0 4 0 0\n0 0 0 0 0\n0 0 0 0 0\n", []),
])
def test_dense_tables(semigrid, name, text, options):
    Path(name).write_text(text)
    for ranks in (None, 4):
        assert flows_in(semigrid, name, *options, ranks=ranks) == [(0, 1, 1), (0, 2, 2), (1, 0, 3), (2, 2, 4)]


@pytest.mark.parametrize("text, words", [
    ("0 1 2\n1 0 3\n2 3 0\n", "--input-format"), ("0 1 2 3 4 5\n1 0 3 4 5 6\n", "2 rows of 6"),
    ("0 0 0 0 1\n" * 4 + "0 0 1\n", "p, line 5: "), ("a b 900\n1 0 5\n", "p, line 1: "),
    ("rank0,rank1,9kB\n1,0,5\n", "p, line 1: "), ("src dst bytes\nx y z\n1 0 5\n", "p, line 2: "),
    (MONITORED[0], "one rank's"), ("".join(MONITORED[:2]), "missing"), ("".join(MONITORED * 2), "another run"),
    ("".join(MONITORED) + "X\t0\t1\t4 bytes\n", "p, line 17: "), ("@ mpiP\n@ Command : a.out\n", "mpiP"),
    ('<?xml version="1.0"?>\n<ipm_job_profile>', "IPM"), ("SwitchName=a Nodes=n[1-4]\n", "a Slurm topology"),
    ("\x01\x02\x03\x04\0\0\0\0", "binary"), ("rank 0=n1 slot=0\n", "--mapping"),
], ids=lambda value: repr(value[:20]))
def test_profiles_that_are_refused(semigrid, text, words):
    Path("p").write_text(text)
    error = semigrid.refuses("routes", "p", "--topology", "torus:16")
    assert words in error and "Matrix Market" not in error


def test_any_matrix_format_by_its_name(semigrid):
    Path("p").write_text("2 1 1\n2 7\n1 7\n")
    assert flows_in(semigrid, "p", "--input-format", "metis") == [(0, 1, 7), (1, 0, 7)]


def test_a_title_with_a_number_is_no_pair(semigrid):
    Path("p").write_text("Run 7\n0 1 2\n1 0 3\n2 3 0\n")
    result = semigrid.run("routes", "p", "--topology", "torus:4", "--input-format", "pairs")
    assert "3 pairs" in result.stdout and result.stderr == ""


def test_files_that_only_rank_0_sees(semigrid):
    Path("node0/run").mkdir(parents=True)
    for rank, text in enumerate(MONITORED):
        Path(f"node0/run/p.{rank}.prof").write_text(text)
    for name, text in [("t", "Include leaves"), ("leaves", "SwitchName=a Nodes=n[1-4]"), ("hosts", "n2\nn4\n"),
                       ("m", "n4\nn2\nn4\n"), ("r", "Hop 1: [0-1] 0 (3) -> 0 (4)\nHop 2: [0-1] 0 (4) -> 1 (1)\n")]:
        Path("node0", name).write_text(text)
    files = ["run", "--topology", "t", "--hosts", "hosts", "--mapping", "m", "--routes", "r"]
    assert "hop-bytes     810 " in output_of(*semigrid.command_on_nodes("routes", *files))


def write_trace(folder):
    """Four ranks, whose locations are numbered backwards. Location 4 is a second thread of rank 1, and has its own
    numbers for the communicators, as Score-P's locations do."""
    otf2 = pytest.importorskip("_otf2")
    archive = otf2.Archive_Open(folder, "traces", otf2.FILEMODE_WRITE, 1 << 20, 1 << 22, otf2.SUBSTRATE_POSIX,
                                otf2.COMPRESSION_NONE)
    flush = otf2.FlushCallbacks(pre_flush=lambda *_: otf2.FLUSH, post_flush=None)
    otf2.Archive_SetFlushCallbacks(archive, flush, None)
    otf2.Archive_SetSerialCollectiveCallbacks(archive)
    world, odd, even, across = range(4)
    otf2.Archive_OpenEvtFiles(archive)
    events = [otf2.Archive_GetEvtWriter(archive, location) for location in (3, 2, 1, 0, 4)]
    otf2.EvtWriter_MpiSend(events[0], None, 1, 1, world, 0, 100)
    otf2.EvtWriter_MpiIsend(events[0], None, 2, 0, even, 0, 20, 1)
    otf2.EvtWriter_MpiSend(events[0], None, 3, 0, across, 0, 3)
    otf2.EvtWriter_MpiCollectiveEnd(events[0], None, 4, otf2.COLLECTIVE_OP_ALLREDUCE, world, 0, 8, 8)
    otf2.EvtWriter_MpiRecv(events[1], None, 2, 0, world, 0, 100)
    otf2.EvtWriter_RmaPut(events[1], None, 3, 0, 0, 50, 1)
    otf2.EvtWriter_RmaGet(events[1], None, 4, 0, 0, 60, 2)
    otf2.EvtWriter_MpiSend(events[3], None, 1, 0, across, 0, 9)
    otf2.EvtWriter_MpiSend(events[4], None, 1, 0, 0, 0, 7)
    otf2.Archive_OpenDefFiles(archive)
    numbers = otf2.IdMap_CreateFromUint64Array([odd], False)
    otf2.DefWriter_WriteMappingTable(otf2.Archive_GetDefWriter(archive, 4), otf2.MAPPING_COMM, numbers)

    define = otf2.Archive_GetGlobalDefWriter(archive)
    otf2.GlobalDefWriter_WriteString(define, 0, "")
    for location, process in enumerate([0, 1, 2, 3, 2]):
        otf2.GlobalDefWriter_WriteLocation(define, location, 0, otf2.LOCATION_TYPE_CPU_THREAD, 1, process)
    mpi = (otf2.PARADIGM_MPI, otf2.GROUP_FLAG_NONE)
    otf2.GlobalDefWriter_WriteGroup(define, 9, 0, otf2.GROUP_TYPE_COMM_LOCATIONS, *mpi, [3, 2, 1, 0])
    for number, members in enumerate([[0, 1, 2, 3], [3, 1], [2, 0]]):
        otf2.GlobalDefWriter_WriteGroup(define, number, 0, otf2.GROUP_TYPE_COMM_GROUP, *mpi, members)
        otf2.GlobalDefWriter_WriteComm(define, number, 0, number, otf2.UNDEFINED_COMM, otf2.COMM_FLAG_NONE)
    otf2.GlobalDefWriter_WriteInterComm(define, across, 0, odd, even, world, otf2.COMM_FLAG_NONE)
    otf2.GlobalDefWriter_WriteRmaWin(define, 0, 0, odd, otf2.RMA_WIN_FLAG_NONE)
    otf2.Archive_Close(archive)


@pytest.mark.parametrize("ranks", [None, 6])
def test_otf2_traces(semigrid, ranks):
    write_trace("trace")
    flows = [(0, 1, 100), (0, 2, 20), (0, 3, 3), (1, 3, 57), (3, 1, 60), (3, 2, 9)]
    assert flows_in(semigrid, "trace/traces.otf2", ranks=ranks) == flows
    assert semigrid.json("routes", "trace", "--topology", "torus:4")["traffic"] == "sends,one-sided"
    Path("trace/traces/3.evt").unlink()
    assert "location 3 are missing" in semigrid.refuses("routes", "trace", "--topology", "torus:4", ranks=ranks)
    Path("trace/traces.otf2").write_text("0 1 5\n")
    assert "not the anchor file" in semigrid.refuses("routes", "trace", "--topology", "torus:4", ranks=ranks)
