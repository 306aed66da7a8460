#include "engine/columns/result_column.hpp"

#include <leapfind/utf8.hpp>

namespace leapfind::detail {
namespace {

// Makes `values` longer by `count`, and gives the new ones.
template <class Values>
auto* added_to(Values& values, size_t count) {
  values.resize(values.size() + count);
  return values.data() + values.size() - count;
}

std::int32_t pattern_of(const Match& match) {
  return static_cast<std::int32_t>(match.extent.pattern);
}

// Puts each pattern in its place by counting the smaller ones. With a fixed number of those to
// compare, that takes a few vectors and no branch.
template <size_t most>
void store_by_rank(std::span<const Match> matches, std::int32_t* sorted) {
  std::array<std::int32_t, most> given;
  given.fill(INT32_MAX);
  std::ranges::transform(matches, given.begin(), pattern_of);
  for (const std::int32_t pattern : std::span(given).first(matches.size())) {
    uint32_t smaller = 0;
    LEAPFIND_UNROLL(1)
    for (const std::int32_t other : given) smaller += other < pattern ? 1U : 0U;
    sorted[smaller] = pattern;
  }
}

// No two of the matches have the same pattern.
void store_sorted_patterns(std::span<const Match> matches, std::int32_t* sorted) {
  if (matches.size() <= 16) return store_by_rank<16>(matches, sorted);
  if (matches.size() <= 48) return store_by_rank<48>(matches, sorted);
  std::sort(sorted, std::ranges::transform(matches, sorted, pattern_of).out);
}

// Between frequent matches, copies of one size are faster than one that has to look at its size.
constexpr size_t copied_at_once = 32;

// Reads and writes up to `copied_at_once` bytes more.
void copy_with_excess(char* out, const char* in, size_t size) {
  size_t done = 0;
  do {
    std::memcpy(out + done, in + done, copied_at_once);
  } while ((done += copied_at_once) < size);
}

}  // namespace

ResultColumn::ResultColumn(const RowQuestion& question) : question_(question) {
  constexpr std::array shapes = {Shape::bits, Shape::numbers, Shape::numbers, Shape::patterns,
                                 Shape::matches};
  shape_ = question.replacements != nullptr ? Shape::texts
                                            : shapes.at(static_cast<size_t>(question.wanted));
  clear();
}

void ResultColumn::clear() {
  size_ = nulls_ = 0;
  validity_.clear();
  bits_.clear();
  numbers_.clear();
  ends_.resize(1);
  offsets_.clear();
  lengths_.clear();
  patterns_.clear();
  bytes_.clear();
  // No buffer is ever empty, as some readers want one for no rows too.
  shape_ <= Shape::numbers ? static_cast<void>(grow(0)) : add_validity(0);
}

void ResultColumn::reserve(size_t rows, size_t bytes) {
  // Later chunks are left to the containers' own growth, which is geometric.
  if (size_ > 0 || shape_ <= Shape::numbers) return;
  set_aside(ends_, rows + 1);
  expected_rows_ = rows;
  if (shape_ == Shape::texts) set_aside(bytes_, bytes + bytes / 4);
}

void ResultColumn::add_validity(size_t rows) {
  size_ += rows;
  if (size_ / 8 >= validity_.size()) validity_.resize(size_ / 8 + 64, 0xFF);
}

RowAnswers ResultColumn::grow(size_t rows) {
  add_validity(rows);
  // A dictionary's rows come one at a time, so some room is added for the next.
  if (shape_ == Shape::bits && bits_.size() < validity_.size()) bits_.resize(validity_.size());
  if (shape_ != Shape::bits && numbers_.size() <= size_)
    numbers_.resize(size_ + 64, no_match_for(question_.wanted));
  return {shape_ == Shape::bits ? bits_.data() : nullptr, numbers_.data(), size_ - rows};
}

// Doubling would touch each page twice, so the rows so far say how much the rest will need. Pages
// that are never touched cost nothing.
void ResultColumn::make_room_for_items(size_t items) {
  constexpr size_t most_growth = 64;
  const size_t room =
      items * std::clamp<size_t>(5 * expected_rows_ / (4 * size_) + 1, 2, most_growth);
  set_aside(patterns_, room);
  if (shape_ != Shape::matches) return;
  set_aside(offsets_, room);
  set_aside(lengths_, room);
}

void ResultColumn::add(std::string_view row, std::span<Match> matches) {
  add_validity(1);
  if (shape_ == Shape::texts) return add_replaced(row, matches);
  const size_t count = matches.size();
  ends_.push_back(static_cast<std::int64_t>(patterns_.size() + count));
  if (count == 0) return;
  if (patterns_.size() + count > patterns_.capacity())
    make_room_for_items(patterns_.size() + count);
  std::int32_t* const patterns = added_to(patterns_, count);
  if (shape_ == Shape::patterns) return store_sorted_patterns(matches, patterns);
  std::int64_t* const offsets = added_to(offsets_, count);
  std::int64_t* const lengths = added_to(lengths_, count);
  for (size_t i = 0; i < count; ++i) {
    patterns[i] = pattern_of(matches[i]);
    offsets[i] = static_cast<std::int64_t>(matches[i].offset);
    lengths[i] = matches[i].extent.length;
  }
  if (!question_.options.characters || is_ascii(row)) return;
  for (size_t i = 0, passed = 0, characters = 0; i < count; ++i) {
    characters += characters_in(row.substr(passed, matches[i].offset - passed));
    passed = matches[i].offset;
    offsets[i] = static_cast<std::int64_t>(characters);
    lengths[i] =
        static_cast<std::int64_t>(characters_in(row.substr(passed, matches[i].extent.length)));
  }
}

void ResultColumn::add_replaced(std::string_view row, std::span<const Match> matches) {
  const auto cuts_a_character = [&](size_t at) {
    return at < row.size() && bytes_of(row)[at] / 64 == 2;
  };
  const ReplacementTable& replacements = *question_.replacements;
  size_t size = row.size();
  for (const Match& match : matches) {
    if (question_.keeps_utf8 && (cuts_a_character(match.offset) || cuts_a_character(match.end())))
      throw std::invalid_argument("pattern " + std::to_string(match.extent.pattern) +
                                  " matches a part of a character, so replacing it would leave a "
                                  "malformed string; give the column as binary");
    size += replacements[match.extent.pattern].size() - match.extent.length;
  }
  ends_.push_back(static_cast<std::int64_t>(bytes_.size() + size));
  if (matches.empty()) {
    bytes_.append(row);
    return;
  }
  char* out = added_to(bytes_, size + copied_at_once);
  const auto put_together = [&](const char* in, const auto& copy) {
    size_t copied = 0;
    for (const Match& match : matches) {
      const size_t kept = match.offset - copied;
      copy(out, in + copied, kept);
      const std::string_view replacement = replacements[match.extent.pattern];
      std::memcpy(out + kept, replacement.data(), replacement.size());
      out += kept + replacement.size();
      copied = match.end();
    }
    copy(out, in + copied, row.size() - copied);
  };
  if (std::array<char, 512> padded; row.size() + copied_at_once <= padded.size()) {
    row.copy(padded.data(), npos);
    put_together(padded.data(), copy_with_excess);
  } else {
    put_together(row.data(),
                 [](char* to, const char* from, size_t bytes) { std::memcpy(to, from, bytes); });
  }
  bytes_.resize(bytes_.size() - copied_at_once);
}

void ResultColumn::append(const ResultColumn& other, size_t first, size_t end) {
  const size_t earlier = size_;
  if (shape_ <= Shape::numbers) {
    const RowAnswers answers = grow(end - first);
    for (size_t row = first; row < end; ++row) answers.set(row - first, other.number(row));
  } else {
    add_validity(end - first);
    const auto append_items = [&](auto& own, const auto& from) {
      if (!from.empty())
        own.insert(own.end(), from.begin() + other.ends_[first], from.begin() + other.ends_[end]);
    };
    append_items(offsets_, other.offsets_);
    append_items(lengths_, other.lengths_);
    append_items(patterns_, other.patterns_);
    append_items(bytes_, other.bytes_);
    const std::int64_t shift = ends_.back() - other.ends_[first];
    for (size_t row = first; row < end; ++row) ends_.push_back(other.ends_[row + 1] + shift);
  }
  each_null(other.nulls_ > 0 ? other.validity_.data() : nullptr, first, end - first,
            [&](size_t row) { set_null(earlier + row); });
}

void ResultColumn::add_null() {
  shape_ <= Shape::numbers ? static_cast<void>(grow(1)) : add({}, {});
  set_null(size_ - 1);
}

void ResultColumn::set_null(size_t row) {
  nulls_ += bit_at(validity_.data(), row) ? 1U : 0U;
  set_bit(validity_.data(), row, false);
}

std::int64_t ResultColumn::number(size_t row) const {
  if (shape_ != Shape::bits) return numbers_[row];
  return bit_at(bits_.data(), row) ? 1 : 0;
}

std::string_view ResultColumn::text(size_t row) const {
  return {bytes_.data() + ends_[row], list_size(row)};
}

leapfind::Match ResultColumn::list_item(size_t row, size_t index) const {
  const size_t item = static_cast<size_t>(ends_[row]) + index;
  const auto pattern = static_cast<size_t>(patterns_[item]);
  if (shape_ == Shape::patterns) return {0, 0, pattern};
  return {static_cast<size_t>(offsets_[item]), static_cast<size_t>(lengths_[item]), pattern};
}

}  // namespace leapfind::detail
