#include "tuner/tournament.hpp"

#include <deque>

#include "plan/plan_syntax.hpp"
#include "tuner/candidates.hpp"
#include "tuner/gain.hpp"

namespace leapfind::autotune {
namespace {

using detail::Kernel;
using detail::Plan;
using detail::Problem;
using std::size_t;

struct Entrant {
  // A longer record beats a lucky short one. Among many plans that are alike, some are sure to suit
  // the sample by chance, so each choice that a plan takes from its kernel has to earn its place.
  double score() const {
    const Plan& plan = candidate.plan;
    const auto choices =
        std::ranges::count_if(plan.values, [](auto value) { return value.has_value(); }) +
        (plan.target != nullptr ? 1 : 0);
    return gain.log_ratio() - 0.1 / static_cast<double>(gain.rounds()) -
           least_gain / 2 * static_cast<double>(choices);
  }

  Candidate candidate;
  Candidate complete{};                 // as the first search has it
  std::vector<Candidate> near{};        // until they are brought in
  std::vector<SharedEngine> engines{};  // by search, for as long as it runs
  Gain gain{};
  Gain gain_on_largest{};
};

// A search as it is before this tournament.
struct Pacer {
  SharedEngine engine;
  std::uint64_t digest = 0;
  // Has the patterns' own bytes, so that there is something to find.
  std::string check_text{};
  size_t check_count = 0;
};

class Rounds {
 public:
  Rounds(const Tournament& rules, std::set<std::string>& rejected)
      : rules_(rules),
        rejected_(rejected),
        candidates_(call_sizes(), rules.field, rules.costs.limits, !rules.is_for_a_rule) {}

  std::optional<Standings> run() {
    for (const MatchSearch& search : rules_.searches) pacers_.push_back(pacer_for(search));
    if (undecided_.empty()) return {};
    if (!waiting_.empty()) {
      warm_up();
      const double last_entry = rules_.with_sweeps ? 0.6 : 0.8;
      // Once nothing new comes in, so many rounds settle what can be settled.
      constexpr size_t final_rounds = 30;
      for (size_t calm = 0; calm < final_rounds && (tried_.empty() || !past(last_entry + 0.2));
           ++calm) {
        if (!waiting_.empty() && (entrants_.empty() || !past(last_entry))) calm = 0;
        if (calm == 0) admit_waiting(entrants_.empty() ? last_entry / 2 : last_entry);
        run_round(entrants_);
        drop_losers();
        if (calm == 1 && !past(last_entry)) bring_in_neighbours();
        rules_.between_rounds();
      }
    }
    return standings();
  }

 private:
  bool past(double share) const { return rules_.clock() - start_ >= share * rules_.seconds; }

  std::vector<size_t> call_sizes() const {
    std::vector<size_t> sizes(rules_.trials.size());
    std::ranges::transform(rules_.trials, sizes.begin(), &Trial::call_size);
    return sizes;
  }

  // A plan in a profile is completed before any text is seen.
  template <class Work>
  auto in_context(const Problem& problem, const Work& work) const {
    const detail::TextModel text = problem.expected_text();
    return work(detail::Context{problem, text, rules_.costs,
                                rules_.costs.tier_of(rules_.trials.back().call_size())});
  }

  Pacer pacer_for(const MatchSearch& search) {
    Pacer pacer;
    pacer.engine = rebuilt(
        search, rules_.costs, rules_.settled,
        [&](std::uint64_t digest, const Problem& problem, bool /*is_tuned*/) {
          // A mixed set only merges what its groups find.
          if (rules_.decided.contains(digest) ||
              problem.outline().form == detail::Outline::Form::mixed)
            return;
          pacer.digest = digest;
          if (!pacers_.empty()) return;
          undecided_.insert(digest);
          length_ = problem.shape().shortest;
          const auto first = in_context(
              problem, [&](const detail::Context& context) { return candidates_.first(context); });
          waiting_.assign(first.begin(), first.end());
        });
    const std::string_view own =
        pacer.engine->problem().typical_bytes().view().substr(0, 2 * detail::kib);
    pacer.check_text.append(own)
        .append(rules_.trials[0].text().substr(0, 2 * detail::kib))
        .append(own);
    pacer.check_count = count_in_check_text(*pacer.engine, pacer);
    return pacer;
  }

  static size_t count_in_check_text(const detail::Engine& engine, const Pacer& pacer) {
    const detail::Text text(pacer.check_text);
    detail::Cursor cursor;
    return engine.count(text, engine.starts(text), cursor);
  }

