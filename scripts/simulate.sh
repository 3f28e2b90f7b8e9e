#!/usr/bin/env bash
# usage: scripts/simulate.sh RANKS ARGUMENT...
#        scripts/simulate.sh --install PREFIX
# Builds semigrid for the simulated cluster. It then runs `semigrid ARGUMENT...` there, or installs that build, with which
# your own project can be built for the simulator. apps/scaling/semigrid_scaling/simulated_run.sh has the settings.
#   SEMIGRID_PROGRAM  csr_call or kernels runs that program of bench/ instead
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

if [ $# -lt 2 ] || ! [[ $1 =~ ^([1-9][0-9]{0,4}|--install)$ ]]; then
    echo "usage: $0 RANKS ARGUMENT... | --install PREFIX    such as: $0 16 rcm stencil3d:60,points=27" >&2
    exit 2
fi

# A parallel HDF5 is tied to the real MPI, so this build takes a serial one.
install_packages "${build_packages[@]}" libsimgrid-dev libhdf5-dev
if ! command -v smpicxx >/dev/null; then
    echo "smpicxx was not found. Load or install SimGrid (Debian: libsimgrid-dev)." >&2
    exit 1
fi
build=$build-simulated
if [ ! -e "$build/CMakeCache.txt" ]; then
    # CMake's trial programs must be ordinary ones, where smpicxx would make libraries for the simulator to load.
    SMPI_PRETEND_CC=1 cmake -S "$root" -B "$build" -DCMAKE_CXX_COMPILER=smpicxx -DSEMIGRID_SIMULATE=ON \
        --log-level=WARNING >/dev/null || { rm -f "$build/CMakeCache.txt" && exit 1; }
fi
build_target "${SEMIGRID_PROGRAM:-semigrid_program}"
[ "$1" != --install ] || exec cmake --install "$build" --prefix "$2" >/dev/null
exec "$root/apps/scaling/semigrid_scaling/simulated_run.sh" "$1" "$build/bin/${SEMIGRID_PROGRAM:-semigrid}" "${@:2}"
