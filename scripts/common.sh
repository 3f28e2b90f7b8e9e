# shellcheck shell=bash
# Shared by the scripts beside it: the package lists, installing and building.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${SEMIGRID_BUILD_DIR:-$root/build}

# shellcheck disable=SC2034  # each script takes the lists it needs
{
    build_packages=(g++ cmake make pkg-config libopenmpi-dev openmpi-bin libcombblas-dev libfmt-dev libcli11-dev
        nlohmann-json3-dev libfast-float-dev libarchive-dev libhdf5-openmpi-dev zlib1g-dev libcairo2-dev
        fonts-dejavu-core node-d3 libcpp-httplib-dev libzfp-dev libfpzip-dev libmatio-dev libnetcdf-dev
        libotf2-trace-dev libyaml-cpp-dev libpng-dev)
    test_packages=(catch2 python3-pytest python3-scipy python3-matplotlib python3-h5py python3-pil hdf5-tools
        chromium gfortran git groff-base libpetsc-real-dev python3-mpi4py python3-networkx python3-otf2 poppler-utils)
    system_packages=(clang libomp-dev file dpkg-dev libsimgrid-dev libhdf5-dev slurmctld slurmd slurm-client munge)
    bench_packages=(libboost-graph-dev libgraphblas-dev scotch python3-scipy python3-matplotlib)
    lint_packages=(clang-format clang-tidy libomp-dev libsimgrid-dev flake8 mypy shellcheck)
}

# Installs those of the Debian packages that are missing. Where it cannot, it names them and goes on, since modules
# or a private prefix may supply the same; CMake then says what is really lacking.
install_packages() {
    local missing=() package as_root=()
    if ! command -v apt-get >/dev/null || [ -n "${SEMIGRID_NO_INSTALL:-}" ]; then
        echo "Installing nothing here. The Debian names of what is needed: $*" >&2
        return
    fi
    for package in "$@"; do
        [ "$(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    if [ "$(id -u)" != 0 ]; then
        as_root=(sudo)
        if ! command -v sudo >/dev/null || ! { sudo -n true 2>/dev/null || { [ -t 0 ] && sudo -v; }; }; then
            echo "Cannot use sudo. An administrator can run: apt-get install ${missing[*]}" >&2
            return
        fi
    fi
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2 || true # one broken source need not stop the others
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# The browser driver and the JavaScript linters. The pages are built without them.
install_node_packages() {
    command -v npm >/dev/null || install_packages nodejs npm
    if ! command -v npm >/dev/null; then
        echo "npm was not found, so the pages cannot be tested." >&2
    elif [ ! "$root/node_modules/.package-lock.json" -nt "$root/package-lock.json" ]; then
        npm ci --prefix "$root" --silent --no-audit --no-fund
    fi
}

# build_target TARGET [CMAKE_OPTION...]
build_target() {
    local target=$1 jobs gigabytes
    shift
    if ! command -v cmake >/dev/null; then
        echo "cmake was not found. Load or install CMake 3.22 or later, a C++20 compiler, MPI and CombBLAS." >&2
        exit 1
    fi
    # A compiler may take a gigabyte and a half.
    jobs=$(env -u OMP_NUM_THREADS nproc)
    gigabytes=$(awk '/MemAvailable/ { print int($2 / 1500000) + 1 }' /proc/meminfo)
    cmake -S "$root" -B "$build" -DSEMIGRID_NATIVE=ON --log-level=WARNING "$@" >/dev/null
    cmake --build "$build" --target "$target" --parallel $((jobs < gigabytes ? jobs : gigabytes)) >&2
}

# Open MPI refuses to run as root unless told that it is meant.
if [ "$(id -u)" = 0 ]; then export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1; fi
