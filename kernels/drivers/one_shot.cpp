// `find` and `rfind` with no searcher. Whatever they prepare lives on the stack.

#include <leapfind/leapfind.hpp>

#include <atomic>

#include "core/backward.hpp"
#include "dispatch/planner.hpp"
#include "linear/twoway.hpp"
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
size_t first_call(const Byte* text, size_t size, const Byte* pattern, size_t m) noexcept;
constinit std::atomic<OneShot> head = first_call;

size_t first_call(const Byte* text, size_t size, const Byte* pattern, size_t m) noexcept {
  const OneShot chosen = one_shot_head(best_target());
  head.store(chosen, std::memory_order_relaxed);
  return chosen(text, size, pattern, m);
}

}  // namespace

size_t one_shot_rest(Text text, const Pattern& pattern, size_t from) noexcept {
  return with_plan(text, pattern, [&](const auto& collect) {
    Cursor cursor(from);
    size_t offset = npos;
    collect(cursor, text.starts(pattern.size), {&offset, 1});
    return offset;
  });
}

}  // namespace detail

std::size_t find(std::string_view text, std::string_view pattern) noexcept {
  using detail::bytes_of;
  if (pattern.size() - 1 >= text.size()) return pattern.empty() ? 0 : npos;
  return detail::head.load(std::memory_order_relaxed)(bytes_of(text), text.size(),
                                                      bytes_of(pattern), pattern.size());
}

std::size_t rfind(std::string_view text, std::string_view pattern) noexcept {
  if (pattern.size() - 1 >= text.size()) return pattern.empty() ? text.size() : npos;

  // The last few starts go to the head search, which needs no planning. It is linear because it
  // is restarted only a few times.
  constexpr std::size_t unplanned_starts = 512;
  constexpr int restarts = 8;
  const detail::Text whole(text);
  std::size_t end = whole.starts(pattern.size());
  const std::size_t begin = detail::minus_or_zero(end, unplanned_starts);
  std::size_t from = begin;
  for (int i = 0; i < restarts; ++i) {
    const std::size_t offset = find(text.substr(from), pattern);
    if (offset != npos) {
      from += offset + 1;
      continue;
    }
    if (from > begin) return from - 1;
    end = begin;
    break;
  }
  if (end == 0) return npos;

  const detail::Pattern sought{detail::bytes_of(pattern), pattern.size()};
  return detail::with_plan(whole, sought, [&](const auto& collect) {
    detail::Cursor cursor;
    return detail::last_by_blocks(end, pattern.size(), cursor,
                                  [&](std::size_t stop, std::span<std::size_t> offsets) {
                                    return collect(cursor, stop, offsets);
                                  });
  });
}

}  // namespace leapfind
