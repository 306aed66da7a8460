// What the options of `find` and `where` ask of each file.
#pragma once

#include <leapfind/files.hpp>

#include "cli/commands.hpp"

namespace leapfind::cli {

// With `seeks_bytes`, a plain file is taken as bytes, whatever it seems to hold. Throws
// `std::invalid_argument`.
FileOptions file_options_from(const SearchArguments& arguments, bool seeks_bytes);

}  // namespace leapfind::cli
