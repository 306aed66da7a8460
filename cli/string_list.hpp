// Many short strings, in little more memory than their bytes take.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

namespace leapfind::cli {

class StringList {
 public:
  void add(std::string_view text) {
    if (text.size() > UINT32_MAX - bytes_.size())
      throw std::length_error("the patterns may have at most 4 GiB as they are written");
    ends_.push_back(static_cast<std::uint32_t>((bytes_ += text).size()));
  }

  std::size_t size() const { return ends_.size(); }
  std::string_view operator[](std::size_t index) const {
    const std::size_t begin = index == 0 ? 0 : ends_[index - 1];
    return {bytes_.data() + begin, ends_[index] - begin};
  }

 private:
  std::string bytes_;
  std::vector<std::uint32_t> ends_;
};

}  // namespace leapfind::cli
