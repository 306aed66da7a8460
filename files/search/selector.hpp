// Picks the matches that a request wants from all that a search gives, overlapping or not.
#pragma once

#include "files/search/file_search.hpp"
#include "api/access.hpp"

namespace leapfind::input {

// Each strand is on its own.
class Selector {
 public:
  // Whether the search could not do this by itself.
  static bool is_needed(const Query& query, const Request& request) {
    return (query.overlapping && request.overlap == Overlap::no) || request.whole_words ||
           (query.filter && !query.filter->passes_all());
  }

  Selector(const Query& query, const Request& request)
      : query_(query),
        takes_all_(request.overlap == Overlap::yes),
        apart_(request.wanted != Wanted::last &&
               (query.overlapping || detail::Access::engine(query.search).heeds_overlap())) {}

  // Records, and offsets within one, must ascend.
  bool take(const detail::Match& match, std::uint64_t record = 0) {
    if (takes_all_) return true;
    Place& free_from = free_from_[query_.origin_of(match.extent).reverse ? 1 : 0];
    if (Place(record, match.offset) < free_from) return false;
    free_from = {record, apart_ ? match.end() : match.offset + 1};
    return true;
  }

 private:
  using Place = std::pair<std::uint64_t, std::uint64_t>;

  const Query& query_;
  bool takes_all_;
  bool apart_;
  std::array<Place, 2> free_from_{};
};

}  // namespace leapfind::input
