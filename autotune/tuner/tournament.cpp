#include "tuner/tournament.hpp"

#include <deque>

#include "plan/plan_syntax.hpp"
#include "plan/planner.hpp"
#include "tuner/gain.hpp"

namespace leapfind::autotune {
namespace {

using detail::Kernel;
using detail::Plan;
using std::size_t;

class Rounds {
 public:
  Rounds(Tier tier, Course& course, const Tournament& rules, std::set<std::string>& rejected)
      : course_(course),
        rules_(rules),
        rejected_(rejected),
        start_(rules.clock()),
        // Thousands of short timings: an interruption then spoils few enough for medians to ignore.
        trials_(course, rules.costs, rules.clock, std::clamp(rules.seconds / 3000, 4e-6, 4e-4)),
        patterns_per_round_(rules.seconds < 0.05 ? 1 : 3),
        typical_(trials_.typical(tier)),
        pacer_{lowest_estimate()} {}

  std::optional<RaceResult> run(const Workload& workload) {
    if (!trials_.is_correct(pacer_.plan) || !trials_.agrees_on_more_text(pacer_.plan)) {
      rejected_.insert(text_of(pacer_.plan));
      return {};
    }
    qualify();
    for (size_t round = 1; !past(0.62) && count_running() > 1; ++round) {
      if (round == 3) add_refinements();
      run_round(0.68);
      drop_losers();
    }
    Measurement measurement;
    measurement.workload = workload;
    const Plan winner = confirm(measurement, workload.tier == Tier::cache);
    measurement.plan = text_of(pacer_.plan);
    measurement.speed = measurement.built_in;
    return RaceResult{measurement,
                      winner != pacer_.plan ? std::optional(text_of(winner)) : std::nullopt};
  }

 private:
  bool past(double share) const { return rules_.clock() - start_ >= share * rules_.seconds; }
  size_t count_running() const {
    return static_cast<size_t>(std::ranges::count(entrants_, true, &Entrant::running));
  }

  static std::string text_of(Plan plan) {
    if (plan.target == nullptr && plan.kernel->vectorised) plan.target = &detail::best_target();
    return to_string(plan);
  }

  // What the kernel does by itself: plans that leave each pattern its own parameters.
  std::vector<Plan> offers_of(const Kernel& kernel) const {
    std::vector<Plan> plans = {{.kernel = &kernel}};
    if (kernel.offer == nullptr) return plans;
    detail::PlanList offers;
    kernel.offer({.kernel = &kernel, .target = &detail::best_target()}, typical_, offers);
    for (const Plan& offer : offers) plans.push_back({&kernel, offer.values});
    return plans;
  }

  Plan lowest_estimate() const {
    const detail::Estimates estimates(detail::kernels(), typical_);
    const Kernel& kernel = *estimates.cheapest().kernel;
    return std::ranges::min(offers_of(kernel), {}, [&](const Plan& offer) {
      return kernel.estimate(completed(offer, typical_), typical_);
    });
  }

  bool passes_check(const Plan& plan) {
    if (!trials_.suits(plan)) return false;
    if (trials_.is_correct(plan)) return true;
    rejected_.insert(text_of(plan));
    return false;
  }

  void enter(const Plan& plan) {
    if (std::ranges::count(entrants_, plan, &Entrant::plan) == 0 && passes_check(plan))
      entrants_.push_back({plan});
  }

  // Each kernel's candidates, the one nearest its defaults first.
  std::vector<Plan> candidates_of(const Kernel& kernel) const {
    std::vector<Plan> plans = candidate_plans(kernel, course_.length(), rules_.costs.limits);
    const Plan defaults = completed({.kernel = &kernel}, typical_);
    std::ranges::stable_sort(plans, {}, [&](const Plan& plan) {
      double distance = 0;
      for (size_t i = 0; i < kernel.parameters.size(); ++i) {
        if (plan.values[i])
          distance += std::abs(std::log((static_cast<double>(plan[i]) + 1) /
                                        (static_cast<double>(defaults[i]) + 1)));
      }
      return distance;
    });
    if (kernel.vectorised) {
      const std::vector<Plan> offers = offers_of(kernel);
      plans.insert(plans.begin(), offers.begin(), offers.end());
    }
    return plans;
  }

  // Times everyone once, kernels taking turns, so that a short budget still covers each of them.
  void qualify() {
    std::vector<std::vector<Plan>> lists;
    size_t longest = 0;
    for (const Kernel* kernel : rules_.field) {
      if (!trials_.suits({.kernel = kernel})) continue;
      longest = std::max(longest, lists.emplace_back(candidates_of(*kernel)).size());
    }
    trials_.begin_round(1);
    trials_.time(pacer_);
    const double pace = trials_.time(pacer_);
    for (size_t turn = 0; turn < longest && (turn == 0 || !past(0.3)); ++turn) {
      for (const std::vector<Plan>& list : lists) {
        if (turn < list.size()) enter(list[turn]);
        if (entrants_.empty() || !entrants_.back().lags.empty()) continue;
        entrants_.back().lags.push_back(std::log(trials_.time(entrants_.back()) / pace));
      }
    }
    drop_losers();
  }

  // The best plan of a kernel or, given none, of all. A longer record beats a lucky short one.
  Entrant* leader(const Kernel* kernel = nullptr) {
    Entrant* best = nullptr;
    double lowest = HUGE_VAL;
    for (Entrant& entrant : entrants_) {
      if (entrant.lags.empty() || (kernel != nullptr && entrant.plan.kernel != kernel)) continue;
      const double bound = entrant.lag() + 0.1 / static_cast<double>(entrant.lags.size());
      if (bound >= lowest) continue;
      best = &entrant;
      lowest = bound;
    }
    return best;
  }

