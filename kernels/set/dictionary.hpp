// The distinct patterns of a set in sorted order, called entries, and the matches that each stands
// for.
//
// The patterns that occur at one start are prefixes of each other. So a kernel has only to find the
// longest, which is also the last in this order, and the dictionary knows the rest.
#pragma once

#include <span>
#include <string>
#include <vector>

#include <leapfind/set.hpp>

#include "core/matcher.hpp"
#include "set/pattern_list.hpp"

namespace leapfind::detail {

inline constexpr uint32_t no_entry = UINT32_MAX;

// Eight bytes, with their ASCII letters in lower case.
constexpr uint64_t lower_case(uint64_t word) {
  const uint64_t low = word & in_every_byte(0x7F);
  const uint64_t capitals =
      (low + in_every_byte(0x80 - 'A')) & ~(low + in_every_byte(0x7F - 'Z')) & ~word;
  return word | (capitals & in_every_byte(0x80)) >> 2;
}

class PrefixChoice;

class Dictionary {
 public:
  Dictionary(const PatternList& patterns, MatchKind kind, bool ignore_case);
  Dictionary(const Dictionary&) = delete;
  Dictionary& operator=(const Dictionary&) = delete;
  ~Dictionary();

  // As `Problem::follow`.
  void follow(const MatchRules& rules);
  // If so, only `report` knows the matches at a start.
  bool has_rules() const { return choice_ != nullptr; }
  // What takes the matches in place of the output, if anything does.
  const PatternSink* sink_of(const Cursor& cursor) const {
    return overlapping_ && !has_rules() ? cursor.sink : nullptr;
  }
  MatchKind kind() const { return kind_; }

  size_t size() const { return entries_.size() - 1; }
  bool caseless() const { return caseless_; }
  Byte folded(Byte byte) const { return caseless_ && is_letter(byte) ? byte | case_bit : byte; }

  // All entries end to end, in lower case if caseless. Eight more bytes can be read behind them.
  Text bytes() const { return {bytes_.data(), entries_.back().begin}; }
  size_t begin_of(size_t entry) const { return entries_[entry].begin; }
  size_t length_of(size_t entry) const { return entries_[entry + 1].begin - entries_[entry].begin; }
  const Byte* bytes_of(size_t entry) const { return &bytes_[begin_of(entry)]; }
  // The longest entry that is a proper prefix of this one.
  uint32_t prefix_of(size_t entry) const { return entries_[entry].prefix; }
  // The bytes that an entry shares with the one before it.
  size_t shared_by(size_t entry) const;

  // Adds to `work` about a unit for every two bytes that it compares.
  bool occurs_at(size_t entry, Text text, size_t start, size_t& work) const {
    const size_t length = length_of(entry);
    if (length > text.size - start) return false;
    const Byte* const pattern = bytes_of(entry);
    const Byte* const window = text.data + start;
    size_t at = 0;
    for (; at < length && start + at + 8 <= text.size; at += 8, work += 4) {
      const auto word = load<uint64_t>(window + at);
      const uint64_t difference =
          (caseless_ ? lower_case(word) : word) ^ load<uint64_t>(pattern + at);
      if ((difference & low_bits(8 * (length - at))) != 0) return false;
    }
    while (at < length && folded(window[at]) == pattern[at]) ++at;
    return at >= length;
  }

  // The same, but it compares the last byte first. So in a text that repeats the beginning of a
  // long entry, each call of a loop over `find` does not pay for its whole length.
  bool ends_and_occurs_at(size_t entry, Text text, size_t start, size_t& work) const {
    const size_t length = length_of(entry);
    return length <= text.size - start &&
           folded(text.data[start + length - 1]) == bytes_of(entry)[length - 1] &&
           occurs_at(entry, text, start, work);
  }

  // The longest entry that occurs at `start`, or `no_entry`. It adds its steps to `steps`.
  uint32_t longest_at(Text text, size_t start, size_t& steps) const;

