#!/usr/bin/env bash
# Builds for another system with Zig's clang: cross.sh windows|macos|macos-x86 [CMAKE_OPTION...]
# The programs go into build/SYSTEM, and the tools and libraries into build/cross.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=cmake/packages.sh
source cmake/packages.sh

system=${1:-}
# Highway's AVX-512 targets need 512-bit registers allowed in the baseline.
case $system in
  windows) triple='x86_64-windows-gnu -mcpu=baseline+evex512' name=Windows processor=AMD64 ;;
  macos) triple=aarch64-macos.11.0 name=Darwin processor=arm64 ;;
  macos-x86) triple='x86_64-macos.11.0 -mcpu=baseline+evex512' name=Darwin processor=x86_64 ;;
  *)
    echo "usage: $0 windows|macos|macos-x86 [CMAKE_OPTION...]" >&2
    exit 2
    ;;
esac
# MSVC's arrays and string views have iterators that are no pointers, and these give libc++ such too.
triple+=' -D_LIBCPP_ABI_USE_WRAP_ITER_IN_STD_ARRAY -D_LIBCPP_ABI_USE_WRAP_ITER_IN_STD_STRING_VIEW'
# Zig links a libc++ of its own, and so would let through what the system's lacks.
[[ $name != Darwin ]] ||
  triple+=' -U_LIBCPP_HAS_VENDOR_AVAILABILITY_ANNOTATIONS -D_LIBCPP_HAS_VENDOR_AVAILABILITY_ANNOTATIONS=1'
cross=$PWD/build/cross
prefix=$cross/$system

install_toolchain() {
  need cmake ninja-build python3-venv xz-utils
  [[ -x $cross/zig/bin/pip ]] || python3 -m venv "$cross/zig"
  "$cross/zig/bin/pip" install --quiet --disable-pip-version-check ziglang==0.15.2
  local zig=("$cross"/zig/lib/python*/site-packages/ziglang/zig) tool flags
  mkdir -p "$prefix"/{bin,include,lib}
  for tool in cc c++ ar ranlib; do
    flags=
    [[ $tool != c* ]] || flags="-target $triple -g0 -fno-sanitize=undefined"
    printf '#!/bin/sh\nZIG_GLOBAL_CACHE_DIR=%q ZIG_LOCAL_CACHE_DIR=%q exec %q %s %s "$@"\n' \
      "$cross/cache" "$cross/cache" "${zig[0]}" "$tool" "$flags" >"$prefix/bin/$tool"
    chmod +x "$prefix/bin/$tool"
  done
  cat >"$prefix/toolchain.cmake" <<END
set(CMAKE_SYSTEM_NAME $name)
set(CMAKE_SYSTEM_PROCESSOR $processor)
set(CMAKE_C_COMPILER "$prefix/bin/cc")
set(CMAKE_CXX_COMPILER "$prefix/bin/c++")
set(CMAKE_AR "$prefix/bin/ar" CACHE FILEPATH "")
set(CMAKE_RANLIB "$prefix/bin/ranlib" CACHE FILEPATH "")
set(CMAKE_INSTALL_NAME_TOOL true CACHE FILEPATH "")
set(CMAKE_FIND_ROOT_PATH "$prefix")
set(CMAKE_PREFIX_PATH /)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
END
}

# download FILE SHA256 PATH: a library's own sources, from Debian's pool.
download() {
  [[ ! -f $cross/archives/$1 ]] || return 0
  mkdir -p "$cross/archives"
  update_package_lists
  /usr/lib/apt/apt-helper -qq -o "APT::Sandbox::User=$(id -un)" \
    download-file "$(debian_mirror)pool/main/$3" "$cross/archives/$1.part" "SHA256:$2"
  mv "$cross/archives/$1.part" "$cross/archives/$1"
}

# configure SOURCE BUILD [CMAKE_OPTION...]
configure() {
  cmake -S "$1" -B "$2" -G Ninja --log-level=WARNING --no-warn-unused-cli -Wno-deprecated \
    --toolchain "$prefix/toolchain.cmake" -DCMAKE_BUILD_TYPE=None "${@:3}" >/dev/null
}

# install_library FILE SHA256 PATH FOLDER [CMAKE_OPTION...]. FOLDER has its CMakeLists.txt.
install_library() {
  local work=$prefix/work/${1%%.*}
  [[ ! -f $work/installed ]] || return 0
  download "${@:1:3}"
  mkdir -p "$work"
  tar --extract --file "$cross/archives/$1" --strip-components=1 --directory "$work"
  configure "$work/$4" "$work/out" "-DCMAKE_INSTALL_PREFIX=$prefix" \
    -DCMAKE_POSITION_INDEPENDENT_CODE=ON "${@:5}"
  cmake --build "$work/out" --target install >"$work/log" 2>&1 || { cat "$work/log" && false; }
  touch "$work/installed"
}

