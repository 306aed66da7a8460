#include "exact/multiwindow.hpp"

#include <cmath>

#include "exact/skip_loop.hpp"

namespace leapfind::detail {
namespace {

constexpr size_t windows_key = 0;

constexpr auto multiwindow_parameters = std::to_array<Parameter>({
    {.name = "windows",
     .min = 2,
     .max = 4,
     .candidates =
         [](size_t /*m*/, const autotune::Limits& /*limits*/) {
           return std::vector<size_t>{2, 3, 4};
         },
     .charted = true},
    cursors_parameter,
    unroll_parameter,
});

template <size_t windows, class Entry>
const Matcher* prepare_with(const Plan& plan, const Context& context, Arena& arena) {
  using Step = MultiwindowStep<windows, Entry>;
  const size_t most_bytes = std::min(context.costs.limits.table, 48 * kib);
  return arena.make<SkipLoop<Step>>(plan, context, Step(pattern_of(context), most_bytes));
}

template <size_t windows>
const Matcher* prepare_multiwindow(const Plan& plan, const Context& context, Arena& arena) {
  return windows * pattern_of(context).size <= 0xFF
             ? prepare_with<windows, Byte>(plan, context, arena)
             : prepare_with<windows, uint32_t>(plan, context, arena);
}

}  // namespace

ByteClasses::ByteClasses(const ShiftTable& by_byte, size_t length, size_t most) {
  const auto m = static_cast<uint32_t>(length);
  std::vector<uint32_t> inner;  // the distinct skips between 0 and m
  std::ranges::copy_if(by_byte, std::back_inserter(inner),
                       [m](uint32_t skip) { return skip % m != 0; });
  std::ranges::sort(inner);
  inner.erase(std::unique(inner.begin(), inner.end()), inner.end());

  skips = {m, 0};
  const size_t groups = std::min(inner.size(), most - 2);
  for (size_t group = 0; group < groups; ++group)
    skips.push_back(inner[group * inner.size() / groups]);
  for (size_t byte = 0; byte < by_byte.size(); ++byte) {
    const auto above = std::upper_bound(skips.begin() + 1, skips.end(), by_byte[byte]);
    of_byte[byte] = by_byte[byte] == m ? 0 : static_cast<uint32_t>(above - skips.begin() - 1);
  }
}

size_t classes_within(size_t entries, size_t windows) {
  // Adding 0.5 keeps an exact power from being rounded down.
  return static_cast<size_t>(
      std::pow(static_cast<double>(entries) + 0.5, 1 / static_cast<double>(windows)));
}

extern constinit const Kernel multiwindow_kernel = {
    .name = "multiwindow",
    .summary = "shifts by the last bytes of several adjacent windows, in one look-up",
    .kind = &exact_kind,
    .allocates = true,
    .parameters = multiwindow_parameters,
    .complete =
        [](Plan& plan, const Context& context) {
          plan.set_default(windows_key, 2);
          complete_skip_plan<7>(plan, context);
        },
    .estimate =
        [](const Plan& plan, const Context& context) {
          const size_t windows = plan[windows_key];
          return estimate_steps(plan, context, static_cast<double>(windows), windows);
        },
    .prepare =
        [](const Plan& plan, const Context& context, Arena& arena) {
          constexpr std::array by_windows = {prepare_multiwindow<2>, prepare_multiwindow<3>,
                                             prepare_multiwindow<4>};
          return by_windows[plan[windows_key] - 2](plan, context, arena);
        },
};

}  // namespace leapfind::detail