  // Adds the matches at `start`, where `entry` is the longest. The output has room. Returns the
  // next start to decide: beyond the match if it rules others out, and `start` itself if the output
  // filled.
  size_t report(size_t entry, size_t start, Scan& scan) const {
    if (has_rules()) return report_chosen(entry, start, scan);
    if (!overlapping_) {
      scan.output.add(start, winners_[entry]);
      return start + (scan.cursor.overlap == Overlap::no ? winners_[entry].length : 1);
    }
    if (scan.cursor.sink != nullptr) return report_to_sink(entry, start, scan);
    const size_t count = counts_[entry];
    if (scan.cursor.next_pattern != 0 || (count > 1 && !scan.output.counting()))
      return report_several(entry, start, scan);
    if (scan.output.counting()) {
      scan.output.add_count(count);
    } else {
      scan.output.add(start, extent_of(entry));
    }
    return start + 1;
  }

  // The same for every pattern of the entries that `each_entry(visit)` visits, by index.
  template <class EachEntry>
  size_t report_each(size_t start, Scan& scan, const EachEntry& each_entry) const;

  // Where an entry is the longest: how many matches there are if they overlap, or else the winner.
  bool overlapping() const { return overlapping_; }
  size_t matches_with(size_t entry) const { return counts_[entry]; }
  Extent winner_with(size_t entry) const { return winners_[entry]; }

  // The indices of the patterns that equal an entry, in ascending order.
  std::span<const uint32_t> indices_of(size_t entry) const {
    return {&indices_[entries_[entry].first_index],
            entries_[entry + 1].first_index - entries_[entry].first_index};
  }

 private:
  struct Entry {
    uint32_t begin;
    uint32_t prefix;
    uint32_t first_index;  // in `indices_`
  };

  Extent extent_of(size_t entry) const {
    return {static_cast<uint32_t>(length_of(entry)), indices_[entries_[entry].first_index]};
  }
  void link_prefixes();
  size_t report_chosen(size_t entry, size_t start, Scan& scan) const;
  size_t report_several(size_t entry, size_t start, Scan& scan) const;
  size_t report_to_sink(size_t entry, size_t start, const Scan& scan) const;

  bool caseless_;
  bool overlapping_;
  MatchKind kind_;
  std::unique_ptr<const PrefixChoice> choice_;
  std::vector<Byte> bytes_;
  std::vector<Entry> entries_;     // and one more, where the last ends
  std::vector<uint32_t> indices_;  // the patterns' own, by entry and then ascending
  // One of these is empty.
  std::vector<uint32_t> counts_;
  std::vector<Extent> winners_;
};

// Each round takes the lowest indices that are left, using a heap whose top is the highest of
// those.
template <class EachEntry>
size_t Dictionary::report_each(size_t start, Scan& scan, const EachEntry& each_entry) const {
  std::array<Extent, 256> lowest;
  size_t& next = scan.cursor.next_pattern;
  while (!scan.output.full()) {
    const size_t wanted = std::min(lowest.size(), scan.output.room());
    Extent* end = lowest.data();
    bool more = false;
    each_entry([&](size_t link) {
      const std::span<const uint32_t> indices = indices_of(link);
      for (auto index = std::ranges::lower_bound(indices, next); index != indices.end(); ++index) {
        if (end == lowest.data() + wanted) {
          more = true;
          if (*index > lowest[0].pattern) break;
          std::ranges::pop_heap(lowest.data(), end--, {}, &Extent::pattern);
        }
        *end++ = {static_cast<uint32_t>(length_of(link)), *index};
        std::ranges::push_heap(lowest.data(), end, {}, &Extent::pattern);
      }
    });
    std::ranges::sort_heap(lowest.data(), end, {}, &Extent::pattern);
    for (const Extent& extent : std::span(lowest.data(), end)) scan.output.add(start, extent);
    next = more ? end[-1].pattern + 1 : 0;
    if (!more) return start + 1;
  }
  return start;
}

}  // namespace leapfind::detail
