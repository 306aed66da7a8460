// What a file search's options come to, before any file is seen.
#pragma once

#include <leapfind/files.hpp>

#include "core/problem.hpp"

namespace leapfind::files {

// With the defaults filled in. Throws `std::invalid_argument` for options that do not go together,
// or with the search.
FileOptions checked_options(FileOptions options, const detail::Problem& problem,
                            const detail::Outline& outline);

}  // namespace leapfind::files
