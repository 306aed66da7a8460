#!/usr/bin/env bash
# Downloads the peers that are newer than Debian's stable release: StringZilla's headers, from its
# Python source package, and the Rust crates of Debian's unstable release. It installs nothing, and
# a peer that cannot be had is left out.
set -euo pipefail
# shellcheck source=cmake/packages.sh
source "$(dirname "$0")/../cmake/packages.sh"

mkdir -p "${1:?usage: bench/peers.sh FOLDER}"
folder=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fetch_stringzilla() {
  python3 -m venv venv &&
    venv/bin/pip download --quiet --disable-pip-version-check --no-deps \
      --no-binary stringzilla 'stringzilla==5.3.*' &&
    tar --extract --file stringzilla-*.tar.gz &&
    mv stringzilla-*/include "$folder/stringzilla"
}

# apt gets package lists of its own, so the system's stay as they are.
fetch_crates() {
  local package
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $(debian_mirror) unstable main" >sources.list
  mkdir -p lists/partial
  local apt=(apt-get -qq -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=-
    -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work" -o "APT::Sandbox::User=$(id -un)")
  "${apt[@]}" update && "${apt[@]}" download librust-{memchr,aho-corasick}-dev/unstable || return
  for package in librust-*.deb; do dpkg-deb --extract "$package" crates; done
  mv crates/usr/share/cargo/registry "$folder/crates"
}

[[ -d $folder/stringzilla ]] || fetch_stringzilla || echo "skipped: StringZilla could not be downloaded" >&2
[[ -d $folder/crates ]] || fetch_crates || echo "skipped: the Rust crates could not be downloaded" >&2
