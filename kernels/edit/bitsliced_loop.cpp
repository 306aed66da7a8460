// The bitsliced kernel's loop, compiled once per target.
//
// A chunk is cut into eighths, one for each bit of a byte. They are first packed into two planes,
// which have the low and the high bit of each symbol. Each plane is then cut into a strip for each
// byte of a vector, and transposed. So every bit of a vector follows its own strip of the text.

#define LEAPFIND_SHARED_TARGETS \
  (LEAPFIND_SSE4_AS_SSSE3 | LEAPFIND_AVX512DL_AS_AVX512 | LEAPFIND_SVE_TARGETS)

#include "core/per_target.hpp"
#include "edit/bitsliced.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "edit/bitsliced_loop.cpp"
#include <hwy/foreach_target.h>

#include "edit/strips-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

#if LEAPFIND_WORD_VECTORS
BitslicedLoop choose_bitsliced_loop() { return nullptr; }
#else
namespace {

constexpr size_t most_rows = most_bitsliced_rows(vector_bytes);
constexpr size_t strips = 8 * vector_bytes;
// So many columns pass down the rows together, with their changes in registers.
constexpr size_t at_once = 4;

constexpr size_t round_up(size_t size, size_t unit) { return (size + unit - 1) / unit * unit; }

using ByColumn = VectorArray<Vector, at_once>;

// Where the strips lie. Each has `warm_up` bytes before its own `length`, or lies at an edge of the
// text.
struct Layout {
  size_t length;
  size_t warm_up;
  std::array<size_t, 8> origins{};  // of each eighth's first strip

  size_t plane_size() const { return vector_bytes * length + warm_up; }
};

// A strip's length is rounded up by less than two groups of columns, and a transposition may read
// beyond the last strip.
constexpr size_t plane_capacity =
    Granules::most_bytes / 8 + vector_bytes * (2 * at_once + 1) + 2 * most_rows;
using Planes = std::array<std::array<Byte, plane_capacity>, 2>;

void pack(const BitslicedTables& tables, const Byte* text, const Layout& layout, Planes& planes) {
  VectorArray<Vector, 4> shifted_symbols;
  shifted_symbols[0] = table_vector(tables.symbol_of);
  for (size_t i = 1; i < 4; ++i) shifted_symbols[i] = shift_bits<2>(shifted_symbols[i - 1]);
  const std::array<size_t, 8> origins = layout.origins;
  const size_t size = layout.plane_size();
  for (size_t done = 0; done < size; done += vector_bytes) {
    const size_t at = std::min(done, size - vector_bytes);
    Vector even = splat(0);
    Vector odd = splat(0);
    LEAPFIND_UNROLL(4)
    for (size_t i = 0; i < 4; ++i) {
      even =
          bit_or(even, by_low_nibble(shifted_symbols[i], load_vector(text + at + origins[2 * i])));
      odd = bit_or(odd,
                   by_low_nibble(shifted_symbols[i], load_vector(text + at + origins[2 * i + 1])));
    }
    // The even eighths' high bits change places with the odd eighths' low bits.
    const Vector differences = bit_and(bit_xor(shift_bits<-1>(even), odd), splat(0x55));
    store_vector(&planes[0][at], bit_xor(even, hn::Add(differences, differences)));
    store_vector(&planes[1][at], bit_xor(odd, differences));
  }
  store_vector(&planes[0][size], splat(0));
  store_vector(&planes[1][size], splat(0));
}

// A column of the edit distance matrix for each strip.
class SlicedColumns {
 public:
  explicit HWY_INLINE SlicedColumns(const BitslicedTables& tables)
      : allowed_(tables.allowed.data()),
        sign_bit_(static_cast<size_t>(
            std::bit_width(std::max(tables.edits, tables.rows - tables.edits - 1)))) {
    for (size_t row = 0; row < tables.rows; ++row) {
      column_[row].not_above = column_[row].below = splat(0);
      if (!std::has_single_bit(allowed_[row])) other_sets_ |= 1U << allowed_[row];
    }
    const size_t excess = tables.rows - tables.edits - 1;
    for (size_t bit = 0; bit <= sign_bit_; ++bit)
      excess_[bit] = splat((excess >> bit & 1) != 0 ? 0xFF : 0);
  }

