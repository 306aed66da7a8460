// The automatic plan, with and without a profile, against a sweep of every plan that can be forced.

#include <fmt/format.h>

#include "exact/exact_problem.hpp"
#include "field.hpp"
#include "hardware/clock.hpp"
#include "plan/plan_syntax.hpp"
#include "plan/planner.hpp"

namespace leapfind::bench {
namespace {

constexpr std::array<size_t, 10> planning_lengths = {2, 3, 4, 6, 8, 12, 16, 32, 64, 100};

// Each kernel's defaults and candidates, with each value of its other parameters and on each
// target.
std::vector<std::string> every_plan(const std::string& pattern) {
  const detail::OwningExactProblem problem(pattern, false);
  const size_t m = pattern.size();
  std::vector<std::string> plans;
  for (const detail::Kernel* kernel : detail::kernels()) {
    // One that may decline a pattern cannot be forced on a whole cell.
    if (!kernel->takes(problem) || kernel->declines != nullptr) continue;
    std::vector<detail::Plan> candidates = candidate_plans(*kernel, m, {});
    candidates.push_back({.kernel = kernel});
    for (const detail::Plan& plan : candidates) {
      plans.push_back(to_string(plan));
      for (const detail::Plan& varied : variations(plan, &detail::Parameter::independent, m, {}))
        plans.push_back(to_string(varied));
      for (const detail::Target* target : detail::usable_targets()) {
        if (kernel->vectorised && target != &detail::best_target())
          plans.push_back(to_string(detail::Plan{kernel, plan.values, target}));
      }
    }
  }
  return plans;
}

// A knock-out: a quarter of the plans go on from each round, to four times as much text.
std::string fastest_plan(std::string_view text, const std::vector<std::string>& patterns) {
  std::vector<std::pair<double, std::string>> field;
  for (const std::string& plan : every_plan(patterns.front())) field.emplace_back(0, plan);
  for (size_t size = text.size() / 64; field.size() > 1; size = std::min(4 * size, text.size())) {
    std::vector<std::vector<double>> times(field.size(), std::vector<double>(3));
    for (size_t turn = 0; turn < 3 * patterns.size() * field.size(); ++turn) {
      const size_t round = turn / field.size();
      const Searcher searcher(patterns[round / 3], {.kernel = field[turn % field.size()].second});
      const std::string_view part = text.substr(turn * size % (text.size() - size + 1), size);
      times[turn % field.size()][round % 3] +=
          autotune::time_of(autotune::steady_seconds, [&] { searcher.count(part, Overlap::yes); });
    }
    for (size_t i = 0; i < field.size(); ++i) field[i].first = autotune::median(times[i]);
    std::ranges::sort(field);
    field.resize(std::max<size_t>(1, field.size() / 4));
  }
  return field.front().second;
}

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
    const std::string fastest = fastest_plan(text.text, patterns);
    fmt::print("the sweep's best for {}, m = {}: {}\n", text.name, patterns.front().size(),
               fastest);
    Field field(text.text, patterns);
    field.add_ours(settings).add("sweep", {.kernel = fastest});
    // These pay for their construction, and learn nothing from earlier rounds.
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
