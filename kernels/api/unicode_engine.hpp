// The Unicode search, given its data. These are exported for the library that has the data.
#pragma once

#include <leapfind/leapfind.h>

#include <span>

#include <leapfind/set.hpp>
#include <leapfind/unicode.hpp>

#include "unicode/unicode_data.hpp"

namespace leapfind::detail {

// There is at least one pattern. With only one, matches do not overlap unless a cursor says so.
LEAPFIND_API std::shared_ptr<const Engine> unicode_engine(
    const UnicodeData& data, std::span<const std::string_view> patterns,
    const UnicodeOptions& options, MatchKind kind);

LEAPFIND_API leapfind_status unicode_set(const UnicodeData& data, const void* pattern, size_t size,
                                         const leapfind_options* options, leapfind_set** set);

}  // namespace leapfind::detail
