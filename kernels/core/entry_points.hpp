// Where a search of a whole text begins. These are plain function pointers: on a short text a
// virtual call and a cursor would cost as much as the search.
#pragma once

#include "core/scratch.hpp"

namespace leapfind::detail {

struct EntryPoints {
  // The text has a window at `edge`, or backwards before it.
  using Entry = size_t (*)(const EntryPoints&, const Byte* text, size_t size, size_t edge) noexcept;
  struct Entries {
    Entry first;  // the first match from `edge` on
    Entry last;   // the last match before `edge`
    Entry count;  // the matches, where `edge` is the least distance from one's start to the next's
  };

  // A kernel may put loops here that need no set-up. They go on with `general` on a long text.
  Entries opening;
  Scratch<72> opening_tables;
  Entries general;
};

}  // namespace leapfind::detail
