// `find` and `rfind` with no searcher. Whatever they prepare lives on the stack.

#include <leapfind/leapfind.hpp>

#include <atomic>

#include "core/backward.hpp"
#include "linear/twoway.hpp"
#include "plan/planner.hpp"
#include "simd/gram.hpp"
#include "simd/head.hpp"

namespace leapfind {
namespace detail {
namespace {

// Calls `search(collect)`, where `collect(cursor, end, offsets)` is the planned forward search.
template <class Search>
size_t with_plan(Text text, const Pattern& pattern, const Search& search) {
  const TwoWay fallback(pattern);
  const Problem problem = Problem::of(fallback.pattern(), Text(), {});
  const auto search_with = [&](const Matcher& kernel) {
    return search([&](Cursor& cursor, size_t end, std::span<size_t> offsets) {
      Scan scan{text, cursor, Hits(offsets)};
      scan_guarded(kernel, fallback, pattern.size, scan, end);
      return scan.hits.found();
    });
  };
  // Filling the table takes as long as probing this much.
  const bool repays_table = text.size > 32 * kib + 64 * pattern.size;
  if (!repays_table || &built_in_kernel(problem, best_target()) != &gram_kernel) {
    return search_with(Probe(problem, best_target()));
  }
  std::array<Byte, 8 * kib> table;
  return search_with(
      Gram(problem, best_target(), Gram::best_q(problem), problem.limits.prefetch, table));
}

// Starts out as a function that looks the target up, so that later calls test nothing.
template <bool backward>
size_t first_call(const Byte* text, size_t size, const Byte* pattern, size_t m) noexcept;
template <bool backward>
constinit std::atomic<OneShot> chosen_head = first_call<backward>;

template <bool backward>
size_t first_call(const Byte* text, size_t size, const Byte* pattern, size_t m) noexcept {
  const OneShot chosen = one_shot_head(best_target(), backward);
  chosen_head<backward>.store(chosen, std::memory_order_relaxed);
  return chosen(text, size, pattern, m);
}

template <bool backward>
size_t one_shot(std::string_view text, std::string_view pattern) {
  if (pattern.size() - 1 >= text.size())
    return pattern.empty() ? (backward ? text.size() : 0) : npos;
  return chosen_head<backward>.load(std::memory_order_relaxed)(bytes_of(text), text.size(),
                                                               bytes_of(pattern), pattern.size());
}

}  // namespace

size_t one_shot_rest(Text text, const Pattern& pattern, size_t edge, bool backward) noexcept {
  return with_plan(text, pattern, [&](const auto& collect) {
    Cursor cursor(edge);
    if (backward) {
      return last_by_blocks(edge, pattern.size, cursor, [&](size_t end, std::span<size_t> offsets) {
        return collect(cursor, end, offsets);
      });
    }
    size_t offset = npos;
    collect(cursor, text.starts(pattern.size), {&offset, 1});
    return offset;
  });
}

}  // namespace detail

std::size_t find(std::string_view text, std::string_view pattern) noexcept {
  return detail::one_shot<false>(text, pattern);
}

std::size_t rfind(std::string_view text, std::string_view pattern) noexcept {
  return detail::one_shot<true>(text, pattern);
}

}  // namespace leapfind
