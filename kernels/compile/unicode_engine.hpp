// The Unicode search, given its data. The first is exported for the library that has the data.
#pragma once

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

}  // namespace leapfind::detail
