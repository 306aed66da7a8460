// `find` and `rfind` with no searcher. Whatever they prepare lives on the stack.

#include <leapfind/leapfind.hpp>

#include <atomic>

#include "drivers/engine.hpp"
#include "simd/short_search.hpp"

namespace leapfind {
namespace detail {
namespace {

// Tables must fit the stack.
constexpr size_t one_shot_table = 8 * kib;

const Costs& one_shot_costs() {
  static const Costs costs = [] {
    Costs small = built_in_costs();
    small.limits.table = one_shot_table;
    return small;
  }();
  return costs;
}

[[gnu::noinline]] size_t planned_rest(Text text, const Pattern& pattern, size_t edge,
                                      bool backward) noexcept {
  alignas(cache_line) std::array<std::byte, one_shot_table + 8 * kib> storage;
  const ExactProblem problem(pattern);
  const Engine engine(problem,
                      {.costs = &one_shot_costs(), .storage = storage, .horizon = text.size});
  return (backward ? engine.general.last : engine.general.first)(engine, text.data, text.size,
                                                                 edge);
}

// Starts out as a function that looks the target up, so that later calls test nothing.
template <bool backward>
size_t first_call(const Byte* text, size_t size, const Byte* pattern, size_t m,
                  OneShotRest rest) noexcept;
template <bool backward>
constinit std::atomic<OneShot> chosen_head = first_call<backward>;

template <bool backward>
size_t first_call(const Byte* text, size_t size, const Byte* pattern, size_t m,
                  OneShotRest rest) noexcept {
  const OneShot chosen = one_shot_head(best_target(), backward);
  chosen_head<backward>.store(chosen, std::memory_order_relaxed);
  return chosen(text, size, pattern, m, rest);
}

template <bool backward>
size_t one_shot(std::string_view text, std::string_view pattern) {
  if (pattern.size() - 1 >= text.size())
    return pattern.empty() ? (backward ? text.size() : 0) : npos;
  return chosen_head<backward>.load(std::memory_order_relaxed)(
      bytes_of(text), text.size(), bytes_of(pattern), pattern.size(), planned_rest);
}

}  // namespace

}  // namespace detail

std::size_t find(std::string_view text, std::string_view pattern) noexcept {
  return detail::one_shot<false>(text, pattern);
}

std::size_t rfind(std::string_view text, std::string_view pattern) noexcept {
  return detail::one_shot<true>(text, pattern);
}

}  // namespace leapfind
