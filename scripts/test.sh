#!/usr/bin/env bash
# usage: scripts/test.sh [CMAKE_OPTION...]
# Installs what is missing, builds, and runs every test. -DSEMIGRID_DATA_DIR=DIR adds those on recorded inputs.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages "${build_packages[@]}" "${test_packages[@]}" "${bench_packages[@]}"
install_node_packages
build_target all -DSEMIGRID_TESTS=ON "$@"
ctest --test-dir "$build" --output-on-failure --no-tests=error --parallel 2
