#!/usr/bin/env bash
# usage: scripts/run.sh [MATRIX] [OPTION...]
# Installs what is missing, builds, and orders MATRIX (by default the example) under mpirun.
# Options go to `semigrid rcm`. RANKS sets the number of ranks (default 1, with a thread on every core).
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages "${build_packages[@]}"
build_target semigrid_program

case ${1:---} in
--* | -o) set -- "$(realpath --relative-base=. "$root/apps/examples/mesh.mtx")" "$@" ;;
esac
# Open MPI 4 and 5 would pin a rank to one core, and refuse more ranks than cores. Other MPIs ignore these.
export OMPI_MCA_hwloc_base_binding_policy=none PRTE_MCA_hwloc_default_binding_policy=none
export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
exec mpirun -np "${RANKS:-1}" "$build/bin/semigrid" rcm "$@"
