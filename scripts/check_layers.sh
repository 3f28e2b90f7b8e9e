#!/usr/bin/env bash
# Fails if a layer reaches upward or holds what is not its job (docs/architecture.md).
set -euo pipefail
cd "$(dirname "$0")/.."

status=0
forbid() {
    if grep -rnE --include='*.hpp' --include='*.cpp' "$2" "$1"; then
        echo "$1/ must not have these" >&2
        status=1
    fi
}
forbid semirings '#include <(semigrid/(primitives|algorithms|io|apps)/|mpi|CombBLAS)'
forbid primitives '#include <semigrid/(algorithms|io|apps)/'
forbid algorithms '#include <(semigrid/(io|apps)/|mpi|CombBLAS|fstream|iostream|cstdio)|MPI_[A-Z][a-z]'
forbid io '#include <semigrid/(algorithms|apps)/'

# What two layers need is public. Tests may look inside.
layers=(semirings primitives algorithms io apps bench)
for layer in "${layers[@]}"; do
    others=$(printf '%s\n' "${layers[@]}" | grep -vx "$layer" | paste -sd '|')
    forbid "$layer" "#include <semigrid/($others)/([a-z_]+/)*detail/"
done
exit $status
