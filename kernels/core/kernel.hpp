// The registry. Tests, tuner, benchmarks and the command all walk it.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <leapfind/leapfind.hpp>
#include <leapfind/profile_record.hpp>

#include "core/byte_model.hpp"
#include "core/matcher.hpp"
#include "core/pattern.hpp"
#include "core/plan.hpp"

namespace leapfind::detail {

// What a kernel is prepared for.
struct Problem {
  Pattern pattern;
  ByteModel bytes;
  bool sampled;     // whether `bytes` is measured rather than guessed
  double alphabet;  // the text's effective alphabet
  autotune::Limits limits;

  // `sample` may be empty.
  static Problem of(const Pattern& pattern, Text sample, const autotune::Limits& limits);
};

struct Parameter {
  std::string_view name;
  size_t min;
  size_t max;
  bool powers_of_two = false;
  // The values that the tuner tries for a pattern of length m. Without it, it tries none.
  std::vector<size_t> (*candidates)(size_t m, const autotune::Limits&) = nullptr;
  // Barely interacts with the others, so the tuner tries it on the best plan only.
  bool independent = false;
  // The tuner records the speed at each candidate value, for the comparison page.
  bool charted = false;
  // Carries a value tuned for one pattern length to another. Without it, the value stays.
  size_t (*rescale)(size_t value, size_t tuned_m, size_t m) = nullptr;
  // Added to the message about a value out of range.
  std::string (*advice)(size_t m) = nullptr;

  std::string range() const;
};

// The distance ahead at which a vector kernel prefetches.
inline constexpr Parameter prefetch_parameter = {
    .name = "prefetch",
    .min = 0,
    .max = 64 * kib,
    .candidates =
        [](size_t /*m*/, const autotune::Limits& limits) {
          return std::vector<size_t>{0, limits.prefetch, std::min(2 * limits.prefetch, 64 * kib)};
        },
    .independent = true,
};

struct Kernel {
  std::string_view name;
  std::string_view summary;
  size_t min_length = 0;
  size_t max_length = max_pattern_length;
  bool vectorised = false;  // if not, the target makes no difference
  std::span<const Parameter> parameters{};
  // Fills in the parameters that `plan` leaves out. Throws `std::invalid_argument` if those that
  // it gives do not suit the pattern.
  void (*complete)(Plan& plan, const Problem&) = nullptr;
  // Takes a complete plan and a pattern that is not empty and outlives the result.
  std::unique_ptr<Matcher> (*prepare)(const Plan&, const Problem&) = nullptr;

  bool takes(size_t length) const { return length >= min_length && length <= max_length; }
};

extern const Kernel probe_kernel, gram_kernel, packed_kernel, twoway_kernel, qs_kernel, qlqs_kernel,
    horspool_kernel, tbm_kernel, multiwindow_kernel, jlb_kernel;

std::span<const Kernel* const> kernels();

// Throws `std::invalid_argument`, listing the names.
const Kernel& kernel_named(std::string_view name);

// Every combination of the candidate values of the parameters that are not independent, with no
// target. Some may not suit a given pattern.
std::vector<Plan> candidate_plans(const Kernel& kernel, size_t m, const autotune::Limits& limits);

// `plan` with each candidate value of the parameters that `which` selects.
std::vector<Plan> variations(const Plan& plan, bool Parameter::*which, size_t m,
                             const autotune::Limits& limits);

}  // namespace leapfind::detail
