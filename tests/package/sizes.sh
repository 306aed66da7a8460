#!/usr/bin/env bash
# Checks that a program links only the part of the static library that it uses, and that this part
# is enough for it: sizes.sh LIBRARY COMMAND
library=$(realpath "$1")
command=$(realpath "$2")
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

cat >memmem.c <<'END'
#include <leapfind/leapfind.h>
#include <string.h>
int main(int argc, char** argv) { return !leapfind_memmem(argv[0], strlen(argv[0]), "mem", 3) + argc - 1; }
END
cc -O2 -s -I"$root/include" memmem.c "$library" -lstdc++ -lm -o memmem
c++ -std=c++20 -O2 -s -I"$root/include" examples/search.cpp "$library" -o search

# at_most PROGRAM BYTES
at_most() {
  "./$1" >/dev/null
  echo "$1 has $(stat --format=%s "$1") bytes, of at most $2"
  (($(stat --format=%s "$1") <= $2))
}
at_most memmem 600000
at_most search 1500000

# The program has no kernel for sets, and still has to open a profile that names one.
"$command" tune --budget 0.3 --output with_sets.json >/dev/null 2>&1
"$command" tune --budget 0.1 --output with_sets.json --kernels dfa -e ab -e cd >/dev/null 2>&1
grep --quiet '"plan":"dfa' with_sets.json
cat >profile.cpp <<'END'
#include <cstdio>
#include <leapfind/leapfind.hpp>
int main(int, char** argv) {
  const leapfind::Profile profile = leapfind::Profile::load(argv[1]);
  std::puts(std::string(profile.description()).c_str());
  return leapfind::Searcher("a", {.profile = profile}).count("ba") != 1;
}
END
c++ -std=c++20 -I"$root/include" profile.cpp "$library" -o profile
expect "a profile with plans of other kinds" "*with_sets.json*" "$(./profile with_sets.json)"
