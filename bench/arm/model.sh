#!/usr/bin/env bash
# Cycles for each byte on Arm cores, by llvm-mca's models of them. Needs no Arm machine.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=cmake/packages.sh
source cmake/packages.sh

need cmake make g++-aarch64-linux-gnu libhwy-dev nlohmann-json3-dev qemu-user llvm-19 python3-venv
want fortunes fortunes-ru fortunes-de abacas-examples pi theseus-examples installation-guide-amd64
bench/corpus.sh build/bench/corpus
bench/peers.sh build/bench/peers

out=build/arm-model
cmake -S . -B $out --log-level=WARNING --toolchain cmake/toolchains/aarch64.cmake \
  -DLEAPFIND_TARGETS=neon -DLEAPFIND_BUILD_{AUTOTUNE,UNICODE,TESTS}=OFF \
  -Dhwy_DIR="$(dirname "$(dpkg --listfiles "libhwy-dev:$(dpkg --print-architecture)" | grep hwy-config.cmake)")"
cmake --build $out --parallel "$(getconf _NPROCESSORS_ONLN)" >/dev/null
aarch64-linux-gnu-g++ -std=c++20 -O3 -static -Iinclude -DLEAPFIND_HAVE_STRINGZILLA \
  -isystem build/bench/peers/stringzilla bench/arm/searches.cpp bench/stringzilla.cpp \
  $out/kernels/libleapfind.a -o $out/searches
python3 bench/arm/model.py $out/searches build/bench/corpus/held-out/{prose,russian,genome,machine-code}