  // The other targets and independent parameters, on each kernel's best plan so far.
  void add_refinements() {
    for (const Kernel* kernel : rules_.field) {
      const Entrant* best = leader(kernel);
      if (best == nullptr || !best->running) continue;
      for (const Plan& plan : variations(best->plan, &detail::Parameter::independent,
                                         course_.length(), rules_.costs.limits)) {
        enter(plan);
      }
      for (const detail::Target* target : detail::usable_targets()) {
        if (kernel->vectorised && target != &detail::best_target())
          enter({kernel, best->plan.values, target});
      }
    }
  }

  void run_round(double latest) {
    trials_.begin_round(patterns_per_round_);
    const double pace = trials_.time(pacer_);
    // The order turns, so that nobody always follows the same neighbour.
    first_ += 7;
    for (size_t i = 0; i < entrants_.size() && !past(latest); ++i) {
      Entrant& entrant = entrants_[(first_ + i) % entrants_.size()];
      if (entrant.running) entrant.lags.push_back(std::log(trials_.time(entrant) / pace));
    }
  }

  // A plan goes when it trails its own kernel's best by a margin that narrows with its record. A
  // kernel that cannot win runs just long enough to settle its parameters.
  void drop_losers() {
    constexpr size_t rounds_to_settle = 5;
    if (leader() == nullptr) return;
    const double best = leader()->lag();
    for (const Kernel* kernel : rules_.field) {
      if (leader(kernel) == nullptr) continue;
      const double kernel_best = leader(kernel)->lag();
      for (Entrant& entrant : entrants_) {
        if (entrant.plan.kernel != kernel || entrant.lags.empty()) continue;
        const double margin = least_gain + 0.5 / static_cast<double>(entrant.lags.size());
        const double rival = entrant.lags.size() >= rounds_to_settle ? best : kernel_best;
        if (entrant.lag() > rival + margin) entrant.running = false;
      }
    }
  }

  // Times the charted parameters' values side by side. Returns their lags.
  std::vector<Entrant> sweep() {
    std::vector<Entrant> swept;
    for (const Kernel* kernel : rules_.field) {
      if (leader(kernel) == nullptr) continue;
      for (const Plan& plan : variations(leader(kernel)->plan, &detail::Parameter::charted,
                                         course_.length(), rules_.costs.limits)) {
        if (passes_check(plan)) swept.push_back({plan, leader(kernel)->cost});
      }
    }
    for (int round = 0; round < 5 && !swept.empty() && !past(0.76); ++round) {
      trials_.begin_round(patterns_per_round_);
      const double pace = trials_.time(pacer_);
      for (Entrant& entrant : swept) entrant.lags.push_back(std::log(trials_.time(entrant) / pace));
    }
    std::erase_if(swept, [](const Entrant& entrant) { return entrant.lags.empty(); });
    return swept;
  }

  Plan confirm(Measurement& measurement, bool with_sweeps) {
    while (leader() != nullptr && !trials_.agrees_on_more_text(leader()->plan)) {
      rejected_.insert(text_of(leader()->plan));
      leader()->lags.clear();
    }
    const std::vector<Entrant> swept = with_sweeps ? sweep() : std::vector<Entrant>();
    Entrant challenger = leader() != nullptr ? *leader() : pacer_;
    challenger.lags.clear();

    std::vector<double> paces;
    std::vector<double> memmems;
    std::vector<double> reads;
    for (size_t round = 0; round < 3 || !past(0.98); ++round) {
      trials_.begin_round(patterns_per_round_);
      if (round % 2 == 0) trials_.time(challenger);
      paces.push_back(trials_.time(pacer_));
      if (round % 2 != 0) trials_.time(challenger);
      challenger.lags.push_back(std::log(challenger.cost / pacer_.cost));
      if (round % 3 != 0) continue;
      memmems.push_back(trials_.time_memmem());
      reads.push_back(trials_.time_read());
    }

    const auto speed = [pace = median(paces)](double lag) { return 1e-9 / pace / std::exp(lag); };
    measurement.built_in = speed(0);
    measurement.memmem = median(memmems) > 0 ? 1e-9 / median(memmems) : 0;
    measurement.read = 1e-9 / median(reads);
    const double error = median_error(challenger.lags);
    measurement.noise = std::hypot(error, median_error(paces) / median(paces));

    const bool must_yield = std::ranges::count(rules_.field, pacer_.plan.kernel) == 0;
    const bool wins = must_yield || Gain{-challenger.lag(), error}.is_clear();
    const Plan winner = wins ? challenger.plan : pacer_.plan;
    for (const Kernel* kernel : rules_.field) {
      if (kernel == winner.kernel) {
        measurement.kernels.push_back({text_of(winner), speed(wins ? challenger.lag() : 0)});
      } else if (const Entrant* best = leader(kernel)) {
        const double lag = best->plan == challenger.plan ? challenger.lag() : best->lag();
        measurement.kernels.push_back({text_of(best->plan), speed(lag)});
      }
    }
    for (const Entrant& entrant : swept) {
      measurement.sweeps.push_back({text_of(entrant.plan), speed(entrant.lag())});
    }
    return winner;
  }

  Course& course_;
  const Tournament& rules_;
  std::set<std::string>& rejected_;
  double start_;
  Trials trials_;
  size_t patterns_per_round_;
  detail::Context typical_;
  Entrant pacer_;
  std::deque<Entrant> entrants_;  // a deque, so that entering a plan moves no other
  size_t first_ = 0;
};

}  // namespace

std::optional<RaceResult> race(const Workload& workload, Course& course, const Tournament& rules,
                               std::set<std::string>& rejected) {
  return Rounds(workload.tier, course, rules, rejected).run(workload);
}

}  // namespace leapfind::autotune
