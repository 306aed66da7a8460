#include "set/prefix_choice.hpp"

namespace leapfind::detail {

template <class Visit>
void PrefixChoice::each_unsettled(size_t entry, const Visit& visit) const {
  const size_t reach = words_ != nullptr ? WordRule::reach : 1;
  for (size_t link = entry;
       link != no_entry && dictionary_.length_of(link) + reach > dictionary_.length_of(entry);
       link = dictionary_.prefix_of(link))
    visit(link);
}

PrefixChoice::PrefixChoice(const Dictionary& dictionary, const MatchRules& rules)
    : dictionary_(dictionary),
      words_(rules.words),
      two_strands_(rules.two_strands),
      longest_settled_(dictionary.overlapping() ? dictionary.size() : 0, no_entry),
      own_(dictionary.overlapping() ? 0 : dictionary.size()),
      best_settled_(own_.size()) {
  const size_t reach = words_ != nullptr ? WordRule::reach : 1;
  for (size_t entry = 0; entry < dictionary.size(); ++entry) {
    const Text bytes(dictionary.bytes_of(entry), dictionary.length_of(entry));
    for (const uint32_t index : dictionary.indices_of(entry)) {
      Winners pattern{};
      pattern[two_strands_ ? index % 2 : 0] = {static_cast<uint32_t>(bytes.size), index};
      if (!own_.empty()) enter(own_[entry], pattern);
    }
    const size_t parent = dictionary.prefix_of(entry);
    if (parent == no_entry) continue;
    // What is settled for the parent is settled for this entry too, and a few more prefixes may be.
    uint32_t longest = no_entry;
    each_unsettled(parent, [&](size_t link) {
      const size_t length = dictionary.length_of(link);
      if (length + reach > bytes.size ||
          (words_ != nullptr && words_->word_character_at(bytes, length)))
        return;
      if (longest == no_entry) longest = static_cast<uint32_t>(link);
      if (!own_.empty()) enter(best_settled_[entry], own_[link]);
    });
    if (own_.empty()) {
      longest_settled_[entry] = longest != no_entry ? longest : longest_settled_[parent];
    } else {
      enter(best_settled_[entry], best_settled_[parent]);
    }
  }
}

bool PrefixChoice::is_better(Extent one, Extent other) const {
  if (one.length == 0 || other.length == 0) return one.length > other.length;
  const bool by_length =
      dictionary_.kind() == MatchKind::leftmost_longest && one.length != other.length;
  return by_length ? one.length > other.length : one.pattern < other.pattern;
}

void PrefixChoice::enter(Winners& winners, const Winners& rivals) const {
  for (size_t strand = 0; strand < (two_strands_ ? 2 : 1); ++strand) {
    if (is_better(rivals[strand], winners[strand])) winners[strand] = rivals[strand];
  }
}

size_t PrefixChoice::report(size_t entry, size_t start, Scan& scan) const {
  std::optional<WordTest> test;
  if (words_ != nullptr) {
    if (!test.emplace(*words_, scan, start).may_start()) return start + 1;
    if (const size_t length = dictionary_.length_of(entry); test->leaves_row(length)) {
      scan.output.add(start, {static_cast<uint32_t>(length), dictionary_.indices_of(entry)[0]});
      return start + 1;
    }
  }
  if (!dictionary_.overlapping()) return report_leftmost(entry, start, scan, test);
  return dictionary_.report_each(start, scan, [&](const auto& visit) {
    for (size_t next = entry; next != no_entry; next = longest_settled_[next]) {
      each_unsettled(next, [&](size_t link) {
        if (test->may_end_after(dictionary_.length_of(link))) visit(link);
      });
    }
  });
}

size_t PrefixChoice::report_leftmost(size_t entry, size_t start, Scan& scan,
                                     const std::optional<WordTest>& test) const {
  Winners winners = best_settled_[entry];
  each_unsettled(entry, [&](size_t link) {
    if (!test || test->may_end_after(dictionary_.length_of(link))) enter(winners, own_[link]);
  });
  if (!two_strands_) {
    if (winners[0].length == 0) return start + 1;
    scan.output.add(start, winners[0]);
    return start + (scan.cursor.overlap == Overlap::no ? winners[0].length : 1);
  }
  // Matches at one start come by pattern.
  if (winners[0].length == 0 || (winners[1].length != 0 && winners[1].pattern < winners[0].pattern))
    std::swap(winners[0], winners[1]);
  // The cursor counts the winners that were reported before the output filled.
  for (size_t& done = scan.cursor.next_pattern; done < 2 && winners[done].length != 0; ++done) {
    if (scan.output.full()) return start;
    scan.output.add(start, winners[done]);
  }
  scan.cursor.next_pattern = 0;
  return start + 1;
}

}  // namespace leapfind::detail
