// Where the characters of a decoded text lie in the file.
#pragma once

#include <algorithm>
#include <vector>

#include "core/bytes.hpp"

namespace leapfind::files {

class OffsetMap {
 public:
  struct Place {
    std::uint64_t decoded = 0;  // the offset in the decoded text
    std::uint64_t offset = 0;   // in the file
    std::uint64_t line = 0;     // the line ends that were left out before it
  };

  void clear() { runs_.clear(); }

  // Notes characters from `place` on, which each have `size` bytes in the file and `decoded_size`
  // once decoded.
  void add(const Place& place, std::size_t size, std::size_t decoded_size) {
    if (!runs_.empty()) {
      const Run& last = runs_.back();
      const bool adjoins =
          (place.offset - last.offset) * decoded_size == (place.decoded - last.decoded) * size;
      if (last.size == size && last.decoded_size == decoded_size && adjoins) return;
    }
    runs_.push_back(
        {place, static_cast<detail::Byte>(size), static_cast<detail::Byte>(decoded_size)});
  }

  // Makes this map, whose decoded offsets and lines count from 0, go on from `earlier`.
  void follow(const OffsetMap& earlier, std::uint64_t decoded, std::uint64_t lines) {
    for (Run& run : runs_) {
      run.decoded += decoded;
      run.line += lines;
    }
    runs_.insert(runs_.begin(), earlier.runs_.begin(), earlier.runs_.end());
  }
  // Takes the part of `whole` from this decoded offset on.
  void assign_from(const OffsetMap& whole, std::uint64_t decoded) {
    runs_.assign(whole.runs_.empty() ? whole.runs_.end() : whole.run_at(decoded),
                 whole.runs_.end());
  }

  // The place of the character that has this byte of the decoded text.
  Place place_of(std::uint64_t decoded) const {
    if (runs_.empty()) return {};
    const Run& run = *run_at(decoded);
    return {decoded, run.offset + (decoded - run.decoded) / run.decoded_size * run.size, run.line};
  }
  // The offset in the file after that character.
  std::uint64_t end_of(std::uint64_t decoded) const {
    return place_of(decoded).offset + run_at(decoded)->size;
  }

 private:
  // Characters of one size that have no gap between them.
  struct Run : Place {
    detail::Byte size;
    detail::Byte decoded_size;
  };

  std::vector<Run>::const_iterator run_at(std::uint64_t decoded) const {
    return std::ranges::upper_bound(runs_, decoded, {}, &Run::decoded) - 1;
  }

  std::vector<Run> runs_;
};

}  // namespace leapfind::files
