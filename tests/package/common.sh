# shellcheck shell=bash
# A scratch folder with the docs' examples in it, outside the checkout.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r "$root/docs/examples" "$scratch/examples"
cd "$scratch"
export XDG_CONFIG_HOME=$scratch/config
unset LEAPFIND_PROFILE

# expect WHAT PATTERN TEXT
expect() {
  # shellcheck disable=SC2053  # the pattern is a glob
  [[ $3 == $2 ]] && return
  printf '%s: expected\n%s\nbut got\n%s\n' "$1" "$2" "$3" >&2
  exit 1
}

# Makes a git repository of these parts of the project.
commit_as_origin() {
  mkdir origin
  cp -r "${@/#/$root/}" origin
  git -C origin init --quiet --initial-branch=main
  git -C origin add .
  git -C origin -c user.name=test -c user.email=test@localhost commit --quiet -m 'Some parts'
}

# Builds the examples with these CMake options, and checks what they print.
check_examples() {
  cmake -S examples -B out --log-level=WARNING "$@"
  cmake --build out --parallel "$(getconf _NPROCESSORS_ONLN)" >/dev/null
  expect search $'2\n12\nthe built-in plan*' "$(out/search)"
  expect prefilter $'0 1 \n1 ' "$(out/prefilter)"
  expect tour "$(grep -oP ';\s+// \K\d+$' examples/tour.cpp)" "$(out/tour)"
  expect patterns "$(grep -oP ';\s+// \K\d+$' examples/patterns.cpp)" "$(out/patterns)"
  expect files "$(grep -oP ';\s+// \K\S+$' examples/files.cpp)" "$(out/files)"
  expect offsets $'2\n12' "$(echo 'a needle, a needle' | out/offsets)"
  expect "hwloc in a program that only searches" "" "$(ldd out/search | grep hwloc || true)"
}
