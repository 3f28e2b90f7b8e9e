#!/usr/bin/env bash
# Fails if a layer reaches upward, reaches into another's detail, or holds what is not its job (docs/architecture.md).
set -euo pipefail
cd "$(dirname "$0")/.."

status=0

# refuse REASON PATTERN GREP_ARGUMENT... shows the lines of source that match, and why they may not.
refuse() {
    local reason=$1 pattern=$2
    shift 2
    if grep -rnE --include='*.hpp' --include='*.cpp' -e "$pattern" "$@"; then
        echo "$reason" >&2
        status=1
    fi
}

alternatives() {
    sort -u | paste -sd '|'
}

# The words of the unindented lines within a layer's detail namespaces, up to a bracket: the names that it declares.
own_detail_names() {
    find "$1" -name '*.[ch]pp' -exec sed -sn '/^namespace .*detail.* {/,/^}.*namespace .*detail/{/^[a-zA-Z[]/p}' {} + |
        sed -e 's/alignas([0-9]*)//' -e 's/[({=].*//' | { grep -oE '\w+' || true; }
}

not_its_job="a layer uses only those below it, and algorithms/ leaves MPI and files to others"
refuse "$not_its_job" '#include <(semigrid/(primitives|algorithms|io|apps)/|mpi|CombBLAS)' semirings
refuse "$not_its_job" '#include <semigrid/(algorithms|io|apps)/' primitives
refuse "$not_its_job" '#include <(semigrid/(io|apps)/|mpi|CombBLAS|fstream|iostream|cstdio)|MPI_[A-Z][a-z]' algorithms
refuse "$not_its_job" '#include <semigrid/(algorithms|apps)/' io

# What two layers need is public. Tests may look inside.
layers=(semirings primitives algorithms io apps bench)
for layer in "${layers[@]}"; do
    others=$(printf '%s\n' "${layers[@]}" | grep -vx "$layer" | alternatives)
    refuse "$layer/ must not include another layer's detail/" "#include <semigrid/($others)/([a-z_]+/)*detail/" "$layer"

    # The layers share the namespace, so a name is another's if this one does not declare it.
    foreign=$({ grep -rohE --include='*.[ch]pp' '\bdetail::\w+' "$layer" || true; } | sed 's/detail:://' |
        { grep -vxFf <(own_detail_names "$layer"; grep -rohE '^namespace .*detail::\w+' "$layer" | sed 's/.*:://') ||
            true; } | alternatives)
    if [[ -n $foreign ]]; then
        refuse "$layer/ must not name another layer's detail::" "\bdetail::($foreign)\b" "$layer"
    fi
done
refuse "no layer takes in a whole detail namespace" 'using namespace .*detail;' "${layers[@]}"

# The primitives are templates, and cannot do without theirs.
if grep -rn --include='*.hpp' --exclude-dir=detail '#include <semigrid/.*/detail/' algorithms io; then
    echo "a public header of algorithms/ or io/ must not include a detail header" >&2
    status=1
fi

# Within primitives/, a folder includes only its own level and those before it. Renderer is handed a communicator.
levels=('model/|detail/(memory/|[a-z_]+\.hpp)' 'parallel/|streams/|detail/messages/' 'containers/|detail/(storage|construct)/'
    'detail/(entries|spmspv|spgemm|sort|shipping)/' '[a-z_]+\.[ch]pp')
for level in 0 1 2 3; do
    mapfile -t own < <(find primitives -name '*.[ch]pp' | grep -E "^primitives/(${levels[level]})" | grep -v model/renderer)
    above=$(printf '%s\n' "${levels[@]:level+1}" | alternatives)
    refuse "an include within primitives/ runs upward" "#include <semigrid/primitives/($above)" "${own[@]}"
done

exit $status
