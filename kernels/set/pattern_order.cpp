#include "set/pattern_order.hpp"

#include <algorithm>
#include <numeric>

namespace leapfind::detail {
namespace {

struct SortKey {
  uint64_t head;  // eight of the bytes, in an order that compares as they do
  uint32_t index;
};

// Comparing two patterns would miss the cache twice. So each is read once for every eight bytes
// that are needed to tell it from the others, and those are sorted as numbers.
class PatternSorter {
 public:
  explicit PatternSorter(const PatternList& patterns) : patterns_(patterns) {}

  std::vector<SortKey> sorted() && {
    std::vector<SortKey> keys(patterns_.size());
    for (uint32_t i = 0; i < keys.size(); ++i) keys[i].index = i;
    sort(keys, 0);
    return keys;
  }

 private:
  // Comparisons sort this many faster than counting does.
  static constexpr size_t few = 96;

  // For patterns that agree in their first `depth` bytes, if short ones are padded with zeros.
  void sort(std::span<SortKey> keys, size_t depth) {
    for (SortKey& key : keys) {
      const std::string_view pattern = patterns_[key.index];
      key.head = 0;
      if (depth + 8 <= pattern.size()) {
        key.head = load<uint64_t>(bytes_of(pattern) + depth);
      } else if (depth < pattern.size()) {
        pattern.copy(reinterpret_cast<char*>(&key.head), 8, depth);
      }
      key.head = byte_swapped(key.head);
    }
    if (!std::ranges::is_sorted(keys, {}, &SortKey::head)) sort_heads(keys, 56);
    for (size_t first = 0, end = 0; first < keys.size(); first = end) {
      while (end < keys.size() && keys[end].head == keys[first].head) ++end;
      if (end - first > 1) sort_alike(keys.subspan(first, end - first), depth + 8);
    }
  }

  // Long common prefixes would make the recursion deep, and are compared faster whole.
  void sort_alike(std::span<SortKey> keys, size_t depth) {
    const auto comes_first = [&](const SortKey& a, const SortKey& b) {
      const int order = patterns_[a.index].compare(patterns_[b.index]);
      return order != 0 ? order < 0 : a.index < b.index;
    };
    // Counting is stable, so many copies of one pattern are in order already.
    if (keys.size() > few && std::ranges::is_sorted(keys, comes_first)) return;
    if (keys.size() > 3 && depth < 32) return sort(keys, depth);
    std::ranges::sort(keys, comes_first);
  }

  // A radix sort, from the byte at this shift down.
  void sort_heads(std::span<SortKey> keys, int shift) {
    if (shift < 0) return;
    if (keys.size() <= few) {
      std::ranges::sort(keys, {}, &SortKey::head);
      return;
    }
    if (spare_.size() < keys.size()) spare_.resize(keys.size());
    std::array<uint32_t, 257> ends{};
    for (const SortKey& key : keys) ++ends[(key.head >> shift & 0xFF) + 1];
    std::inclusive_scan(ends.begin(), ends.end(), ends.begin());
    for (const SortKey& key : keys) spare_[ends[key.head >> shift & 0xFF]++] = key;
    std::copy_n(spare_.begin(), keys.size(), keys.begin());
    for (size_t byte = 0, begin = 0; byte <= 0xFF; begin = ends[byte++]) {
      if (ends[byte] - begin > 1) sort_heads(keys.subspan(begin, ends[byte] - begin), shift - 8);
    }
  }

  const PatternList& patterns_;
  std::vector<SortKey> spare_;
};

}  // namespace

std::vector<uint32_t> sorted_places(const PatternList& patterns) {
  std::vector<uint32_t> places(patterns.size());
  std::ranges::transform(PatternSorter(patterns).sorted(), places.begin(), &SortKey::index);
  return places;
}

}  // namespace leapfind::detail
