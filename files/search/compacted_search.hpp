// Searches a copy of a file that a `Compactor` makes. Offsets and lines are still the file's own.
#pragma once

#include "files/search/file_search.hpp"

namespace leapfind::input {

Findings search_compacted(File& file, const Query& query, const Request& request,
                          const Listener& listener);

}  // namespace leapfind::input
