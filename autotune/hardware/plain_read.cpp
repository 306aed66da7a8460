#include "hardware/plain_read.hpp"

#include "core/per_target.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "hardware/plain_read.cpp"
#include <hwy/foreach_target.h>

#include "vector/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

uint64_t read_vectors(const Byte* text, size_t size) {
  const size_t lanes = lane_count();
  Vector a = splat(0);
  Vector b = a;
  Vector c = a;
  Vector d = a;
  for (size_t at = (0 - std::bit_cast<std::uintptr_t>(text)) % block; at + 4 * lanes <= size;
       at += 4 * lanes) {
    a = bit_xor(a, load_vector(text + at));
    b = bit_xor(b, load_vector(text + at + lanes));
    c = bit_xor(c, load_vector(text + at + 2 * lanes));
    d = bit_xor(d, load_vector(text + at + 3 * lanes));
  }
  return to_bits(zeros(bit_or(bit_or(a, b), bit_or(c, d))));
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

auto plain_reader() { return LEAPFIND_FOR_TARGET(read_vectors, best_target()); }

}  // namespace leapfind::detail

std::uint64_t leapfind::autotune::plain_read(std::string_view text) {
  static const auto read = detail::plain_reader();
  return read(detail::bytes_of(text), text.size());
}
#endif
