// The prepared arguments of the SQL functions that both databases have.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include <leapfind/compile.hpp>
#include <leapfind/utf8.hpp>

namespace leapfind::sql {

using OnProgress = std::function<void()>;

// For `which`.
struct TaggingSet {
  explicit TaggingSet(const std::vector<std::string>& patterns)
      : set(patterns, {.kind = MatchKind::overlapping}) {}

  SetSearcher set;
  PatternIds ids{set};
};

// An array with one element stands for all the patterns.
inline Replacements replacements_from(const std::vector<std::string>& texts) {
  return texts.size() == 1 ? Replacements(texts[0]) : Replacements(texts);
}

class FuzzyPattern {
 public:
  FuzzyPattern(std::string_view pattern, std::int64_t edits) : edits_(edits) {
    if (edits < 0) throw std::invalid_argument("the number of edits must be at least 0");
    // A malformed byte counts as one character.
    std::int64_t length = 0;
    for (std::string_view rest = pattern; !rest.empty(); ++length)
      rest.remove_prefix(std::max<std::size_t>(1, utf8_length(rest)));
    if (edits < length)
      search_ = compile({{.text = std::string(pattern),
                          .edits = static_cast<std::size_t>(edits),
                          .characters = true}});
  }

  std::int64_t edits() const { return edits_; }
  // With an edit for each of its characters, a pattern is in any text.
  bool is_in(std::string_view text, const OnProgress& on_progress = {}) const {
    return !search_ || search_->contains(text, on_progress);
  }

 private:
  std::int64_t edits_;
  std::optional<SetSearcher> search_;
};

}  // namespace leapfind::sql
