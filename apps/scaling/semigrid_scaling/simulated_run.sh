#!/usr/bin/env bash
# usage: simulated_run.sh RANKS PROGRAM [ARGUMENT...]
# Runs a program that smpicxx has built on a simulated cluster, with SimGrid's SMPI. Each rank has a host of its own and
# one thread. Its computation is timed on this processor, and the network is a model. Standard output is the program's.
#   SEMIGRID_LINK_BANDWIDTH  of a host's link, each way (default 2GBps)
#   SEMIGRID_LINK_LATENCY    of a link; a message crosses two (default 0.75us)
#   SEMIGRID_NETWORK_ONLY    if set, computation takes no time
set -euo pipefail

refuse() {
    echo "$1" >&2
    exit 2
}

bandwidth=${SEMIGRID_LINK_BANDWIDTH:-2GBps}
latency=${SEMIGRID_LINK_LATENCY:-0.75us}
for quantity in "$bandwidth" "$latency"; do
    [[ $quantity =~ ^[0-9][0-9.e+-]*[A-Za-z]+$ ]] || refuse "'$quantity' is not a number with a unit, such as 2GBps or 0.75us"
done
ranks=$1
program=$(command -v "$2") || refuse "$2 was not found"
shift 2
command -v smpirun >/dev/null || refuse "smpirun was not found. Load or install SimGrid (Debian: libsimgrid-dev)."
grep -q libsimgrid "$program" || refuse "$program was not built for the simulator; see scripts/simulate.sh --install"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cat >"$scratch/platform.xml" <<END
<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <cluster id="c" prefix="n" suffix="" radical="0-$((ranks - 1))" speed="1Gf" bw="$bandwidth" lat="$latency"
           sharing_policy="SPLITDUPLEX"/>
</platform>
END
seq -f 'n%.0f' 0 $((ranks - 1)) >"$scratch/hosts"

# smpirun would split the arguments at spaces, and prints lines of its own. So they and the output pass it by.
printf '#!/usr/bin/env bash\nexec "$@" -- %s >&4 4>&-\n' "${*@Q}" >"$scratch/launch"

settings=(smpi/host-speed:1Gf smpi/lat-factor:0:1 smpi/bw-factor:0:1 smpi/coll-selector:mpich)
# By default each MPI_Test adds an ever longer sleep, to hurry busy loops along. semigrid's one such loop sleeps itself.
settings+=(smpi/test:0)
# No send ends before it is matched, which can only take longer. Otherwise SimGrid 3.32 loses a persistent send that is
# started again, and walks a list of all messages in flight whenever one ends.
settings+=(smpi/send-is-detached-thresh:0)
[ -z "${SEMIGRID_NETWORK_ONLY:-}" ] || settings+=(smpi/simulate-computation:no)
# The ranks share the simulator's heap. With glibc's fast bins, a rank's malloc would now and then spend milliseconds
# merging the blocks that the simulator has freed.
export GLIBC_TUNABLES=${GLIBC_TUNABLES:+$GLIBC_TUNABLES:}glibc.malloc.mxfast=0
status=0
OMP_NUM_THREADS=1 TMPDIR=$scratch smpirun -np "$ranks" -platform "$scratch/platform.xml" -hostfile "$scratch/hosts" \
    -wrapper "bash $scratch/launch" --log=root.thres:warning "${settings[@]/#/--cfg=}" \
    "--log=ker_engine.app:file:$scratch/engine.log" "$program" 4>&1 >/dev/null || status=$?
# SimGrid ends a deadlocked run with the status 0.
[ ! -e "$scratch/engine.log" ] || cat "$scratch/engine.log" >&2
if [ "$status" = 0 ] && grep -qs Deadlock "$scratch/engine.log"; then status=1; fi
exit "$status"
