// How a file's bytes get to the search. All of that is decided before any block is read.
#pragma once

#include "files/chain/chain.hpp"
#include "files/platform/mapped_file.hpp"
#include "files/search/file_search.hpp"

namespace leapfind::files {

// The blocks of all threads take about this much memory together.
inline constexpr std::size_t all_buffers = 24 * detail::mib;

struct Route {
  enum class Source {
    ranges,  // any thread reads any piece, which needs no other stage
    chunks,  // the pieces of a regular file, in order, for the parser
    stream   // whatever comes next from a pipe, a decompressor or a file
  };

  FileOptions options;  // what is asked of the search itself
  Source source = Source::stream;
  bool backward = false;  // only for ranges
  bool unpacks_ahead = false;
  bool unpacks_members = false;
  bool decodes = false;

  std::string own_line_end{};  // in the file's own bytes
  std::string line_end{};      // in the bytes of the text that is searched
  std::size_t mark_size = 0;   // the bytes at the start of that text that are left out

  Margins margins{};
  std::size_t buffer = 0;
  std::size_t threads = 1;
  std::size_t thread_cost = 0;

  bool selects() const { return options.select != Select::matches; }
  // Whether the results are made of the file's own bytes, so that every block has to be delivered.
  bool passes_bytes() const { return selects() || options.replace; }
};

Route route_for(const FileJob& job);

// Adds the stages of a route whose source is not `ranges`. The route and `mapped`, which may be
// null, outlive the chain. Returns the stage that parses records, or null.
const RecordStage* add_stages(Chain& chain, const FileJob& job, const Route& route,
                              MappedFile* mapped);

}  // namespace leapfind::files
