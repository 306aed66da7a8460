// `Engine::explain`. It plans afresh, so that it neither depends on nor disturbs what searches have
// learnt.

#include <thread>

#include "core/messages.hpp"
#include "engine/engine.hpp"
#include "plan/plan_syntax.hpp"

namespace leapfind::detail {
namespace {

std::string reason_for(const TunedRule* rule, const PlanSource& source, const Context& context) {
  const Tuning* const tuning = source.tuning();
  if (const TunedSearch* const tuned = source.options().tuned) {
    return "tuned for this very search, in the profile " + tuning->description +
           (source.options().forced
                ? ""
                : "; its tables and its short search are those of " + to_string(tuned->plan));
  }
  std::string reason = source.options().forced ? "forced; whatever it leaves out comes from " : "";
  if (rule != nullptr) {
    return reason + "the rule for " + printable(tuning->texts[rule->text].name) + " text, length " +
           std::to_string(rule->length) + ", tier " + std::string(to_string(rule->tier)) +
           ", in the profile " + tuning->description;
  }
  reason += "the built-in plan for length " + std::to_string(context.problem.pattern_length()) +
            " and an alphabet of about " + decimal(context.text.alphabet, 0);
  if (tuning == nullptr || tuning->rules.empty()) return reason;
  const TunedRule* const nearest = nearest_rule(*tuning, context);
  if (nearest == nullptr) return reason + "; the profile has no such text";
  return reason + "; tuning on " + printable(tuning->texts[nearest->text].name) +
         " text found nothing faster for it, in the profile " + tuning->description;
}

void add_estimates(const PlanSource& source, const Context& context,
                   std::vector<std::string>& lines) {
  lines.push_back("estimates, from " + std::string(source.costs().source) + ":");
  const Estimates estimates(source.options().field, context);
  for (const auto& [plan, cost] : estimates.rows())
    lines.push_back("  " + decimal(1 / cost, cost > 1 ? 2 : 1) + " GB/s  " + to_string(plan));
}

}  // namespace

std::string Engine::plan_in_use(size_t size) const {
  if (const Engine* const sole = problem_.sole_engine()) return sole->plan_in_use(size);
  Planning* const ready = planning();
  if (ready == nullptr || is_unraced(size) ||
      size <= (prefilter_ != nullptr ? short_starts() : delay.always_short()))
    return "short search";
  return to_string(ready->race.leader(costs_.tier_of(size)).plan);
}

Explanation Engine::explain(Text text) const {
  const Planning* ready = planning();
  for (; ready == nullptr; ready = planning()) std::this_thread::yield();
  const PlanSource& source = ready->source;
  if (shape_.longest == 0)
    return {to_string(source.fallback().plan), "the empty pattern matches at every offset", {}};
  const PlanningOptions& options = source.options();
  const Tier tier = source.costs().tier_of(text.size);
  // As in a search, a short text does not repay sampling, and a forced plan is made beforehand.
  const Text seen = text.size >= 128 * kib && !options.forced ? text : Text();
  const TextModel model =
      seen.size > 0 ? TextModel::measure(seen, ByteModel::small_sample) : source.expected_text();
  const Context context{problem_, model, source.costs(), tier};

  PlanningOptions afresh = options;
  afresh.model = source.sample();
  std::vector<std::string> duels;
  const std::function on_duel = [&](const PreparedPlan& challenger, double ratio, bool won) {
    // A long text holds several rounds, and only a plan's latest duel is shown.
    const std::string plan = to_string(challenger.plan).insert(0, 1, ' ');
    std::erase_if(duels, [&](const std::string& line) { return line.ends_with(plan); });
    duels.push_back("  " + decimal(1 / ratio, 2) + " times the leader, " +
                    (won ? "won: " : "lost:") + plan);
  };
  const RaceRules eager{.overhead_divisor = 1, .on_duel = &on_duel};
  const Engine trial(problem_, afresh, &eager);
  Planning& tried = *trial.planning();

  const PlanSource::Choice choice = tried.source.choose(tier, seen);
  Explanation explanation{to_string(choice.plan->plan), reason_for(choice.rule, source, context),
                          choice.plan->matcher->describe(text)};
  if (options.forced) return explanation;
  std::vector<std::string>& lines = explanation.details;
  if (short_scan != nullptr && text.size > 0 && text.size <= delay.always_short())
    lines.emplace_back("on so short a text, a new searcher does without a plan");
  add_estimates(source, context, lines);
  for (int pass = 0; pass < 64 && seen.size > 0 && !tried.race.finished_a_round(tier); ++pass) {
    Cursor cursor;
    trial.count(text, starts(text), cursor);
  }
  if (duels.empty() && !tried.race.finished_a_round(tier)) return explanation;
  constexpr size_t most_shown = 12;
  lines.emplace_back(duels.empty() ? "no other plan is close enough to race"
                                   : "a race on this text:");
  lines.insert(lines.end(), duels.begin(),
               duels.begin() + std::min<std::ptrdiff_t>(std::ssize(duels), most_shown));
  lines.push_back("winner: " + to_string(tried.race.leader(tier).plan));
  return explanation;
}

}  // namespace leapfind::detail
