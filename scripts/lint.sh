#!/usr/bin/env bash
# Runs every linter, with warnings as errors. Needs the build folder that scripts/test.sh leaves.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
cd "$root"

install_packages "${lint_packages[@]}"
install_node_packages
files() { git ls-files -z --cached --others --exclude-standard -- "$@"; }

files '*.cpp' '*.hpp' '*.c' '*.h' | xargs -0 clang-format --dry-run --Werror
files '*.py' | xargs -0 /usr/bin/python3 -m flake8
files '*.py' ':!test' | xargs -0 /usr/bin/python3 -m mypy --cache-dir "$build/mypy"
files '*.sh' .ci/run | xargs -0 shellcheck
npx eslint --max-warnings 0
npx tsc
scripts/check_layers.sh
files '*.cpp' | xargs -0 /usr/bin/python3 scripts/tidy.py "$build"
echo "All linters passed."
