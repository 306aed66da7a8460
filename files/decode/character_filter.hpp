// Tells the matches of an encoded pattern from bytes that only look like one.
#pragma once

#include <map>

#include "files/decode/encoding.hpp"
#include "core/match.hpp"

namespace leapfind::input {

class CharacterFilter {
 public:
  // Unless `aligned`, a match may start at any byte.
  explicit CharacterFilter(const Encoding& encoding, bool aligned = true)
      : encoding_(encoding), aligned_(aligned) {}

  // For each pattern of a search that ignores case. Throws `std::invalid_argument`.
  void keep_case(std::size_t index, std::string_view utf8_pattern);

  bool aligned() const { return aligned_; }
  bool met_misaligned() const { return met_misaligned_; }

  // Whether every match of the bytes is one of the characters.
  bool passes_all() const {
    return (!aligned_ || encoding_.unit() == 1) && !follows_text() && exact_->empty();
  }
  // Whether it has to follow the text from the file's start.
  bool follows_text() const { return encoding_.hides_characters(); }

  // `text` lies at `base` in the file, and the match in `text`. Offsets must not descend.
  bool passes(std::string_view text, std::uint64_t base, const detail::Match& match);
  // Catches up before the text up to `offset` is dropped. Needs the last four bytes to stay.
  // Returns the last offset up to that one at which a character starts.
  std::size_t follow(std::string_view text, std::uint64_t base, std::size_t offset);

 private:
  const Encoding& encoding_;
  bool aligned_;
  bool met_misaligned_ = false;
  // Bytes that look like ASCII letters but are parts of other characters, so their case counts.
  // They are listed by pattern, and copies of the filter share them.
  using ExactBytes = std::multimap<std::size_t, std::pair<std::size_t, char>>;
  std::shared_ptr<ExactBytes> exact_ = std::make_shared<ExactBytes>();
  std::uint64_t boundary_ = 0;  // where some character starts
};

}  // namespace leapfind::input
