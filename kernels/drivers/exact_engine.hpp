// Exact search: a pattern's routes under the work guard.
#pragma once

#include <optional>

#include <leapfind/leapfind.hpp>

#include "linear/twoway.hpp"
#include "plan/routes.hpp"
#include "simd/head.hpp"

namespace leapfind::detail {

class ExactEngine final : public HeadedEngine {
 public:
  // `sample` may be empty, and `tuning` null.
  ExactEngine(std::string_view pattern, bool ignore_case, Text sample,
              const std::optional<Plan>& forced, const std::shared_ptr<const Tuning>& tuning);

  bool heeds_overlap() const noexcept override { return may_overlap_; }
  size_t collect(const Text& text, size_t end, Cursor& cursor,
                 std::span<size_t> offsets) const noexcept override;
  size_t count(const Text& text, size_t end, Cursor& cursor) const noexcept override;
  size_t last(Text text, Cursor& cursor) const noexcept override;

  Explanation explain(Text text) const;

 private:
  void choose_route(Scan& scan, size_t end) const;
  size_t run(const Text& text, size_t end, Cursor& cursor, Hits hits) const;

  OwnedPattern pattern_;
  TwoWay fallback_;
  bool may_overlap_;
  std::optional<Routes> routes_;  // none for the empty pattern
};

}  // namespace leapfind::detail
