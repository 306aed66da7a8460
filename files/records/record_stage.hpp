// Searches each record of a FASTA or FASTQ file, on several threads.
#pragma once

#include "files/search/file_search.hpp"

namespace leapfind::input {

Findings search_sequences(File& file, const Query& query, const Request& request,
                          const Listener& listener);

}  // namespace leapfind::input
