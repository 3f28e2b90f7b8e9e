#!/usr/bin/env bash
# usage: scripts/bench.sh [BENCHMARK [ARGUMENT...]]
# Installs the peers, builds, and runs bench/run.py; by default its comparison.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages "${build_packages[@]}" "${bench_packages[@]}"
build_target benchmarks -DSEMIGRID_BENCH=ON

# The first python3 on the PATH may be a private one that cannot see the system's packages.
python=python3
"$python" -c 'import scipy, matplotlib' 2>/dev/null || python=/usr/bin/python3
exec "$python" -B "$root/bench/run.py" "${1:-compare}" --programs "$build/bin" "${@:2}"