# Debian has no package of win-iconv for MinGW, but GLib's sources have its one file.
install_win_iconv() {
  [[ ! -f $prefix/lib/libiconv.a ]] || return 0
  download glib.tar.xz 069cf7e51cd261eb163aaf06c8d1754c6835f31252180aff5814e5afc7757fbc \
    g/glib2.0/glib2.0_2.74.6.orig.tar.xz
  tar --extract --file "$cross/archives/glib.tar.xz" --to-stdout --wildcards '*/glib/win_iconv.c' >"$prefix/iconv.c"
  "$prefix/bin/cc" -w -O1 -c "$prefix/iconv.c" -o "$prefix/iconv.o"
  cat >"$prefix/include/iconv.h" <<END
#include <stddef.h>
typedef void* iconv_t;
extern "C" iconv_t iconv_open(const char*, const char*);
extern "C" size_t iconv(iconv_t, char**, size_t*, char**, size_t*);
extern "C" int iconv_close(iconv_t);
END
  "$prefix/bin/ar" rcs "$prefix/lib/libiconv.a" "$prefix/iconv.o"
}

# macOS has an iconv of its own. Zig has its header, and linking takes only a list of its symbols.
declare_system_iconv() {
  cp "$cross"/zig/lib/python*/site-packages/ziglang/lib/libc/include/any-macos-any/iconv.h "$prefix/include"
  cat >"$prefix/lib/libiconv.tbd" <<END
--- !tapi-tbd
tbd-version: 4
targets: [ $processor-macos ]
install-name: /usr/lib/libiconv.2.dylib
exports:
  - targets: [ $processor-macos ]
    symbols: [ _iconv, _iconv_close, _iconv_open ]
...
END
}

install_toolchain
if [[ $system == windows ]]; then install_win_iconv; else declare_system_iconv; fi
# The project's own build fetches these two. It checks them against the hashes of their releases.
download highway.tar.gz 7e0be78b8318e8bdbf6fa545d2ecb4c90f947df03f7aadc42c1967f019e63343 \
  h/highway/highway_1.2.0.orig.tar.gz
download json.tar.gz 0d8ef5af7f9794e3263480193c491549b2ba6cc74bb018906202ada498a79406 \
  n/nlohmann-json3/nlohmann-json3_3.11.3.orig.tar.gz
install_library cli11.tar.xz 0b8fbf2398875f15f30a675c7f412123a2aaa38df2863e991de72004fd5f1292 \
  c/cli11/cli11_2.4.1+ds.orig.tar.xz . -DCLI11_BUILD_{TESTS,EXAMPLES,DOCS}=OFF
install_library fmt.tar.gz 7000f214d2628f04174822f8048c573f1608194408d7931121595a03f1c18a17 \
  f/fmtlib/fmtlib_10.1.1+ds1.orig.tar.gz . -DFMT_{TEST,DOC}=OFF
install_library googletest.tar.gz 2f54382b5d13d6cd0be2afc524f1e510d37f8ba78c2d439c5bea64ef37e30d01 \
  g/googletest/googletest_1.16.0.orig.tar.gz . -DCMAKE_CXX_STANDARD=20
install_library utf8proc.tar.gz 18c1626e9fc5a2e192311e36b3010bfc698078f692888940f1fa150547abb0c1 \
  u/utf8proc/utf8proc_2.9.0.orig.tar.gz .
# One decompressor, so that both a format that is built in and those that are not can be tested.
install_library zstd.tar.xz 0c092ef267edce57ba7f3f2645c861f72eaf5e76273c6c3632869423464b90a5 \
  libz/libzstd/libzstd_1.5.7+dfsg.orig.tar.xz build/cmake -DZSTD_LEGACY_SUPPORT=OFF \
  -DZSTD_BUILD_{PROGRAMS,SHARED,TESTS,COMPRESSION,DICTBUILDER}=OFF

if [[ $system == windows ]]; then
  # A program's own build does not define NOMINMAX, so `min` and `max` are then macros.
  printf '#include <%s>\n' windows.h include/leapfind/* | sed 's/<include\//</' >"$prefix/headers.cpp"
  "$prefix/bin/c++" -std=c++20 -Iinclude -c "$prefix/headers.cpp" -o "$prefix/headers.o"
fi
configure . "build/$system" "-DLEAPFIND_ARCHIVES=$cross/archives" -DLEAPFIND_WERROR=ON \
  -DBUILD_SHARED_LIBS=ON -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 \
  -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON -DLEAPFIND_WITH_{GZIP,BZIP2,LZ4,XZ,HWLOC}=OFF \
  -DLEAPFIND_WITH_ZSTD=ON "${@:2}"
cmake --build "build/$system" -- --quiet -k 0
