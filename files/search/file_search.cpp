#include "files/search/file_search.hpp"

#include "api/access.hpp"
#include "files/records/record_stage.hpp"
#include "files/search/compacted_search.hpp"
#include "files/search/reporter.hpp"
#include "files/search/selector.hpp"
#include "files/source/sources.hpp"

namespace leapfind::input {
namespace {

bool has_match(const Query& query, std::string_view bytes) {
  const detail::Engine& engine = detail::Access::engine(query.search);
  return bytes.size() >= engine.shape().shortest &&
         engine.opening.first(engine, detail::bytes_of(bytes), bytes.size(), 0) != npos;
}

Findings search_in_order(File& file, const Query& query, const Request& request,
                         const Listener& listener) {
  Scanner scanner(query, request, listener, file);
  std::uint64_t offset = 0;
  if (file.size() && !request.surroundings && !(query.filter && query.filter->follows_text())) {
    offset = std::min(detail::minus_or_zero(request.begin, WholeWords::reach), *file.size());
    file.skip_to(offset);
    scanner.restart(offset);
  }
  return scanner.run([&] {
    listener.on_progress(offset);
    const std::size_t got = file.read(scanner.space());
    if (got > 0) scanner.scan(got);
    offset += got;
    return got > 0;
  });
}

}  // namespace

Findings search_file(File& file, const Query& query, const Request& request,
                     const Listener& listener) {
  if (request.sequences) return search_sequences(file, query, request, listener);
  if (request.ignore_space || query.narrowed || query.transcoded)
    return search_compacted(file, query, request, listener);
  // Most small files have no match, and then need no buffer.
  if (file.seen_whole() && !query.witness && !has_match(query, file.seen())) return {};
  if (file.size() && !request.surroundings && !request.match_bytes &&
      !Selector::is_needed(query, request))
    return search_pieces(file, query, request, listener);
  return search_in_order(file, query, request, listener);
}

}  // namespace leapfind::input
