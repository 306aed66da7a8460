// The cursor of a group's own engine, which searches one block of a general set.
#pragma once

#include "set/block_matches.hpp"

namespace leapfind::detail {

class InnerCursor : public Cursor {
 public:
  InnerCursor(const MemberGroup* group, const Scan& outer, size_t begin, BlockMatches& block)
      : Cursor(begin) {
    any_order = true;
    size_hint = outer.cursor.size_hint;
    buffer_size = outer.cursor.buffer_size;
    InnerRace& kept = block.inner_race;
    if (kept.group == nullptr) kept.group = group;
    if (kept.group != group) return;
    kept_ = &kept;
    slice = kept.slice;
    race = kept.race;
  }
  InnerCursor(const InnerCursor&) = delete;
  InnerCursor& operator=(const InnerCursor&) = delete;
  ~InnerCursor() {
    if (kept_ != nullptr) *kept_ = {kept_->group, slice, race};
  }

 private:
  InnerRace* kept_ = nullptr;
};

}  // namespace leapfind::detail
