#!/usr/bin/env bash
# Builds a wheel from a git URL, repairs it, and uses it in a fresh environment.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

commit_as_origin CMakeLists.txt README.md pyproject.toml autotune cli cmake files include kernels python
export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1
python3 -m venv tools
tools/bin/pip install auditwheel patchelf
# Only the packaging is tested here, so the code is compiled in the quickest way.
SKBUILD_CMAKE_BUILD_TYPE=None CXXFLAGS=-O0 \
  CMAKE_ARGS='-DLEAPFIND_TARGETS=scalar -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON' \
  tools/bin/pip wheel "git+file://$PWD/origin"
PATH=$PWD/tools/bin:$PATH auditwheel repair leapfind-*.whl 2>repair.log || { cat repair.log >&2 && false; }

python3 -m venv fresh
fresh/bin/pip install --no-index wheelhouse/*.whl
expect module 2 "$(fresh/bin/python -c 'import leapfind as f; print(f.UnicodeSearcher("SS", True).find("Maß"))')"
expect command 2 "$(echo 'a needle' | gzip | fresh/bin/leapfind find -z needle)"
loaded=$(find fresh/lib \( -name '_core*.so' -o -name leapfind \) -type f -exec ldd {} +)
expect "its own ISA-L" "*/leapfind.libs/libisal*" "$loaded"
expect "libraries from the system" "" \
  "$(grep '=>' <<<"$loaded" | grep -vE 'leapfind\.libs|lib(c|m|dl|pthread|gcc_s|stdc\+\+)\.so' || true)"
