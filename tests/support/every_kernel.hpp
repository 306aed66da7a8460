// A fixture for each kernel of some kinds of problem, on each target that it can use.
#pragma once

#include <gtest/gtest.h>

#include "plan/registry.hpp"

namespace leapfind::test {

struct KernelOnTarget {
  const detail::Kernel* kernel;
  const detail::Target* target;
};

inline auto kernels_for(std::string_view kind, std::string_view needs_vectors = {}) {
  std::vector<KernelOnTarget> all;
  for (const detail::Kernel* kernel : detail::kernels()) {
    for (const detail::Target* target : detail::usable_targets()) {
      const bool scalar = target == detail::usable_targets().front();
      if (kernel->kind->name == kind &&
          (scalar ? needs_vectors.find(kernel->name) == npos : kernel->vectorised))
        all.push_back({kernel, target});
    }
  }
  return testing::ValuesIn(all);
}

inline std::string name_of_kernel(const testing::TestParamInfo<KernelOnTarget>& info) {
  return std::string(info.param.kernel->name) + "_" + std::string(info.param.target->name);
}

}  // namespace leapfind::test
