#include "files/records/line_loops.hpp"

#include "core/per_target.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "files/records/line_loops.cpp"
#include <hwy/foreach_target.h>

#include "vector/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

// The text may be a mapped file, and so lie in main memory.
HWY_INLINE Vector load_and_prefetch(const Byte* at, size_t prefetch) {
  prefetch_line(std::bit_cast<std::uintptr_t>(at) + prefetch);
  return load_vector(at);
}

HWY_INLINE void copy_block(const Byte* from, Byte* to) {
  for (size_t i = 0; i < block; i += lane_count()) store_vector(to + i, load_vector(from + i));
}

// Tests whether bytes lie outside a span. Vectors cannot be members, so each test makes its own.
class Outside {
 public:
  explicit Outside(files::ByteSpan span)
      // Shifted so that the span starts at the lowest signed byte.
      : shift_(static_cast<Byte>(span.first + 0x80)),
        highest_(static_cast<Byte>(span.last - span.first + 0x80)) {}

  HWY_INLINE Flags operator()(Vector lanes) const {
    return signed_less(splat(highest_), subtract(lanes, splat(shift_)));
  }

 private:
  Byte shift_;
  Byte highest_;
};

// Copies the bytes before the first one outside a span, and returns their number. If there is none
// before `limit`, it returns at least their number. It may read a vector past either.
HWY_INLINE size_t copy_run(const Byte* in, const Byte* limit, Byte* out, const Outside& outside,
                           size_t prefetch) {
  size_t length = 0;
  for (; in + length < limit; length += lane_count()) {
    const Vector lanes = load_and_prefetch(in + length, prefetch);
    store_vector(out + length, lanes);
    if (const uint64_t bits = to_bits(outside(lanes)); bits != 0) return length + lowest_bit(bits);
  }
  return length;
}

// Whether all these bytes lie in the span. It reads, and with `copies` writes, up to a vector more.
template <bool copies>
HWY_INLINE bool all_within(const Byte* in, size_t length, Byte* out, const Outside& outside,
                           size_t prefetch) {
  Flags any = zeros(splat(1));
  for (size_t i = 0;; i += lane_count()) {
    const Vector lanes = load_and_prefetch(in + i, prefetch);
    if constexpr (copies) store_vector(out + i, lanes);
    if (i + lane_count() > length)
      return (to_bits(any) | (to_bits(outside(lanes)) & ((uint64_t{1} << (length - i)) - 1))) == 0;
    any = either(any, outside(lanes));
  }
}

HWY_INLINE const Byte* next_line_end(const Byte* in, const Byte* end) {
  for (; static_cast<size_t>(end - in) >= lane_count(); in += lane_count()) {
    const Vector lanes = load_vector(in);
    const uint64_t ends = to_bits(either(equals(lanes, splat('\n')), equals(lanes, splat('\r'))));
    if (ends != 0) return in + lowest_bit(ends);
  }
  while (in < end && *in != '\n' && *in != '\r') ++in;
  return in;
}

// LF, or CR and LF.
class LineEnd {
 public:
  explicit LineEnd(Byte first)
      : size_(first == '\r' ? 2 : 1),
        bytes_(first == '\r' ? '\r' | '\n' << 8 : '\n'),
        mask_(first == '\r' ? 0xFFFF : 0xFF) {}

  size_t size() const { return size_; }
  bool is_at(const Byte* at) const { return (load<std::uint16_t>(at) & mask_) == bytes_; }
  void count(size_t lines, files::LineEnds& ends) const {
    ends.line_feeds += lines;
    ends.returns += lines * (size_ - 1);
  }

 private:
  size_t size_;
  unsigned bytes_;
  unsigned mask_;
};

// Returns the end of the '+' line and the qualities of a record, or null if they are unusual.
HWY_INLINE const Byte* pass_qualities(const Byte* in, const Byte* limit, size_t bases, Text header,
                                      LineEnd line_end, size_t prefetch) {
  if (*in++ != '+' || bases == 0) return nullptr;
  if (!line_end.is_at(in)) {
    if (limit - in < std::ssize(header.view()) || std::memcmp(in, header.data, header.size) != 0 ||
        !line_end.is_at(in += header.size))
      return nullptr;
  }
  in += line_end.size();
  const bool usual = limit - in > static_cast<std::ptrdiff_t>(bases) &&
                     all_within<false>(in, bases, nullptr, Outside({'!', '~'}), prefetch) &&
                     line_end.is_at(in + bases);
  return usual ? in + bases + line_end.size() : nullptr;
}

