// What to put in place of matches.
#pragma once

#include <leapfind/standard.hpp>

#include <concepts>
#include <initializer_list>
#include <ranges>
#include <string>
#include <vector>

namespace leapfind {

/// One text for all matches, or a list with one for each pattern. With both strands, a pattern's
/// text serves for both. Each is plain text, with no escapes or groups, and is not searched again.
class Replacements {
 public:
  // NOLINTBEGIN(google-explicit-constructor): a string or a list is to be given as it is
  template <std::convertible_to<std::string_view> String>
  Replacements(const String& for_all) : is_list_(false) {
    texts_.emplace_back(std::string_view(for_all));
  }
  Replacements(std::initializer_list<std::string_view> by_pattern)
      : texts_(by_pattern.begin(), by_pattern.end()) {}
  template <std::ranges::input_range Range>
  requires std::convertible_to<std::ranges::range_reference_t<const Range>, std::string_view>
  Replacements(const Range& by_pattern) {
    for (const auto& text : by_pattern) texts_.emplace_back(std::string_view(text));
  }
  // NOLINTEND(google-explicit-constructor)

  bool is_list() const noexcept { return is_list_; }
  const std::vector<std::string>& texts() const noexcept { return texts_; }

 private:
  std::vector<std::string> texts_;
  bool is_list_ = true;
};

}  // namespace leapfind