  // Takes the next few symbols of every strip, and returns the strips that come within k edits at
  // any of them. Each row after the first `rows` is taken to be one above the row before.
  HWY_INLINE Vector advance(const Vector* low, const Vector* high, size_t rows) {
    find_matches(low, high);
    ByColumn grew;
    ByColumn fell;
    LEAPFIND_UNROLL(4)
    for (size_t i = 0; i < at_once; ++i) grew[i] = fell[i] = splat(0);
    LEAPFIND_UNROLL(1)
    for (size_t row = 0; row < rows; ++row) {
      const ByColumn& matches = matches_[allowed_[row]];
      Vector not_above = column_[row].not_above;
      Vector below = column_[row].below;
      LEAPFIND_UNROLL(4)
      for (size_t i = 0; i < at_once; ++i) {
        const Vector as_diagonal = bit_or(bit_or(matches[i], fell[i]), below);
        const Vector next_below = bit_and(grew[i], as_diagonal);
        const Vector next_not_above = hn::AndNot(fell[i], bit_or(grew[i], as_diagonal));
        grew[i] = bit_or(below, hn::AndNot(as_diagonal, not_above));
        fell[i] = hn::AndNot(not_above, as_diagonal);
        below = next_below;
        not_above = next_not_above;
      }
      column_[row].not_above = not_above;
      column_[row].below = below;
    }
    return follow_last_row(grew, fell);
  }

 private:
  // As a bit of `ColumnWord`. Keeping `above` inverted spares every NOT.
  struct Row {
    HWY_INLINE Row() {}  // NOLINT(modernize-use-equals-default): as in `VectorArray`

    Vector not_above;
    Vector below;
  };

  HWY_INLINE void find_matches(const Vector* low, const Vector* high) {
    LEAPFIND_UNROLL(4)
    for (size_t i = 0; i < at_once; ++i) {
      matches_[1][i] = hn::Not(bit_or(low[i], high[i]));
      matches_[2][i] = hn::AndNot(high[i], low[i]);
      matches_[4][i] = hn::AndNot(low[i], high[i]);
      matches_[8][i] = bit_and(low[i], high[i]);
    }
    for (uint32_t sets = other_sets_; sets != 0; sets &= sets - 1) {
      const size_t set = lowest_bit(sets);
      ByColumn any;
      for (size_t i = 0; i < at_once; ++i) any[i] = splat(0);
      for (size_t symbols = set; symbols != 0; symbols &= symbols - 1) {
        for (size_t i = 0; i < at_once; ++i)
          any[i] = bit_or(any[i], matches_[symbols & (0 - symbols)][i]);
      }
      matches_[set] = any;
    }
  }

  // Counts up and down by a ripple of carries, which are borrows where the row fell.
  HWY_INLINE Vector follow_last_row(const ByColumn& grew, const ByColumn& fell) {
    ByColumn carries;
    LEAPFIND_UNROLL(4)
    for (size_t i = 0; i < at_once; ++i) carries[i] = bit_or(grew[i], fell[i]);
    LEAPFIND_UNROLL(1)
    for (size_t bit = 0; bit < sign_bit_; ++bit) {
      Vector digit = excess_[bit];
      LEAPFIND_UNROLL(4)
      for (size_t i = 0; i < at_once; ++i) {
        const Vector carried = bit_and(carries[i], bit_xor(digit, fell[i]));
        digit = bit_xor(digit, carries[i]);
        carries[i] = carried;
      }
      excess_[bit] = digit;
    }
    Vector sign = excess_[sign_bit_];
    Vector negative = splat(0);
    LEAPFIND_UNROLL(4)
    for (size_t i = 0; i < at_once; ++i)
      negative = bit_or(negative, sign = bit_xor(sign, carries[i]));
    excess_[sign_bit_] = sign;
    return negative;
  }