  void warm_up() {
    const double seconds = rules_.seconds / static_cast<double>(rules_.trials.size());
    for (Trial& trial : rules_.trials) {
      for (const Pacer& pacer : pacers_)
        trial.warm_up(*pacer.engine, seconds / 12 / static_cast<double>(pacers_.size()));
      // With thousands of short timings, an interruption spoils few enough for medians to ignore.
      trial.fit(*pacers_[0].engine, std::clamp(seconds / 3000, 8e-6, 3e-4));
    }
  }

  // Returns false if the plan does not suit some search, or adds nothing to an earlier one.
  bool build(Entrant& entrant) {
    for (const Pacer& pacer : pacers_) {
      const bool is_first = entrant.engines.empty();
      std::vector<detail::TunedSearch> searches = rules_.settled;
      searches.push_back(candidates_.as_tuned(entrant.candidate, pacer.digest));
      bool applies = false;
      entrant.engines.push_back(
          rebuilt(rules_.searches[entrant.engines.size()], rules_.costs, searches,
                  [&](std::uint64_t digest, const Problem& problem, bool is_tuned) {
                    if (digest != pacer.digest || !is_tuned) return;
                    applies = true;
                    if (!is_first) return;
                    in_context(problem, [&](const detail::Context& context) {
                      entrant.complete = {completed(entrant.candidate.plan, context),
                                          entrant.candidate.short_sizes};
                      entrant.near = candidates_.near(entrant.candidate, context);
                    });
                  }));
      if (!applies) return false;
      if (count_in_check_text(*entrant.engines.back(), pacer) == pacer.check_count) continue;
      rejected_.insert(to_string(entrant.complete.plan));
      return false;
    }
    return true;
  }

  void admit_waiting(double latest) {
    for (bool is_first = true; !waiting_.empty() && (is_first || !past(latest));
         waiting_.pop_front()) {
      if (std::ranges::count(tried_, waiting_.front()) > 0) continue;
      Entrant entrant{tried_.emplace_back(waiting_.front())};
      if (!build(entrant) ||
          std::ranges::count(entrants_, entrant.complete, &Entrant::complete) > 0)
        continue;
      // However short the budget, each kernel is timed once.
      is_first = is_first && leader_like(entrant) == nullptr;
      entrants_.push_back(std::move(entrant));
      run_round(std::span(entrants_).last(1));
      drop_losers();
      rules_.between_rounds();
    }
  }

  void run_round(std::span<Entrant> entrants) {
    std::vector<Entrant*> running;
    for (Entrant& entrant : entrants) {
      if (!entrant.engines.empty()) running.push_back(&entrant);
    }
    // Nobody should always follow the same neighbour, or be far from the pacer in time.
    std::ranges::shuffle(running, random_);
    constexpr size_t in_a_heat = 4;
    for (size_t first = 0; first < running.size(); first += in_a_heat)
      run_heat(std::span(running).subspan(first, std::min(in_a_heat, running.size() - first)));
  }

  // Newcomers all begin with the first search, and later rounds take the searches in turn.
  void run_heat(std::span<Entrant* const> heat) {
    const size_t search = heat[0]->gain.rounds() % pacers_.size();
    std::vector<double> sums(heat.size());
    std::vector<double> latest(heat.size());
    std::vector<bool> is_wrong(heat.size());
    for (Trial& trial : rules_.trials) {
      trial.begin_round();
      const Trial::Lap pace = trial.time(*pacers_[search].engine);
      for (size_t i = 0; i < heat.size(); ++i) {
        const Trial::Lap lap = trial.time(*heat[i]->engines[search]);
        sums[i] += latest[i] = std::log(pace.seconds_per_byte / lap.seconds_per_byte);
        is_wrong[i] = is_wrong[i] || (trial.shares_stretches() && lap.matches != pace.matches);
      }
    }
    for (size_t i = 0; i < heat.size(); ++i) {
      if (is_wrong[i]) {
        rejected_.insert(to_string(heat[i]->complete.plan));
        *heat[i] = {heat[i]->candidate, heat[i]->complete};
        continue;
      }
      heat[i]->gain.add(search, sums[i] / static_cast<double>(rules_.trials.size()));
      heat[i]->gain_on_largest.add(search, latest[i]);
    }
  }

