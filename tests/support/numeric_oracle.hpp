// Windows as numbers of any size, worked out by schoolbook arithmetic.
#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <optional>

#include "support/oracle.hpp"

namespace leapfind::test {

class BigNumber {
 public:
  // Every symbol of `written` is one of `symbols`.
  BigNumber(std::string_view written, std::string_view symbols) {
    for (const char symbol : written) {
      Wide carry = symbols.find(symbol);
      for (std::uint64_t *limb = limbs_.data(), *end = limb + limbs_.size(); limb != end; ++limb) {
        carry += Wide{*limb} * symbols.size();
        *limb = static_cast<std::uint64_t>(carry);
        carry >>= 64;
      }
      if (carry != 0) limbs_.push_back(static_cast<std::uint64_t>(carry));
    }
  }

  bool operator==(const BigNumber&) const = default;
  std::strong_ordering operator<=>(const BigNumber& other) const {
    if (limbs_.size() != other.limbs_.size()) return limbs_.size() <=> other.limbs_.size();
    return std::lexicographical_compare_three_way(limbs_.rbegin(), limbs_.rend(),
                                                  other.limbs_.rbegin(), other.limbs_.rend());
  }

  std::uint64_t operator%(std::uint64_t divisor) const {
    Wide rest = 0;
    for (std::size_t i = limbs_.size(); i-- > 0;) rest = (rest << 64 | limbs_[i]) % divisor;
    return static_cast<std::uint64_t>(rest);
  }

 private:
  __extension__ using Wide = unsigned __int128;
  std::vector<std::uint64_t> limbs_;  // the lowest first
};

class Windows {
 public:
  Windows(std::string text, std::string_view symbols, std::size_t width) : text_(std::move(text)) {
    for (std::size_t start = 0; start + width <= text_.size(); ++start) {
      const std::string_view window = std::string_view(text_).substr(start, width);
      if (window.find_first_not_of(symbols) == npos)
        valid_.emplace_back(start, BigNumber(window, symbols));
    }
  }

  const std::string& text() const { return text_; }

  Offsets where(const std::function<bool(const BigNumber&)>& passes) const {
    Offsets offsets;
    for (const auto& [start, value] : valid_) {
      if (passes(value)) offsets.push_back(start);
    }
    return offsets;
  }

 private:
  std::string text_;
  std::vector<std::pair<std::size_t, BigNumber>> valid_;
};

}  // namespace leapfind::test
