#!/usr/bin/env bash
# usage: sudo scripts/check_systems.sh [FOLDER [SUITE [MIRROR]]]
# Runs both commands of the README on the last commit, in a bare Debian (default: trixie, which is 13). It then runs the
# tests of other builds there: clang, the .deb and the simulated cluster. Run it after any change to the build.
# The system is made in FOLDER (default: build-debian/), and is used again if it is there.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

system=$(realpath -m "${1:-$root/build-debian}")
if [ ! -e "$system/etc/debian_version" ]; then
    install_packages debootstrap
    debootstrap --variant=minbase --include=ca-certificates,git "${2:-trixie}" "$system" ${3:+"$3"}
fi
# A site may have certificate authorities of its own, without which npm cannot fetch its packages.
install -D -m 644 /etc/ssl/certs/ca-certificates.crt "$system/usr/local/share/ca-certificates/site.crt"
[ -e "$system/semigrid" ] || git init --quiet "$system/semigrid"
git -C "$system/semigrid" fetch --quiet "$root" HEAD
git -C "$system/semigrid" checkout --quiet --force FETCH_HEAD

# The mounts and the host's name are private to this process, and end with it. Slurm listens where that name leads.
# shellcheck disable=SC2016  # the inner shells expand these
unshare --mount --uts bash -euc '
    hostname localhost
    for folder in dev proc sys; do mount --rbind "/$folder" "$0/$folder"; done
    chroot "$0" bash -euc "$1"' "$system" '
    update-ca-certificates
    cd /semigrid
    scripts/run.sh
    scripts/test.sh -DSEMIGRID_WERROR=ON
    source scripts/common.sh
    install_packages "${system_packages[@]}"
    ctest --test-dir build --output-on-failure --no-tests=error --label-regex systems'
