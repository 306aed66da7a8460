// The Unicode search, given its data. These are exported for the library that has the data.
#pragma once

#include <leapfind/leapfind.h>

#include <span>

#include <leapfind/set.hpp>
#include <leapfind/unicode.hpp>

#include "core/problem.hpp"
#include "unicode/unicode_data.hpp"

namespace leapfind::detail {

LEAPFIND_API std::shared_ptr<const Engine> unicode_engine(const UnicodeData& data,
                                                          std::span<const std::string> patterns,
                                                          const UnicodeSetOptions& options);
std::shared_ptr<const Engine> unicode_engine(const UnicodeData& data,
                                             std::span<const std::string> patterns,
                                             const UnicodeSetOptions& options,
                                             const MatchRules& rules);

// As `leapfind_set_new_unicode_set`.
LEAPFIND_API leapfind_status unicode_set(const UnicodeData& data, const char* const* patterns,
                                         const size_t* sizes, size_t count,
                                         leapfind_match_kind kind, const leapfind_options* options,
                                         leapfind_set** set);

}  // namespace leapfind::detail
