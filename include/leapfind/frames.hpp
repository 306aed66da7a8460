// The JLB rolling frame (Silva de Jesus, 2023), under a predicate of the caller's own.
#pragma once

#include <leapfind/standard.hpp>

#include <leapfind/alphabet.hpp>
#include <leapfind/search.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>
#include <limits>
#include <stdexcept>
#include <string>
#include <utility>

namespace leapfind {

/// The value of a window that is too wide for `std::uint64_t`. With a compiler that has no 128-bit
/// integer, such windows are refused.
using WideFrame = leapfind_widest_unsigned;

namespace detail {

// Throws from the library, so that this header compiles without exceptions.
LEAPFIND_API void check_frame_width(const Alphabet& alphabet, std::size_t width, unsigned bits);

inline constexpr unsigned wide_frame_bits = 8 * sizeof(WideFrame);

template <class Result, class Frame>
constexpr unsigned argument_bits(const std::function<Result(Frame)>* /*signature*/) {
  using Value = std::remove_cvref_t<Frame>;
  if constexpr (sizeof(Value) >= sizeof(WideFrame) && !std::is_floating_point_v<Value>)
    return wide_frame_bits;
  if constexpr (std::is_arithmetic_v<Value>)
    return (std::min)(std::numeric_limits<Value>::digits, 64);
  return 64;
}

// The bits of a value that the predicate takes whole.
template <class Predicate>
constexpr unsigned frame_bits() {
  using Plain = std::remove_cvref_t<std::unwrap_reference_t<Predicate>>;
  if constexpr (requires(Plain plain) { std::function(plain); }) {
    return argument_bits(static_cast<decltype(std::function(std::declval<Plain>()))*>(nullptr));
  }
  return wide_frame_bits;
}

}  // namespace detail

/// Finds the windows whose value satisfies `predicate`, which is inlined into the loop. It is
/// given a `std::uint64_t` if every window fits one, and otherwise a `WideFrame`. Each search
/// shows it every valid window once and in order, so it may keep state; for that reason one
/// searcher is not for several threads.
template <class Predicate>
class FrameSearcher {
  struct Place {
    std::string_view text;
    std::size_t next = 0;    // the byte to read
    std::size_t filled = 0;  // the symbols in the frame
    WideFrame frame = 0;
  };

 public:
  /// A lazy range of ascending offsets, to be walked once.
  class Windows : public std::ranges::view_base {
   public:
    class Iterator {
     public:
      using value_type = std::size_t;
      using difference_type = std::ptrdiff_t;

      std::size_t operator*() const noexcept { return offset_; }
      Iterator& operator++() {
        offset_ = searcher_->next_match(place_);
        return *this;
      }
      void operator++(int) { ++*this; }
      bool operator==(std::default_sentinel_t /*end*/) const noexcept { return offset_ == npos; }

     private:
      friend Windows;
      Iterator(FrameSearcher* searcher, std::string_view text) : searcher_(searcher), place_{text} {
        ++*this;
      }

      FrameSearcher* searcher_;
      Place place_;
      std::size_t offset_ = npos;
    };

    Iterator begin() const { return {searcher_, text_}; }
    static std::default_sentinel_t end() noexcept { return {}; }

   private:
    friend FrameSearcher;
    Windows(FrameSearcher* searcher, std::string_view text) : searcher_(searcher), text_(text) {}

    FrameSearcher* searcher_;
    std::string_view text_;
  };

  /// Throws `std::invalid_argument` if `width` is 0, or too wide for 128 bits or for the type that
  /// the predicate takes.
  FrameSearcher(Alphabet alphabet, std::size_t width, Predicate predicate)
      : alphabet_(std::move(alphabet)),
        width_(width),
        wide_(width > alphabet_.widest_window(64)),
        predicate_(std::move(predicate)) {
    detail::check_frame_width(alphabet_, width, bits);
    for (std::size_t i = 0; i < width; ++i) modulus_ *= alphabet_.size();
  }

  /// The first match that starts at or after `from`, or `npos`. No later window is looked at.
  std::size_t find(std::string_view text, std::size_t from = 0) {
    Place place{text, from};
    return next_match(place);
  }

  /// The last match, or `npos`. Reads the whole text forwards.
  std::size_t rfind(std::string_view text) {
    std::size_t last = npos;
    each(text, [&](std::size_t offset, bool matches) { last = matches ? offset : last; });
    return last;
  }

  /// The number of windows that match.
  std::size_t count(std::string_view text) {
    std::size_t total = 0;
    each(text, [&](std::size_t /*offset*/, bool matches) { total += matches ? 1 : 0; });
    return total;
  }

  /// Every match. The searcher and `text` must outlive the range.
  Windows find_all(std::string_view text) & { return {this, text}; }
  template <TemporaryText Text>
  LEAPFIND_DANGLES Windows find_all(Text&& text) & {
    return {this, text};
  }

  /// The searcher's own copy, with whatever state it has gathered.
  Predicate& predicate() noexcept { return predicate_; }

 private:
  static constexpr unsigned bits = detail::frame_bits<Predicate>();

  // The constructor has checked that the predicate's type holds every frame.
  LEAPFIND_BEGIN_NARROWING
  template <class Frame>
  bool holds_for(Frame frame) {
    return static_cast<bool>(predicate_(Frame{frame}));
  }
  LEAPFIND_END_NARROWING

  std::size_t next_match(Place& place) {
    return roll(place, [](std::size_t /*offset*/, bool matches) { return matches; });
  }

  template <class Visit>
  void each(std::string_view text, const Visit& visit) {
    Place place{text};
    roll(place, [&](std::size_t offset, bool matches) {
      visit(offset, matches);
      return false;
    });
  }

  // Returns the first window at which `stop(offset, matches)` is true, or `npos`.
  template <class Stop>
  std::size_t roll(Place& place, const Stop& stop) {
    const bool shifts = std::has_single_bit(alphabet_.size());
    if constexpr (bits == 128) {
      if (wide_)
        return shifts ? roll<WideFrame, true>(place, stop) : roll<WideFrame, false>(place, stop);
    }
    return shifts ? roll<std::uint64_t, true>(place, stop)
                  : roll<std::uint64_t, false>(place, stop);
  }

  template <class Frame, bool shifts, class Stop>
  std::size_t roll(Place& place, const Stop& stop) {
    const std::string_view text = place.text;
    const std::size_t width = width_;
    const Frame base = alphabet_.size();
    const int shift = std::countr_zero(alphabet_.size());
    const auto modulus = static_cast<Frame>(modulus_);
    auto frame = static_cast<Frame>(place.frame);
    std::size_t filled = place.filled;
    for (std::size_t at = place.next; at < text.size(); ++at) {
      const int digit = alphabet_.digit(text[at]);
      if (digit < 0) {
        filled = 0;
        frame = 0;
        continue;
      }
      if constexpr (shifts) {
        frame = (frame << shift | static_cast<Frame>(digit)) & (modulus - 1);
      } else {
        // This may wrap on the way, but the result fits.
        const Frame leaving =
            filled < width ? 0 : static_cast<Frame>(alphabet_.digit(text[at - width])) * modulus;
        frame = frame * base + (static_cast<Frame>(digit) - leaving);
      }
      if (++filled < width || !stop(at + 1 - width, holds_for(frame))) continue;
      place = {text, at + 1, filled, frame};
      return at + 1 - width;
    }
    return npos;
  }

  Alphabet alphabet_;
  std::size_t width_;
  bool wide_;
  WideFrame modulus_ = 1;  // the base to the power of the width, wrapped like the frame
  Predicate predicate_;
};

}  // namespace leapfind
