#!/usr/bin/env bash
# Builds the shared library as a subproject, fetched from a git URL: fetched.sh [CMAKE_OPTION...]
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

commit_as_origin CMakeLists.txt cmake files include kernels
check_examples -DLEAPFIND_BUILD_FILES=ON -DLEAPFIND_GIT_URL="file://$PWD/origin" -DBUILD_SHARED_LIBS=ON "$@"

library=$(find "$PWD/out" -name libleapfind.so)
expect soname '*libleapfind.so.2]*' "$(readelf --dynamic "$library" | grep SONAME)"
exported=$(nm --dynamic --defined-only --demangle --just-symbols "$library")
expect "foreign symbols" "" "$(grep -vP '^(\w+ (name )?for )?leapfind(_|::)' <<<"$exported" || true)"
# The public headers' inline code, and the Unicode and file libraries, need these.
shared='start|refill|unicode_|compile_|Engine::(run|first|heeds_overlap)\(|PieceSearch::(search|deliver)\(|run_pieces'
shared+='|r?find_units|UnitSearch::|checked_threads|with_other_patterns|rewritten|for_replacing|check_frame_width|is_word_character|simply_folded|best_target|known_targets'
expect "internal symbols" "" "$(grep -P "^leapfind::detail::(?!$shared)" <<<"$exported" || true)"
expect ctypes 2 "$(python3 "$root/tests/package/through_ctypes.py" "$library" needle 'a needle')"
expect ctypes -1 "$(python3 "$root/tests/package/through_ctypes.py" "$library" pin 'a needle')"

# The cross builds fetch Highway, from a local archive.
expect "a missing library that may not be fetched" '*apt install libhwy-dev*' \
  "$(cmake -S origin -B unfetched -DCMAKE_DISABLE_FIND_PACKAGE_hwy=ON -DLEAPFIND_FETCH=OFF 2>&1 || true)"
