#include "files/search/line_ends.hpp"

#include "core/per_target.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "files/search/line_ends.cpp"
#include <hwy/foreach_target.h>

#include "vector/stretch-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

HWY_INLINE uint64_t ends_in_block(const Byte* at, char line_end) {
  return bits_of_block<1>([&](size_t i) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    return equals(load_vector(at + i), splat(static_cast<Byte>(line_end)));
  });
}

// The zeros of two blocks in a row. The further ones count only if the nearer block has no end.
HWY_INLINE size_t zeros_of_both(int nearer, int further) {
  return static_cast<size_t>(nearer) +
         (static_cast<size_t>(nearer) / 64 * static_cast<size_t>(further));
}

size_t next_end(std::string_view text, size_t from, char line_end) {
  for (; from + 2 * block <= text.size(); from += 2 * block) {
    const uint64_t nearer = ends_in_block(bytes_of(text) + from, line_end);
    const uint64_t further = ends_in_block(bytes_of(text) + from + block, line_end);
    if ((nearer | further) != 0)
      return from + zeros_of_both(std::countr_zero(nearer), std::countr_zero(further));
  }
  return std::min(text.find(line_end, from), text.size());
}

size_t last_start(std::string_view text, size_t from, size_t to, char line_end) {
  for (; to > from && to >= 2 * block; to -= 2 * block) {
    const uint64_t nearer = ends_in_block(bytes_of(text) + to - block, line_end);
    const uint64_t further = ends_in_block(bytes_of(text) + to - 2 * block, line_end);
    if ((nearer | further) != 0)
      return std::max(from,
                      to - zeros_of_both(std::countl_zero(nearer), std::countl_zero(further)));
  }
  while (to > from && text[to - 1] != line_end) --to;
  return std::max(from, to);
}

}  // namespace

files::LineEndLoops choose_line_end_loops() { return {next_end, last_start}; }

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

files::LineEndLoops best_line_end_loops() {
  return LEAPFIND_FOR_TARGET(choose_line_end_loops, best_target())();
}

}  // namespace leapfind::detail

const leapfind::files::LineEndLoops& leapfind::files::line_end_loops() {
  static const LineEndLoops loops = detail::best_line_end_loops();
  return loops;
}
#endif