template <bool fastq>
bool copy_records(const Byte*& position, const Byte* end, uint64_t end_offset,
                  files::ByteSpan usual, files::Sequences& sequences, files::LineEnds& passed,
                  size_t prefetch) {
  const Byte* in = position;
  const auto unread = static_cast<size_t>(end - in);
  if (unread < 4 * block) return false;
  // A record is taken only if it ends before this, so no load leaves the text.
  const Byte* const limit = end - 2 * block;
  const LineEnd line_end(*next_line_end(in, limit));
  const Outside outside(usual);
  Byte* name = sequences.name_room(unread + files::LineLoops::slack);
  Byte* out = sequences.room(unread + files::LineLoops::slack);
  size_t records = 0;
  bool goes_on = false;
  for (; in < limit && !goes_on; ++records) {
    const size_t name_size = copy_run(in, limit, name, Outside({'!', 0xFF}), prefetch);
    const Byte* at = next_line_end(in, limit);
    const Text header(in, static_cast<size_t>(at - in));
    if (name_size == 0 || name_size > files::LineLoops::longest_name || !line_end.is_at(at)) break;
    at += line_end.size();
    const size_t bases = copy_run(at, limit, out, outside, prefetch);
    if ((at += bases) >= limit || !line_end.is_at(at)) break;
    at += line_end.size();
    if constexpr (fastq) {
      at = pass_qualities(at, limit, bases, header, line_end, prefetch);
      if (at == nullptr || *at != '@') break;
    }
    sequences.add_record(name_size, end_offset - static_cast<size_t>(end - in) - 1);
    sequences.grow(bases);
    name += name_size;
    out += bases;
    if (!fastq && *at != '>') [[unlikely]] {
      goes_on = true;
      in = at;
    } else {
      in = at + 1;
    }
  }
  line_end.count(records * (fastq ? 4 : 2), passed);
  position = in;
  return goes_on;
}

// Wrapped lines have one width. It finishes the present line, measures the next, and then only has
// to check that each further line is like that one.
HWY_INLINE void join_equal_lines(const Byte*& in, const Byte* end, Byte*& out,
                                 const Outside& outside, files::LineEnds& ends, size_t prefetch) {
  if (static_cast<size_t>(end - in) < 4 * block) return;
  const Byte* const limit = end - 2 * block;
  size_t width = 0;
  LineEnd line_end('\n');
  for (int line = 0; line < 2; ++line) {
    width = copy_run(in, limit, out, outside, prefetch);
    in += width;
    out += width;
    line_end = LineEnd(*in);
    if (in >= limit || !line_end.is_at(in)) return;
    in += line_end.size();
    line_end.count(1, ends);
  }
  size_t lines = 0;
  for (; limit - in > static_cast<std::ptrdiff_t>(width) &&
         all_within<true>(in, width, out, outside, prefetch) && line_end.is_at(in + width);
       ++lines) {
    in += width + line_end.size();
    out += width;
  }
  line_end.count(lines, ends);
}

void join_lines(const Byte*& position, const Byte* end, Byte*& output, files::ByteSpan usual,
                files::LineEnds& dropped, size_t prefetch) {
  const Byte* in = position;
  Byte* out = output;
  files::LineEnds ends = dropped;
  const Outside outside(usual);
  join_equal_lines(in, end, out, outside, ends, prefetch);
  size_t length = block;
  while (length == block && static_cast<size_t>(end - in) >= 2 * block) {
    uint64_t unusual = 0;
    uint64_t feeds = 0;
    uint64_t returns = 0;
    for (size_t i = 0; i < block; i += lane_count()) {
      const Vector lanes = load_and_prefetch(in + i, prefetch);
      store_vector(out + i, lanes);
      unusual |= to_bits(outside(lanes)) << i;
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

const Byte* find_line_end(const Byte* in, const Byte* end) { return next_line_end(in, end); }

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

files::LineLoops choose_line_loops() {
  return {copy_records<false>, copy_records<true>, join_lines, find_line_end, quality_end};
}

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
