// `leapfind_compile`, less the Unicode data, which is null unless `leapfind::unicode` is linked.
#pragma once

#include <leapfind/leapfind.h>

#include <leapfind/compile.hpp>

namespace leapfind::detail {

LEAPFIND_API leapfind_status compile_for_c(const UnicodeData* unicode,
                                           const leapfind_pattern* patterns, size_t count,
                                           leapfind_match_kind kind,
                                           const leapfind_compile_options* options,
                                           leapfind_set** set);

}  // namespace leapfind::detail
