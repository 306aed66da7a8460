#include "core/target.hpp"

#include <algorithm>
#include <array>

#include "platform/cpu_features.hpp"
#include "platform/environment.hpp"

// A target counts as compiled whether or not it has copies of its own.
#define LEAPFIND_SHARED_TARGETS 0
#include "core/per_target.hpp"

namespace leapfind::detail {
namespace {

constexpr bool has(std::int64_t highway_bit) { return (highway_bit & (HWY_TARGETS)) != 0; }

constexpr auto all_targets = std::to_array<Target>({
    {"scalar", "", true, 8},
    {"sse2", "x86", has(HWY_SSE2), 16},
    {"ssse3", "x86", has(HWY_SSSE3), 16},
    {"sse4", "x86", has(HWY_SSE4), 16},
    {"avx2", "x86", has(HWY_AVX2), 32},
    {"avx512", "x86", has(HWY_AVX3), 64},
    {"avx512dl", "x86", has(HWY_AVX3_DL), 64},
    {"neon", "arm", has(LEAPFIND_HWY_NEON), 16},
    {"sve", "arm", has(HWY_SVE), 16},
    {"sve2", "arm", has(HWY_SVE2), 16},
    {"sve256", "arm", has(HWY_SVE_256), 32},
    {"sve2_128", "arm", has(HWY_SVE2_128), 16},
});

constexpr std::string_view own_family = HWY_ARCH_X86 ? "x86" : (HWY_ARCH_ARM ? "arm" : "");

struct Availability {
  CpuFeatures features;
  const Target* cap = nullptr;
  std::array<const Target*, all_targets.size()> usable{};
  size_t count = 0;

  Availability() noexcept {
    cap = find_target(target_cap_setting());
    if (cap != nullptr && !cap->family.empty() && cap->family != own_family) cap = nullptr;
    for (const Target& target : all_targets) {
      if (target.compiled && features.allow(target.name)) usable[count++] = &target;
      if (&target == cap) break;
    }
  }
};

const Availability& availability() noexcept {
  static const Availability once;
  return once;
}

}  // namespace

std::span<const Target, target_count> known_targets() noexcept { return all_targets; }

const Target* find_target(std::string_view name) noexcept {
  const auto found = std::ranges::find(all_targets, name, &Target::name);
  return found == all_targets.end() ? nullptr : &*found;
}

std::span<const Target* const> usable_targets() noexcept {
  return {availability().usable.data(), availability().count};
}

const Target& best_target() noexcept { return *usable_targets().back(); }

bool is_usable(const Target& target) noexcept {
  return std::ranges::count(usable_targets(), &target) > 0;
}

bool is_supported(const Target& target) noexcept {
  return target.compiled && availability().features.allow(target.name);
}

std::string_view target_cap_setting() noexcept { return environment("LEAPFIND_TARGET"); }

bool is_capped() noexcept { return availability().cap != nullptr; }

}  // namespace leapfind::detail
