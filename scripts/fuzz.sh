#!/usr/bin/env bash
# usage: scripts/fuzz.sh [SECONDS [READER...]]
# Runs libFuzzer on each reader, for 3 minutes by default, under the address and undefined-behaviour sanitizers.
# An input that breaks one is left in build-fuzz/.
set -euo pipefail
export SEMIGRID_BUILD_DIR=${SEMIGRID_BUILD_DIR:-$(dirname "$0")/../build-fuzz}
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages "${build_packages[@]}" catch2 clang libomp-dev libclang-rt-dev
build_target fuzz -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=None -DSEMIGRID_FUZZ=ON \
    -DCMAKE_CXX_FLAGS="-O1 -gline-tables-only -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all"

# MPI keeps its memory to the end.
export ASAN_OPTIONS=detect_leaks=0 OMP_NUM_THREADS=1
seconds=${1:-180}
readers=("${@:2}")
[ ${#readers[@]} -gt 0 ] || mapfile -t readers < <("$build/bin/fuzz")
status=0
for reader in "${readers[@]}"; do
    mkdir -p "$build/corpus/$reader"
    SEMIGRID_FUZZ=$reader "$build/bin/fuzz" -max_total_time="$seconds" -max_len=600 -timeout=20 -rss_limit_mb=3000 \
        -artifact_prefix="$build/$reader-" "$build/corpus/$reader" 2>"$build/$reader.log" || status=1
    echo "$reader: $(grep -m 1 -E '^(Done|SUMMARY)' "$build/$reader.log")"
done
exit $status
