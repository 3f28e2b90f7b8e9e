#!/usr/bin/env bash
# usage: scripts/sanitize.sh [RANKS...]
# Runs the unit tests under the address and undefined-behaviour sanitizers, on 1, 4 and 6 ranks by default.
# It builds in build-sanitize/, with assertions on and the standard containers' indices checked.
set -euo pipefail
export SEMIGRID_BUILD_DIR=${SEMIGRID_BUILD_DIR:-$(dirname "$0")/../build-sanitize}
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages "${build_packages[@]}" catch2
[ $# -gt 0 ] || set -- 1 4 6
sanitizers="-fsanitize=address,undefined -fno-sanitize-recover=all"
build_target unit_tests -DCMAKE_BUILD_TYPE=None -DSEMIGRID_TESTS=ON -DSEMIGRID_TEST_RANKS="$(IFS=';' && echo "$*")" \
    -DCMAKE_CXX_FLAGS="-Og -g1 -D_GLIBCXX_ASSERTIONS $sanitizers"

# MPI and fontconfig keep their own memory to the end. Only the slow unwinder finds their frames in a stack.
printf 'leak:%s\n' libmpi libopen-pal libopen-rte libpmix libevent libhwloc mca_ libfontconfig >"$build/leaks.supp"
export ASAN_OPTIONS=fast_unwind_on_malloc=0:malloc_context_size=12 UBSAN_OPTIONS=print_stacktrace=1
suppressions=$(realpath "$build/leaks.supp")
export LSAN_OPTIONS=suppressions=$suppressions:print_suppressions=0
ctest --test-dir "$build" --output-on-failure --no-tests=error --tests-regex '^unit_'
