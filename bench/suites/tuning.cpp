// The automatic plan, with and without a profile, against a sweep of every plan that can be forced.

#include <fmt/format.h>

#include "fastest_plan.hpp"
#include "field.hpp"
#include "hardware/clock.hpp"

namespace leapfind::bench {
namespace {

constexpr std::array<size_t, 10> planning_lengths = {2, 3, 4, 6, 8, 12, 16, 32, 64, 100};

void show_loading(const Settings& settings) {
  std::vector<double> times(51);
  for (double& time : times)
    time =
        autotune::time_of(autotune::steady_seconds, [&] { Profile::load(settings.profile_file); });
  autotune::Table loading({"profile", ">ms to load"});
  loading.add({settings.profile_file.filename(), figure_text(1000 * autotune::median(times))});
  settings.show("tuning: loading", loading);
}

}  // namespace

Report tuning_suite(const Settings& settings) {
  const auto prepare = [&](const Sample& text, const std::vector<std::string>& patterns) {
    const std::string fastest = fastest_plan(
        text.text, 0, patterns.size(),
        [&](size_t i, const std::string& plan) { return Searcher(patterns[i], {.kernel = plan}); });
    fmt::print("the sweep's best for {}, m = {}: {}\n", text.name, patterns.front().size(),
               fastest);
    Field field(text.text, patterns);
    field.add_ours(settings).add("sweep", {.kernel = fastest});
    // Each round times a new searcher, its construction included.
    for (const auto& [name, plan] :
         {std::pair<std::string, std::string>("new", ""), {"new sweep", fastest}}) {
      field.add_rival(name, [options = Options{.kernel = plan}](std::string_view pattern) {
        return [=](std::string_view whole) {
          return Tally{Searcher(pattern, options).count(whole, Overlap::yes)};
        };
      });
    }
    if (settings.second_profile) field.add("second", {.profile = settings.second_profile});
    return field.contest(9);
  };
  const auto sheet = grid_sheet("tuning", settings, prepare, planning_lengths);
  return [=, &settings] {
    settings.show("tuning: no profile, over the sweep's best",
                  sheet->matrix("text \\ m", ratio_of("leapfind", "sweep")));
    if (settings.profile)
      settings.show("tuning: tuned, over the sweep's best",
                    sheet->matrix("text \\ m", ratio_of("tuned", "sweep")));
    settings.show(
        "tuning: summary",
        sheet->summary({{"no profile, over the sweep's best", ratio_of("leapfind", "sweep")},
                        {"the same, with a new searcher each time", ratio_of("new", "new sweep")},
                        {"tuned, over the sweep's best", ratio_of("tuned", "sweep")},
                        {"the second profile over the first", ratio_of("second", "tuned")}}));
    if (settings.profile) show_loading(settings);
  };
}

}  // namespace leapfind::bench
