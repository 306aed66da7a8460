#!/usr/bin/env bash
# Checks how much a release build of the static library adds to a program: sizes.sh LIBRARY
library=$(realpath "$1")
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
at_most memmem 500000
at_most search 1500000
