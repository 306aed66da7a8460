// Whether any pattern occurs in a text, and which.

#include "compile/access.hpp"
#include "compile/rewrite.hpp"
#include "engine/progress.hpp"

namespace leapfind {
namespace {

using detail::Engine;
using detail::FoundPatterns;

class EveryMatchCounts final : public detail::PatternSink {
 public:
  explicit EveryMatchCounts(FoundPatterns& patterns)
      : PatternSink(patterns, patterns.entries), patterns_(patterns) {}

  bool take(std::size_t /*start*/, detail::Extent extent) const override {
    patterns_.add(extent.pattern);
    return true;
  }

 private:
  FoundPatterns& patterns_;
};

void find_patterns(const Engine& engine, detail::Text text, std::size_t from,
                   const detail::OnProgress& on_progress, FoundPatterns& found) {
  const EveryMatchCounts sink(found);
  detail::Cursor cursor(from);
  cursor.found = &found;
  cursor.sink = &sink;
  detail::MatchBuffer<64> batch;
  const auto search_until = [&](std::size_t end) {
    while (cursor.next < end && !found.has_all()) {
      const std::size_t count =
          engine.collect(text, end, cursor, batch.offsets, batch.extents.data());
      for (std::size_t i = 0; i < count; ++i) found.add(batch.extents[i].pattern);
    }
    return !found.has_all();
  };
  if (text.size <= detail::shortest_between_reports) {
    search_until(engine.starts(text));
  } else {
    // A kernel may add patterns without returning, so the steps also let the search end early.
    const detail::OnProgress nothing = [] {};
    search_in_steps(engine, text, from, on_progress ? on_progress : nothing, search_until);
  }
}

}  // namespace

bool MatchSearch::contains(std::string_view text, const std::function<void()>& on_progress) const {
  return first_offset(*engine_, text, 0, on_progress) != npos;
}

PatternIds::PatternIds(const MatchSearch& search)
    : search_(search),
      every_match_(search),
      indices_(detail::Access::engine(search).problem().pattern_count()),
      bits_((indices_.size() + 63) / 64),
      stamps_(detail::SettledEntries::for_a_pattern * indices_.size()) {
  if (indices_.size() > 1) every_match_ = detail::with_every_match(search);
}

void MatchSearch::which(std::string_view text, PatternIds& ids,
                        const std::function<void()>& on_progress) const {
  if (ids.search_.engine_ != engine_)
    throw std::invalid_argument("these PatternIds were made for another searcher");
  ids.size_ = 0;
  if (ids.indices_.size() == 1) {
    ids.size_ = contains(text, on_progress) ? 1 : 0;
    return;
  }
  const Engine& engine = *ids.every_match_.engine_;
  const std::size_t from = engine.first_possible(detail::Text(text), 0);
  if (from == npos) return;
  if (++ids.stamp_ == 0) {
    std::ranges::fill(ids.stamps_, 0);
    ids.stamp_ = 1;
  }
  FoundPatterns found{ids.bits_, ids.indices_, {ids.stamps_, ids.stamp_}};
  try {
    find_patterns(engine, detail::Text(text), from, on_progress, found);
  } catch (...) {
    std::ranges::fill(ids.bits_, 0);
    throw;
  }
  const std::span indices = found.indices.first(found.count);
  // Sorting an index takes about as long as passing this many words of bits.
  constexpr std::size_t words_for_an_index = 24;
  if (words_for_an_index * indices.size() < ids.bits_.size()) {
    for (const std::size_t index : indices) ids.bits_[index / 64] = 0;
    std::ranges::sort(indices);
    ids.size_ = indices.size();
    return;
  }
  for (std::size_t word = 0; ids.size_ < indices.size(); ++word) {
    for (std::uint64_t bits = std::exchange(ids.bits_[word], 0); bits != 0; bits &= bits - 1)
      indices[ids.size_++] = 64 * word + detail::lowest_bit(bits);
  }
}

}  // namespace leapfind
