#!/usr/bin/env bash
# usage: scripts/test.sh [--lint] [CMAKE_OPTION...]
# Installs what is missing, builds, and runs every test. -DSEMIGRID_DATA_DIR=DIR adds those on recorded inputs.
# --lint also runs scripts/lint.sh, in the processor time that the tests leave idle.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

packages=("${build_packages[@]}" "${test_packages[@]}" "${bench_packages[@]}")
lint=""
if [ "${1:-}" = --lint ]; then
    lint=1
    packages+=("${lint_packages[@]}")
    shift
fi

install_packages "${packages[@]}"
install_node_packages
build_target all -DSEMIGRID_TESTS=ON "$@"
if [ -n "$lint" ]; then nice -n 19 "$root/scripts/lint.sh" >"$build/lint.log" 2>&1 & fi
status=0
ctest --test-dir "$build" --output-on-failure --no-tests=error --parallel 2 --label-exclude systems || status=$?
if [ -n "$lint" ]; then
    wait $! || status=$?
    cat "$build/lint.log"
fi
exit $status
