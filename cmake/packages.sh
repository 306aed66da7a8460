# shellcheck shell=bash
# Installs Debian packages, for the scripts that source this file.

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

is_installed() {
  # There is a line for each architecture that the package is known in.
  grep -qx installed <<<"$(dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null)"
}

update_package_lists() {
  [[ -z ${package_lists_updated:-} ]] || return 0
  as_root apt-get update -qq || echo "Going on with the package lists as they are." >&2
  package_lists_updated=yes
}

# Lets `need` install packages of another architecture, which the lists do not have yet.
add_architecture() {
  as_root dpkg --add-architecture "$1"
  package_lists_updated=
}

# The address from which apt takes Debian's packages. It ends in a slash.
debian_mirror() {
  # shellcheck disable=SC2016 # the field's name is for apt to expand
  apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p
}

# Installs those of the packages that are missing. Without apt, it only lists them.
need() {
  if ! command -v apt-get >/dev/null; then
    echo "This system has no apt. The build needs what Debian calls: $*" >&2
    return
  fi
  local package missing=()
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)) && ! command -v sudo >/dev/null; then
    echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2
    return 1
  fi
  echo "Installing: ${missing[*]}" >&2
  update_package_lists
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
}

# As `need`, for packages that the work can do without.
want() {
  local package
  for package in "$@"; do
    need "$package" || echo "skipped: $package could not be installed" >&2
  done
}
