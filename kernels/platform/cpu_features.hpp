// The instruction sets that this CPU has and its operating system supports.
#pragma once

#include <array>
#include <string_view>

namespace leapfind::detail {

class CpuFeatures {
 public:
  CpuFeatures() noexcept;

  // Whether code that Highway compiled for the target of this name can run.
  bool allow(std::string_view target) const noexcept;

 private:
  std::array<std::string_view, 8> targets_{"scalar"};
};

}  // namespace leapfind::detail
