#!/usr/bin/env bash
# Compiles the code that calls the system against the headers of glibc 2.28 for Arm, as in RHEL 8.
set -euo pipefail
cd "$(dirname "$0")/.."

if ! command -v micromamba >/dev/null; then
  echo "skipped: glibc 2.28 comes from conda-forge, and micromamba is not installed"
  exit
fi
old=$PWD/build/cross/glibc
[[ -d $old ]] || micromamba create --quiet --yes --prefix "$old" --channel conda-forge sysroot_linux-aarch64=2.28
# Debian's libstdc++ was configured for a newer glibc.
printf '#include <bits/c++config.h>\n' >"$old/configuration.h"
printf '#undef _GLIBCXX_USE_PTHREAD_%s\n' COND_CLOCKWAIT {MUTEX,RWLOCK}_CLOCKLOCK >>"$old/configuration.h"
library=(/usr/aarch64-linux-gnu/include/c++/*)
git ls-files '*/platform/*.cpp' ':!*_windows.cpp' ':!*_hwloc.cpp' | sed 's/.*/#include "&"/' |
  aarch64-linux-gnu-g++ -std=c++20 -fsyntax-only -w -nostdinc -include "$old/configuration.h" \
    -isystem"${library[0]}"{,/aarch64-linux-gnu} -isystem"$(aarch64-linux-gnu-g++ -print-file-name=include)" \
    -isystem"$old/aarch64-conda-linux-gnu/sysroot/usr/include" -I{.,include,kernels,files,autotune} \
    -DLEAPFIND_PROCESSOR='"aarch64"' -x c++ -
