// What the options of `find` and `where` ask of each file.
#pragma once

#include "cli/commands.hpp"
#include "files/search/file_search.hpp"

namespace leapfind::cli {

// Throws `std::invalid_argument`.
input::Request request_from(const SearchArguments& arguments);

}  // namespace leapfind::cli