  template <class Counts>
  Entrant* leader_among(const Counts& counts) {
    Entrant* best = nullptr;
    for (Entrant& entrant : entrants_) {
      if (entrant.gain.rounds() > 0 && counts(entrant) &&
          (best == nullptr || entrant.score() > best->score()))
        best = &entrant;
    }
    return best;
  }
  // A kernel's plans compete among themselves first. As a prefilter, it counts as another.
  Entrant* leader_like(const Entrant& entrant) {
    return leader_among([&](const Entrant& other) {
      return other.candidate.plan.kernel == entrant.candidate.plan.kernel &&
             candidates_.is_all_short(other.candidate) ==
                 candidates_.is_all_short(entrant.candidate);
    });
  }
  Entrant* leader() {
    return leader_among([](const Entrant& /*any*/) { return true; });
  }

  // A plan goes when it trails its own kernel's best by a margin that narrows with its record. A
  // kernel that cannot win runs just long enough to settle its parameters.
  void drop_losers() {
    constexpr size_t rounds_to_settle = 5;
    const Entrant* const best = leader();
    for (Entrant& entrant : entrants_) {
      if (entrant.engines.empty() || entrant.gain.rounds() == 0) continue;
      const Entrant& rival =
          entrant.gain.rounds() >= rounds_to_settle ? *best : *leader_like(entrant);
      const double margin = least_gain + 0.5 / static_cast<double>(entrant.gain.rounds());
      if (entrant.gain.log_ratio() < rival.gain.log_ratio() - margin) entrant.engines.clear();
    }
  }

  // Each kernel gets two such steps, and more for as long as it may win. The best go first.
  void bring_in_neighbours() {
    std::vector<Entrant*> leaders;
    for (Entrant& entrant : entrants_) {
      if (leader_like(entrant) == &entrant &&
          (steps_ < 2 || entrant.score() > leader()->score() - 0.2))
        leaders.push_back(&entrant);
    }
    ++steps_;
    std::ranges::sort(leaders, {}, &Entrant::score);
    for (Entrant* const entrant : leaders) {
      const std::vector<Candidate> near = std::exchange(entrant->near, {});
      waiting_.insert(waiting_.begin(), near.begin(), near.end());
    }
  }

  static Timing timing_of(const Entrant& entrant, const Plan& plan) {
    return {to_string(plan), entrant.gain_on_largest.ratio()};
  }

  std::vector<Timing> sweeps(std::span<const Plan> best_plans) {
    std::vector<Entrant> swept;
    for (const Plan& best : best_plans) {
      for (const Plan& plan :
           variations(best, &detail::Parameter::charted, length_, rules_.costs.limits)) {
        if (!build(swept.emplace_back(Entrant{{plan}}))) swept.pop_back();
      }
    }
    std::vector<Timing> timings(swept.size());
    for (size_t round = 0; round < pacers_.size() && (round == 0 || !past(1)); ++round)
      run_round(swept);
    std::ranges::transform(swept, timings.begin(), [](const Entrant& entrant) {
      return timing_of(entrant, entrant.complete.plan);
    });
    return timings;
  }

  Standings standings() {
    Standings result{pacers_[0].digest, undecided_.size() - 1};
    const auto may_win = [&](const Entrant& entrant) {
      return !rules_.is_for_a_rule || !entrant.candidate.plan.kernel->allocates;
    };
    const Entrant* best = leader_among(may_win);
    // Whoever names only such kernels asks for one of them.
    if (best == nullptr) best = leader();
    if (best != nullptr) {
      result.leader = candidates_.as_tuned(best->candidate, result.digest);
      result.log_gain = best->gain.log_ratio();
    }
    std::vector<Plan> best_plans;
    for (const Entrant& entrant : entrants_) {
      if (leader_like(entrant) != &entrant || candidates_.is_all_short(entrant.candidate)) continue;
      // A skip kernel chooses the same for any pattern, and its z is worth recording.
      const Plan& plan = entrant.candidate.plan.kernel->vectorised ? entrant.candidate.plan
                                                                   : entrant.complete.plan;
      result.kernels.push_back(timing_of(entrant, best_plans.emplace_back(plan)));
    }
    if (rules_.with_sweeps) result.sweeps = sweeps(best_plans);
    return result;
  }

  const Tournament& rules_;
  std::set<std::string>& rejected_;
  const double start_ = rules_.clock();
  const Candidates candidates_;
  std::vector<Pacer> pacers_;
  std::set<std::uint64_t> undecided_;
  size_t length_ = 0;  // of the problem's shortest match
  std::deque<Candidate> waiting_;
  std::vector<Candidate> tried_;
  std::vector<Entrant> entrants_;
  size_t steps_ = 0;
  std::mt19937_64 random_{1};
};

}  // namespace

std::optional<Standings> hold(const Tournament& rules, std::set<std::string>& rejected) {
  return Rounds(rules, rejected).run();
}

}  // namespace leapfind::autotune
