#!/usr/bin/env bash
# Installs a finished build, and uses it as another project would: installed.sh BUILD
build=$(realpath "$1")
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

cmake --install "$build" --prefix first >/dev/null
mv first prefix # the package must not depend on where it was put
check_examples -DCMAKE_PREFIX_PATH="$PWD/prefix"
expect tune '*3 patterns*just now*' "$(out/tune)"
prefix/bin/leapfind tune --budget 0.1 --kernels twoway -e needle >/dev/null 2>&1
expect "the tuned profile" "*in the profile $XDG_CONFIG_HOME/leapfind/*" "$(out/search)"
expect command 2 "$(echo 'a needle' | prefix/bin/leapfind find needle)"

PKG_CONFIG_PATH=$(dirname "$(find prefix -name leapfind.pc)")
export PKG_CONFIG_PATH
read -ra flags < <(pkg-config --cflags --libs leapfind)
cc -std=c99 -pedantic -Wall -Wextra -Werror examples/offsets.c "${flags[@]}" -o offsets
expect pkg-config 2 "$(echo 'a needle' | LD_LIBRARY_PATH=$PKG_CONFIG_PATH/.. ./offsets)"

read -ra flags < <(pkg-config --cflags --libs leapfind-unicode)
c++ -std=c++20 examples/patterns.cpp "${flags[@]}" -o patterns
expect "pkg-config for Unicode" "$(out/patterns)" "$(LD_LIBRARY_PATH=$PKG_CONFIG_PATH/.. ./patterns)"
read -ra flags < <(pkg-config --cflags --libs leapfind-files leapfind-unicode)
c++ -std=c++20 examples/files.cpp "${flags[@]}" -o files
expect "pkg-config for files" "$(out/files)" "$(LD_LIBRARY_PATH=$PKG_CONFIG_PATH/.. ./files)"
cc -std=c99 -pedantic -Wall -Wextra -Werror -fsyntax-only -Iprefix/include prefix/include/leapfind/files.h

if [[ -f prefix/include/leapfind/re2.hpp ]]; then
  read -ra flags < <(pkg-config --cflags --libs leapfind-unicode re2)
  c++ -std=c++20 examples/agents.cpp "${flags[@]}" -o agents
  expect RE2 'Firefox 128' "$(LD_LIBRARY_PATH=$PKG_CONFIG_PATH/.. ./agents)"
fi

# A host may have no exceptions, or an older standard.
headers=(prefix/include/leapfind/*.hpp)
printf '#include "%s"\n' "${headers[@]}" >all.cpp
echo 'auto first = leapfind::FrameSearcher(leapfind::Alphabet::dna(), 2, [](auto) { return true; }).find("AC");' >>all.cpp
c++ -std=c++20 -fno-exceptions -fsyntax-only -Iprefix/include all.cpp
for header in "${headers[@]}"; do
  errors=$(echo "#include \"$header\"" | c++ -std=c++17 -fsyntax-only -Iprefix/include -x c++ - 2>&1 | grep error: || true)
  expect "$header in C++17" '1 *<leapfind/leapfind.h>*' "$(wc -l <<<"$errors") $errors"
done
c++ -std=c++17 -fsyntax-only -Iprefix/include -x c++ prefix/include/leapfind/files.h

# The manual's own examples.
blocks() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/\`\`\`/!p}" "${@:2}"; }
expect "the README's C++" "" "$(diff <(blocks cpp "$root/README.md") examples/search.cpp)"
session=$(blocks console "$root/README.md" "$root/docs/patterns.md")
expect "the manual's commands" "" \
  "$(diff <(grep -v '^\$ ' <<<"$session") <(sed -n 's/^\$ //p' <<<"$session" | PATH=$PWD/prefix/bin:$PATH bash))"

mkdir only-c
cat >only-c/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.21)
project(only_c C)
find_package(leapfind REQUIRED)
add_executable(offsets ../examples/offsets.c)
target_link_libraries(offsets leapfind::leapfind)
END
cmake -S only-c -B only-c --log-level=WARNING -DCMAKE_PREFIX_PATH="$PWD/prefix"
cmake --build only-c >/dev/null
expect "a project with no C++" 2 "$(echo 'a needle' | only-c/offsets)"

# The manual page and the completion know every option that the help does.
# shellcheck source=/dev/null
source prefix/share/bash-completion/completions/leapfind
for command in find where tune compare explain info; do
  COMP_WORDS=(prefix/bin/leapfind "$command" --)
  COMP_CWORD=2
  _leapfind
  for option in $(prefix/bin/leapfind "$command" --help | grep -oP '^  (-\w,)?\K--[a-z-]+'); do
    expect "completion of $command" "* $option *" " ${COMPREPLY[*]} "
    expect "manual page" "*$option*" "$(tr -d "\\\\" <prefix/share/man/man1/leapfind.1)"
  done
done

cat >dangling.cpp <<'END'
#include <leapfind/leapfind.hpp>
void dangle(leapfind::Options& options) {
  options.sample = std::string(300, 'a');
  for ([[maybe_unused]] auto offset : leapfind::Searcher("a").find_all(std::string(300, 'a'))) {}
}
END
expect "warnings of temporaries" 2 \
  "$(c++ -std=c++20 -fsyntax-only -Iprefix/include dangling.cpp 2>&1 | grep -c 'warning:.*temporary is gone')"
