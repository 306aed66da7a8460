// What a text may be: a string, or any contiguous range of bytes.
#pragma once

#include <leapfind/standard.hpp>

#include <concepts>
#include <cstddef>
#include <ranges>
#include <string_view>
#include <type_traits>

namespace leapfind {

/// The offset that stands for "no match".
inline constexpr std::size_t npos = std::string_view::npos;

/// A contiguous range of bytes that is not already a string: a span, vector or array.
template <class Range>
concept ByteRange = std::ranges::contiguous_range<const Range> &&
                        std::ranges::sized_range<const Range> &&
                        sizeof(std::ranges::range_value_t<Range>) == 1 &&
                    !std::convertible_to<const Range&, std::string_view>;

/// Views `bytes` as a text, without copying. A `u8"..."` literal is taken without its terminator. A
/// `char` array is no `ByteRange` but a C string, and so ends at its first NUL: to search all of
/// one, pass `std::span(array)`.
template <ByteRange Range>
std::string_view as_text(const Range& bytes) noexcept {
  std::size_t size = std::ranges::size(bytes);
  if constexpr (std::is_array_v<Range> && std::same_as<std::ranges::range_value_t<Range>, char8_t>)
    size -= bytes[size - 1] == 0 ? 1 : 0;
  return {reinterpret_cast<const char*>(std::ranges::data(bytes)), size};
}

/// A temporary that owns its bytes, such as a `std::string` that a function has returned.
template <class Range>
concept TemporaryText = std::ranges::contiguous_range<Range> && !std::ranges::view<Range> &&
                        !std::ranges::borrowed_range<Range>;

// Nothing in `detail` is part of the interface.
namespace detail {

template <class Text>
concept StringLike = std::convertible_to<const Text&, std::string_view>;
template <class Text>
concept OwningString = StringLike<Text> && !std::is_trivially_destructible_v<Text>;

}  // namespace detail

/// A `std::string_view` at which compilers warn if it is left to view a temporary.
struct SampleText : std::string_view {
  using std::string_view::string_view;
  SampleText() = default;
  template <detail::StringLike Text>
  SampleText(const Text& text) : std::string_view(text) {}
  template <detail::OwningString Text>
  SampleText(const Text& text LEAPFIND_LIFETIME_BOUND) : std::string_view(text) {}

  // Itself is ruled out first: to ask whether it is a view would lead back to this operator.
  template <class Text>
  requires(!std::same_as<Text, SampleText> && TemporaryText<Text>) LEAPFIND_DANGLES SampleText&
  operator=(Text&& text) {
    return *this = SampleText(text);
  }
};

}  // namespace leapfind
