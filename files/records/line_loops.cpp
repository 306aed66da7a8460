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

// Vectors cannot be members, so these two classes make their own for each use.
//
// Keeps a vector's bytes as they are, and tests whether they lie outside a span.
class Span {
 public:
  Span(Byte first, Byte last)
      // Shifted so that the span starts at the lowest signed byte.
      : shift_(static_cast<Byte>(first + 0x80)), highest_(static_cast<Byte>(last - first + 0x80)) {}

  HWY_INLINE Flags outside(Vector lanes) const {
    return signed_less(splat(highest_), subtract(lanes, splat(shift_)));
  }
  HWY_INLINE static Vector copy_of(Vector lanes) { return lanes; }

 private:
  Byte shift_;
  Byte highest_;
};

// The same for letters, which it folds. What it makes of other bytes is never kept.
class Letters {
 public:
  explicit Letters(files::LetterFolding folding)
      : kept_bits_(folding.to_capitals ? capital_bits : 0xFF),
        // No capital has the case bit.
        becomes_t_(folding.u_to_t ? 'U' : case_bit) {}

  HWY_INLINE static Flags outside(Vector lanes) {
    return Span('A', 'Z').outside(bit_and(lanes, splat(capital_bits)));
  }
  HWY_INLINE Vector copy_of(Vector lanes) const {
    return decrement_where(equals(bit_and(lanes, splat(capital_bits)), splat(becomes_t_)),
                           bit_and(lanes, splat(kept_bits_)));
  }

 private:
  static constexpr Byte capital_bits = 0xFF ^ case_bit;

  Byte kept_bits_;
  Byte becomes_t_;
};

HWY_INLINE void copy_block(const Byte* from, Byte* to, const Letters& letters) {
  for (size_t i = 0; i < block; i += lane_count())
    store_vector(to + i, letters.copy_of(load_vector(from + i)));
}

// Copies the bytes before the first one that is not wanted, and returns their number. If there is
// none before `limit`, it returns at least their number. It may read a vector past either.
template <class Wanted>
HWY_INLINE size_t copy_run(const Byte* in, const Byte* limit, Byte* out, const Wanted& wanted,
                           size_t prefetch) {
  size_t length = 0;
  for (; in + length < limit; length += lane_count()) {
    const Vector lanes = load_and_prefetch(in + length, prefetch);
    store_vector(out + length, wanted.copy_of(lanes));
    if (const uint64_t bits = to_bits(wanted.outside(lanes)); bits != 0)
      return length + lowest_bit(bits);
  }
  return length;
}

// Whether all these bytes are wanted. It reads, and with `copies` writes, up to a vector more.
template <bool copies, class Wanted>
HWY_INLINE bool all_within(const Byte* in, size_t length, Byte* out, const Wanted& wanted,
                           size_t prefetch) {
  Flags any = zeros(splat(1));
  for (size_t i = 0;; i += lane_count()) {
    const Vector lanes = load_and_prefetch(in + i, prefetch);
    if constexpr (copies) store_vector(out + i, wanted.copy_of(lanes));
    if (i + lane_count() > length)
      return (to_bits(any) |
              (to_bits(wanted.outside(lanes)) & ((uint64_t{1} << (length - i)) - 1))) == 0;
    any = either(any, wanted.outside(lanes));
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
                     all_within<false>(in, bases, nullptr, Span('!', '~'), prefetch) &&
                     line_end.is_at(in + bases);
  return usual ? in + bases + line_end.size() : nullptr;
}

template <bool fastq>
bool copy_records(const Byte*& position, const Byte* end, uint64_t end_offset,
                  files::LetterFolding folding, files::Sequences& sequences,
                  files::LineEnds& passed, size_t prefetch) {
  const Byte* in = position;
  const auto unread = static_cast<size_t>(end - in);
  if (unread < 4 * block) return false;
  // A record is taken only if it ends before this, so no load leaves the text.
  const Byte* const limit = end - 2 * block;
  const LineEnd line_end(*next_line_end(in, limit));
  const Letters letters(folding);
  Byte* name = sequences.name_room(unread + files::LineLoops::slack);
  Byte* out = sequences.room(unread + files::LineLoops::slack);
  size_t records = 0;
  bool goes_on = false;
  for (; in < limit && !goes_on; ++records) {
    const size_t name_size = copy_run(in, limit, name, Span('!', 0xFF), prefetch);
    const Byte* at = next_line_end(in, limit);
    const Text header(in, static_cast<size_t>(at - in));
    if (name_size == 0 || name_size > files::LineLoops::longest_name || !line_end.is_at(at)) break;
    at += line_end.size();
    const size_t bases = copy_run(at, limit, out, letters, prefetch);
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
                                 const Letters& letters, files::LineEnds& ends, size_t prefetch) {
  if (static_cast<size_t>(end - in) < 4 * block) return;
  const Byte* const limit = end - 2 * block;
  size_t width = 0;
  LineEnd line_end('\n');
  for (int line = 0; line < 2; ++line) {
    width = copy_run(in, limit, out, letters, prefetch);
    in += width;
    out += width;
    line_end = LineEnd(*in);
    if (in >= limit || !line_end.is_at(in)) return;
    in += line_end.size();
    line_end.count(1, ends);
  }
  size_t lines = 0;
  // Returns whether there were `most` such lines.
  const auto join = [&](const auto& wanted, size_t most) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    for (; most > 0 && limit - in > static_cast<std::ptrdiff_t>(width) &&
           all_within<true>(in, width, out, wanted, prefetch) && line_end.is_at(in + width);
         ++lines, --most) {
      in += width + line_end.size();
      out += width;
    }
    return most == 0;
  };
  // Most files have only capitals before U, which need no folding. A line that has other letters is
  // likely to be followed by more.
  do {
    join(Span('A', 'T'), SIZE_MAX);
  } while (join(letters, 256));
  line_end.count(lines, ends);
}

void join_lines(const Byte*& position, const Byte* end, Byte*& output, files::LetterFolding folding,
                files::LineEnds& dropped, size_t prefetch) {
  const Byte* in = position;
  Byte* out = output;
  files::LineEnds ends = dropped;
  const Letters letters(folding);
  join_equal_lines(in, end, out, letters, ends, prefetch);
  size_t length = block;
  while (length == block && static_cast<size_t>(end - in) >= 2 * block) {
    uint64_t unusual = 0;
    uint64_t feeds = 0;
    uint64_t returns = 0;
    for (size_t i = 0; i < block; i += lane_count()) {
      const Vector lanes = load_and_prefetch(in + i, prefetch);
      store_vector(out + i, letters.copy_of(lanes));
      unusual |= to_bits(Letters::outside(lanes)) << i;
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
      copy_block(in + lowest_bit(gaps) + 1, out + (lowest_bit(gaps) - closed++), letters);
    in += length;
    out += length - closed;
  }
  for (; length == block && in < end; ++in) {
    if (is_letter(*in)) {
      *out++ = folding(*in);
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
