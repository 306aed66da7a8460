#include "like/segment.hpp"

#include "compile/access.hpp"

namespace leapfind::detail {
namespace {

uint32_t key_of(std::string_view character) {
  uint32_t key = 0;
  for (const char byte : character.substr(0, 4)) key = key << 8 | static_cast<Byte>(byte);
  return key;
}

// Most spellings are one byte, for which a call to `memcmp` would take longer than the comparison.
bool is_spelt_at(std::string_view row, size_t at, const std::string& spelling) {
  if (spelling.size() > row.size() - at) return false;
  for (size_t i = 0; i < spelling.size(); ++i) {
    if (row[at + i] != spelling[i]) return false;
  }
  return true;
}

void report_if_due(size_t offset, size_t& reported, const OnProgress& on_progress) {
  if (offset - reported < shortest_between_reports || !on_progress) return;
  reported = offset;
  on_progress();
}

}  // namespace

Segment::Segment(LikeCharacters characters, RowType type, bool sought)
    : characters_(std::move(characters)), is_utf8_(type == RowType::string) {
  if (!sought) return;
  constexpr size_t most_runs = 4;
  std::vector<std::pair<size_t, size_t>> runs;
  for (size_t at = 0; at < characters_.size(); ++at) {
    if (characters_[at].is_any()) continue;
    if (at == 0 || characters_[at - 1].is_any()) runs.emplace_back(at, 0);
    ++runs.back().second;
  }
  std::ranges::stable_sort(runs, std::greater(), &std::pair<size_t, size_t>::second);
  for (const auto& [first, count] : std::span(runs).first(std::min(most_runs, runs.size())))
    add_run(first, count);
  is_its_run_ = std::ranges::all_of(characters_, [](const LikeCharacter& one) {
    return !one.is_any() && (one.spellings.size() == 1 || one.spellings[0].size() == 1);
  });
  build_masks();
}

void Segment::add_run(size_t first, size_t count) {
  Positions positions;
  for (const auto& [spellings] : std::span(characters_).subspan(first, count)) {
    for (size_t i = 0; i < spellings[0].size(); ++i) {
      ByteSet allowed;
      for (const std::string& spelling : spellings) {
        if (spelling.size() == spellings[0].size()) allowed.add(static_cast<Byte>(spelling[i]));
      }
      positions.push_back(allowed.words);
    }
  }
  runs_.push_back({first, MotifSearcher(Access::motif(std::move(positions)))});
}

void Segment::build_masks() {
  for (const LikeCharacter& character : characters_) {
    for (const std::string& spelling : character.spellings) keys_.push_back(key_of(spelling));
  }
  std::ranges::sort(keys_);
  keys_.erase(std::unique(keys_.begin(), keys_.end()), keys_.end());
  const size_t words = (characters_.size() + 63) / 64;
  masks_.resize((keys_.size() + 1) * words);
  for (size_t at = 0; at < characters_.size(); ++at) {
    const auto allow = [&](size_t index) {
      masks_[index * words + at / 64] |= uint64_t{1} << at % 64;
    };
    for (size_t index = 0; characters_[at].is_any() && index <= keys_.size(); ++index) allow(index);
    for (const std::string& spelling : characters_[at].spellings)
      allow(static_cast<size_t>(std::ranges::lower_bound(keys_, key_of(spelling)) - keys_.begin()));
  }
}

size_t Segment::after_character(std::string_view row, size_t at) const {
  for (++at; at < row.size() && continues(row[at]);) ++at;
  return at;
}

size_t Segment::before_characters(std::string_view row, size_t at, size_t count) const {
  for (; count > 0; --count) {
    if (at == 0) return npos;
    for (--at; at > 0 && continues(row[at]);) --at;
  }
  return at;
}

size_t Segment::end_from(std::string_view row, size_t start) const {
  for (const LikeCharacter& character : characters_) {
    if (start == row.size()) return npos;
    const auto spelt = std::ranges::find_if(
        character.spellings, [&](const std::string& one) { return is_spelt_at(row, start, one); });
    if (spelt == character.spellings.end() && !character.is_any()) return npos;
    start = character.is_any() ? after_character(row, start) : start + spelt->size();
  }
  return start;
}

size_t Segment::start_of_last(std::string_view row) const {
  const size_t start = before_characters(row, row.size(), characters_.size());
  return start != npos && end_from(row, start) == row.size() ? start : npos;
}

size_t Segment::find(std::string_view row, size_t from, bool has_long_spelling,
                     const OnProgress& on_progress) const {
  if (runs_.empty()) return end_from(row, from);
  if (has_long_spelling) return find_by_shift_and(row, from, on_progress);
  const LiteralRun& run = runs_.front();
  // A few failures are cheaper than the automaton, and more could add up to quadratic time.
  size_t work = 0;
  const Engine& engine = Access::engine(run.searcher);
  for (size_t at = from, reported = from; (at = first_offset(engine, row, at, on_progress)) != npos;
       ++at) {
    report_if_due(at, reported, on_progress);
    if (is_its_run_) return at + run.searcher.width();
    const size_t start = before_characters(row.substr(from), at - from, run.first);
    if (const size_t end = start != npos ? end_from(row, from + start) : npos; end != npos)
      return end;
    if ((work += characters_.size()) > 8 * (at - from + characters_.size()))
      return find_by_shift_and(row, from, on_progress);
  }
  return npos;
}

// Baeza-Yates and Gonnet (1992), by characters.
size_t Segment::find_by_shift_and(std::string_view row, size_t from,
                                  const OnProgress& on_progress) const {
  const size_t last = characters_.size() - 1;
  const size_t words = last / 64 + 1;
  std::array<uint64_t, max_like_length / 64> states;
  std::fill_n(states.begin(), words, 0);
  for (size_t reported = from; from < row.size();) {
    report_if_due(from, reported, on_progress);
    const size_t start = std::exchange(from, after_character(row, from));
    const uint32_t key = key_of(row.substr(start, from - start));
    const auto known = std::ranges::lower_bound(keys_, key);
    const size_t index = known != keys_.end() && *known == key
                             ? static_cast<size_t>(known - keys_.begin())
                             : keys_.size();
    uint64_t carry = 1;
    for (size_t word = 0; word < words; ++word)
      states[word] = (states[word] << 1 | std::exchange(carry, states[word] >> 63)) &
                     masks_[index * words + word];
    if ((states[last / 64] >> last % 64 & 1) != 0) return from;
  }
  return npos;
}

}  // namespace leapfind::detail