  const Byte* allowed_;
  size_t sign_bit_;
  uint32_t other_sets_ =
      0;  // a bit for each set of symbols that a row allows, unless it has just one
  VectorArray<Row, most_rows> column_;
  VectorArray<Vector, std::bit_width(most_rows) + 1>
      excess_;                         // the bits of the last row less k + 1
  VectorArray<ByColumn, 16> matches_;  // by set of symbols
};

HWY_NOINLINE void mark(const Layout& layout, size_t column, Vector within, Granules& granules) {
  std::array<Byte, vector_bytes> eighths;
  store_vector(eighths.data(), within);
  for (uint64_t lanes = ~to_bits(zeros(within)) & low_bits(vector_bytes); lanes != 0;
       lanes &= lanes - 1) {
    const size_t lane = lowest_bit(lanes);
    for (size_t bits = eighths[lane]; bits != 0; bits &= bits - 1) {
      const size_t first = layout.origins[lowest_bit(bits)] + lane * layout.length + column;
      granules.mark(first, first + at_once);
    }
  }
}

void mark_slices(const BitslicedTables& tables, Text text, Granules& granules) {
  const size_t longest = tables.rows + tables.edits;
  Layout layout{.length = round_up(granules.end() - granules.begin(), strips * at_once) / strips,
                .warm_up = round_up(longest, at_once)};
  // Eighths whose distance is a large power of two would share a set of L1.
  if (layout.length % 32 == 0) layout.length += at_once;
  if (text.size < layout.plane_size()) return granules.mark(0, npos);
  for (size_t i = 0; i < 8; ++i) {
    layout.origins[i] =
        std::min(minus_or_zero(granules.begin() + i * vector_bytes * layout.length, layout.warm_up),
                 text.size - layout.plane_size());
  }
  alignas(vector_bytes) Planes planes;
  pack(tables, text.data, layout, planes);

  // An alignment that ends after the warm-up lies in no row beyond the number of columns so far.
  // One that ends sooner, at the start of the text, may be k rows further down.
  const size_t lead = granules.begin() < layout.warm_up ? tables.edits : 0;
  std::array<size_t, vector_bytes> in_plane;
  for (size_t lane = 0; lane < vector_bytes; ++lane) in_plane[lane] = lane * layout.length;
  const std::uintptr_t next_chunk = std::bit_cast<std::uintptr_t>(text.data) + granules.end();
  const size_t end = layout.warm_up + layout.length;
  SlicedColumns columns(tables);
  for (size_t first = 0; first < end; first += steps) {
    VectorArray<VectorArray<Vector, steps>, 2> bits;
    LEAPFIND_UNROLL(1)
    for (size_t i = 0; i < 2; ++i) transpose(&planes[i][first], in_plane.data(), bits[i]);
    LEAPFIND_UNROLL(1)
    for (size_t column = first; column < std::min(first + steps, end); column += at_once) {
      // Packing takes too little time to hide the wait for the text.
      for (size_t line = 0; line < strips * at_once && column < layout.length; line += cache_line)
        prefetch_line(next_chunk + column * strips + line);
      const Vector within = columns.advance(&bits[0][column - first], &bits[1][column - first],
                                            std::min(tables.rows, column + at_once + lead));
      if (HWY_UNLIKELY(!all_zero(within))) mark(layout, column, within, granules);
    }
  }
}

}  // namespace

BitslicedLoop choose_bitsliced_loop() { return mark_slices; }
#endif

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

BitslicedLoop bitsliced_loop(const Target& target) {
  return LEAPFIND_FOR_TARGET(choose_bitsliced_loop, target)();
}

}  // namespace leapfind::detail
#endif
