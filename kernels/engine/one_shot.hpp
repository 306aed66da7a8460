// How the one-shot searches learn of a profile.
#pragma once

#include <memory>

#include <leapfind/search.hpp>

#include "exact/short_one_shot.hpp"
#include "plan/tuning.hpp"

namespace leapfind::detail {

// One-shot searches by one tuning, or by none.
class OneShotSearch : OneShot {
 public:
  explicit OneShotSearch(std::shared_ptr<const Tuning> tuning) noexcept;

  size_t find(std::string_view text, std::string_view pattern) const noexcept {
    return search<false>(*this, text, pattern);
  }

  // From now on, the public `find` and `rfind` use this object. It is never destroyed.
  void install() const noexcept;

  template <bool backward>
  static size_t search(const OneShot& by, std::string_view text, std::string_view pattern) {
    if (pattern.size() - 1 >= text.size())
      return pattern.empty() ? (backward ? text.size() : 0) : npos;
    return (backward ? by.last : by.first)(bytes_of(text), text.size(), bytes_of(pattern),
                                           pattern.size(), by);
  }
  // By the installed object, for a match that starts at a multiple of `unit`.
  template <bool backward>
  static size_t search_units(std::string_view text, std::string_view pattern, size_t unit) noexcept;
  // The one that applies until another is installed.
  static const OneShot& untuned() noexcept;
  static const OneShotSearch& active() noexcept;

  // Goes on from `bound`, or backwards before it, with an engine that lives on the stack.
  size_t by_plan(Text text, const ExactPattern& pattern, size_t bound, bool backward,
                 size_t unit) const noexcept;
  using OneShot::settings;

 private:
  static size_t planned_rest(const OneShot& self, Text text, const ExactPattern& pattern,
                             size_t bound, bool backward) noexcept;

  std::shared_ptr<const Tuning> tuning_;
  Costs costs_;
};

}  // namespace leapfind::detail
