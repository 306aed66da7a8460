#include "files/records/line_loops.hpp"

#include "core/per_target.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "files/records/line_loops.cpp"
#include <hwy/foreach_target.h>

#include "vector/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

HWY_INLINE void copy_block(const Byte* from, Byte* to) {
  for (size_t i = 0; i < block; i += lane_count()) store_vector(to + i, load_vector(from + i));
}

void join_lines(const Byte*& position, const Byte* end, Byte*& output, files::ByteSpan usual,
                files::LineEnds& dropped) {
  const Byte* in = position;
  Byte* out = output;
  files::LineEnds ends = dropped;
  // Shifted so that the range starts at the lowest signed byte.
  const Vector shift = splat(static_cast<Byte>(usual.first + 0x80));
  const Vector highest = splat(static_cast<Byte>(usual.last - usual.first + 0x80));
  size_t length = block;
  while (length == block && static_cast<size_t>(end - in) >= 2 * block) {
    uint64_t unusual = 0;
    uint64_t feeds = 0;
    uint64_t returns = 0;
    for (size_t i = 0; i < block; i += lane_count()) {
      const Vector lanes = load_vector(in + i);
      store_vector(out + i, lanes);
      unusual |= to_bits(signed_less(highest, subtract(lanes, shift))) << i;
      feeds |= to_bits(equals(lanes, splat('\n'))) << i;
    }
    if (unusual != feeds) {
      for (size_t i = 0; i < block; i += lane_count())
        returns |= to_bits(equals(load_vector(in + i), splat('\r'))) << i;
      length = lowest_bit(unusual & ~(feeds | returns));
      feeds &= low_bits(length);
      returns &= low_bits(length);
      ends.returns += count_bits(returns);
    }
    ends.line_feeds += count_bits(feeds);
    size_t closed = 0;
    for (uint64_t gaps = feeds | returns; gaps != 0; gaps &= gaps - 1)
      copy_block(in + lowest_bit(gaps) + 1, out + (lowest_bit(gaps) - closed++));
    in += length;
    out += length - closed;
  }
  for (; length == block && in < end; ++in) {
    if (usual.holds(*in)) {
      *out++ = *in;
    } else if (*in == '\n' || *in == '\r') {
      ++(*in == '\n' ? ends.line_feeds : ends.returns);
    } else {
      break;
    }
  }
  position = in;
  output = out;
  dropped = ends;
}

const Byte* line_end(const Byte* in, const Byte* end) {
  for (; static_cast<size_t>(end - in) >= lane_count(); in += lane_count()) {
    const Vector lanes = load_vector(in);
    const uint64_t ends = to_bits(either(equals(lanes, splat('\n')), equals(lanes, splat('\r'))));
    if (ends != 0) return in + lowest_bit(ends);
  }
  while (in < end && *in != '\n' && *in != '\r') ++in;
  return in;
}

const Byte* quality_end(const Byte* in, const Byte* end) {
  // Subtracting 255 adds one, which turns DEL and all higher bytes negative or zero.
  for (; static_cast<size_t>(end - in) >= lane_count(); in += lane_count()) {
    const uint64_t others =
        to_bits(signed_less(subtract(load_vector(in), splat(255)), splat('!' + 1)));
    if (others != 0) return in + lowest_bit(others);
  }
  while (in < end && *in >= '!' && *in <= '~') ++in;
  return in;
}

}  // namespace

files::LineLoops choose_line_loops() { return {join_lines, line_end, quality_end}; }

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

files::LineLoops best_line_loops() {
  return LEAPFIND_FOR_TARGET(choose_line_loops, best_target())();
}

}  // namespace leapfind::detail

const leapfind::files::LineLoops& leapfind::files::line_loops() {
  static const LineLoops loops = detail::best_line_loops();
  return loops;
}
#endif
