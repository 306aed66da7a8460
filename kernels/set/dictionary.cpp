#include "set/dictionary.hpp"

#include <algorithm>

#include "core/pattern.hpp"
#include "set/pattern_order.hpp"
#include "set/prefix_choice.hpp"

namespace leapfind::detail {

Dictionary::Dictionary(const PatternList& patterns, MatchKind kind, bool ignore_case)
    : caseless_(ignore_case && std::ranges::any_of(patterns.bytes, is_letter)),
      overlapping_(kind == MatchKind::overlapping),
      kind_(kind) {
  std::string lowered(caseless_ ? patterns.bytes : "");
  for (char& byte : lowered) byte = static_cast<char>(folded(static_cast<Byte>(byte)));
  const PatternList list{caseless_ ? lowered : patterns.bytes, patterns.ends};
  const auto size_of = [](const auto& items) { return static_cast<uint32_t>(items.size()); };
  bytes_.reserve(list.bytes.size() + 8);
  entries_.reserve(list.size() + 1);
  indices_.reserve(list.size());
  std::string_view previous;
  const std::vector<uint32_t> places = sorted_places(list);
  for (size_t i = 0; i < places.size(); ++i) {
    // A pattern's end has to arrive before its bytes can be asked for.
    constexpr size_t ahead = 16;
    if (i + 2 * ahead < places.size()) {
      prefetch_object(&list.ends[places[i + 2 * ahead]]);
      prefetch_object(list[places[i + ahead]].data());
    }
    const std::string_view pattern = list[places[i]];
    if (std::exchange(previous, pattern) != pattern) {
      entries_.push_back({size_of(bytes_), no_entry, size_of(indices_)});
      bytes_.insert(bytes_.end(), pattern.begin(), pattern.end());
    }
    indices_.push_back(patterns.index_of(places[i]));
  }
  entries_.push_back({size_of(bytes_), no_entry, size_of(indices_)});
  bytes_.resize(bytes_.size() + 8);
  link_prefixes();
}

size_t Dictionary::shared_by(size_t entry) const {
  if (entry == 0) return 0;
  return ExactPattern{bytes_of(entry - 1), std::min(length_of(entry - 1), length_of(entry))}
      .mismatch(bytes_of(entry));
}

// Every entry that occurs is a prefix of the last one that does not sort after the text.
uint32_t Dictionary::longest_at(Text text, size_t start, size_t& steps) const {
  uint32_t last = no_entry;
  size_t shared = 0;
  for (size_t low = 0, high = size(); low < high;) {
    const size_t middle = low + (high - low) / 2;
    const size_t comparable = std::min(length_of(middle), text.size - start);
    size_t equal = 0;
    while (equal < comparable && folded(text.data[start + equal]) == bytes_of(middle)[equal])
      ++equal;
    steps += 1 + equal / 8;
    if (equal < comparable ? bytes_of(middle)[equal] > folded(text.data[start + equal])
                           : equal < length_of(middle)) {
      high = middle;
    } else {
      low = middle + 1;
      last = static_cast<uint32_t>(middle);
      shared = equal;
    }
  }
  for (; last != no_entry && length_of(last) > shared; ++steps) last = prefix_of(last);
  return last;
}

void Dictionary::link_prefixes() {
  counts_.resize(overlapping_ ? size() : 0);
  winners_.resize(overlapping_ ? 0 : size());
  for (uint32_t entry = 0; entry < size(); ++entry) {
    // An entry's prefixes are among those of the one before it, which counts as its own.
    uint32_t prefix = entry == 0 ? no_entry : entry - 1;
    for (const size_t shared = shared_by(entry); prefix != no_entry && length_of(prefix) > shared;)
      prefix = prefix_of(prefix);
    entries_[entry].prefix = prefix;
    if (overlapping_) {
      counts_[entry] = static_cast<uint32_t>(indices_of(entry).size()) +
                       (prefix == no_entry ? 0 : counts_[prefix]);
    } else {
      const bool inherits = kind_ == MatchKind::leftmost_first && prefix != no_entry &&
                            winners_[prefix].pattern < extent_of(entry).pattern;
      winners_[entry] = inherits ? winners_[prefix] : extent_of(entry);
    }
  }
}

Dictionary::~Dictionary() = default;

void Dictionary::follow(const MatchRules& rules) {
  if (rules.words != nullptr || (rules.two_strands && !overlapping_))
    choice_ = std::make_unique<const PrefixChoice>(*this, rules);
}

size_t Dictionary::report_chosen(size_t entry, size_t start, Scan& scan) const {
  return choice_->report(entry, start, scan);
}

size_t Dictionary::report_to_sink(size_t entry, size_t start, const Scan& scan) const {
  const PatternSink& sink = *scan.cursor.sink;
  LEAPFIND_ASSERT(size() <= sink.settled.stamps.size());
  size_t longest_settled = entry;
  size_t link = entry;
  for (; link != no_entry && !sink.settled.has(link); link = prefix_of(link)) {
    for (const uint32_t index : indices_of(link)) {
      if (!sink.take(start, {static_cast<uint32_t>(length_of(link)), index}))
        longest_settled = prefix_of(link);
    }
  }
  for (; longest_settled != link; longest_settled = prefix_of(longest_settled))
    sink.settled.add(longest_settled);
  return sink.found.has_all() ? scan.text.size : start + 1;
}

size_t Dictionary::report_several(size_t entry, size_t start, Scan& scan) const {
  if (scan.cursor.any_order && scan.cursor.next_pattern == 0 &&
      counts_[entry] <= scan.output.room()) {
    for (size_t link = entry; link != no_entry; link = prefix_of(link)) {
      for (const uint32_t index : indices_of(link))
        scan.output.add(start, {static_cast<uint32_t>(length_of(link)), index});
    }
    return start + 1;
  }
  return report_each(start, scan, [&](const auto& visit) {
    for (size_t link = entry; link != no_entry; link = prefix_of(link)) visit(link);
  });
}

}  // namespace leapfind::detail
