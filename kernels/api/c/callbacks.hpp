// Hands matches to the C interface's callbacks.
#pragma once

#include "api/c/handles.hpp"

namespace leapfind::c_interface {

inline size_t list(const leapfind_set& set, std::string_view bytes, Overlap overlap,
                   leapfind_on_matches on_matches, void* context) {
  const detail::Engine& engine = set.engine();
  if (on_matches == nullptr) return engine.count_all(bytes, overlap);
  const detail::Text text(bytes);
  const size_t end = engine.starts(text);
  detail::Cursor cursor(0, overlap);
  size_t total = 0;
  engine.each_batch(text, end, cursor, 0, [&](const detail::MatchBatch& matches) {
    total += matches.size();
    return on_matches(matches.offsets.data(), matches.size(), context) == 0;
  });
  return total;
}

// Gives matches to a callback in batches, until it wants no more.
class Batcher {
 public:
  Batcher(leapfind_on_set_matches on_matches, void* context)
      : on_matches_(on_matches), context_(context) {}

  void operator()(Match match) {
    batch_[size_++] = {match.offset, match.length, match.pattern};
    if (size_ == batch_.size()) flush();
  }
  // Returns how many matches the callback has had.
  size_t flush() {
    if (wanted() && size_ > 0) {
      given_ += size_;
      if (on_matches_(batch_.data(), size_, context_) != 0) on_matches_ = nullptr;
    }
    size_ = 0;
    return given_;
  }
  bool wanted() const { return on_matches_ != nullptr; }

 private:
  leapfind_on_set_matches on_matches_;
  void* context_;
  std::array<leapfind_match, 128> batch_;
  size_t size_ = 0;
  size_t given_ = 0;
};

}  // namespace leapfind::c_interface
