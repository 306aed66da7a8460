// Searches a file of known size in pieces, on several threads.
#pragma once

#include "files/search/file_search.hpp"

namespace leapfind::input {

Findings search_pieces(const File& file, const Query& query, const Request& request,
                       const Listener& listener);

}  // namespace leapfind::input
