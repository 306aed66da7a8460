// A text with room behind it for sentinels.
#pragma once

#include <leapfind/standard.hpp>

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace leapfind {

/// Owns a text followed by spare bytes. A search may write sentinels into those, which frees the
/// one-cursor `tbm` and `multiwindow` loops of their bounds check; the text itself never changes.
/// Searching one therefore needs exclusive access, unless it is searched through `view()`.
class PaddedText {
 public:
  /// Enough for any plan with a pattern of up to 512 bytes: the need is at most 8 × its length.
  /// With too little, the search runs as it does on read-only text.
  static constexpr std::size_t default_padding = 4096;

  /// A text of `size` zero bytes, to be filled through `bytes()`.
  explicit PaddedText(std::size_t size, std::size_t padding = default_padding)
      : storage_(size, '\0'), padding_(padding) {
    storage_.append(padding, '\0');
  }

  /// A copy of `text`.
  explicit PaddedText(std::string_view text, std::size_t padding = default_padding)
      : PaddedText(text.size(), padding) {
    text.copy(storage_.data(), text.size());
  }

  /// The text, without the padding. Empty once this object has been moved from.
  std::string_view view() const noexcept { return {storage_.data(), storage_.size() - padding()}; }
  /// The text, for writing.
  std::span<char> bytes() noexcept { return {storage_.data(), view().size()}; }
  /// The number of spare bytes.
  std::size_t padding() const noexcept { return storage_.empty() ? 0 : padding_; }

 private:
  std::string storage_;
  std::size_t padding_;
};

}  // namespace leapfind
