#include "dispatch/routes.hpp"

#include "core/words.hpp"

namespace leapfind::detail {

using autotune::Tier;

Routes::Routes(const Problem& problem, const std::optional<Plan>& forced,
               std::shared_ptr<const Tuning> tuning)
    : forced_(forced),
      tuning_(std::move(tuning)),
      length_(problem.pattern.size),
      alphabet_(problem.alphabet),
      sampled_(problem.sampled) {
  std::optional<size_t> likeliest;
  if (tuning_ != nullptr && !tuning_->rules.empty()) {
    autotune::TextStatistics expected = problem.bytes.statistics();
    expected.alphabet = problem.alphabet;
    likeliest = nearest_kind(*tuning_, expected, /*strict=*/sampled_);
  }
  const auto rule = [&](size_t kind, Tier tier) {
    return &nearest_rule(*tuning_, kind, length_, tier);
  };
  opening_ = prepare(problem, likeliest ? rule(*likeliest, Tier::cache) : nullptr);
  if (!likeliest) return;

  if (!sampled_) unlike_any_kind_ = prepare(problem, nullptr);
  for (size_t kind = 0; kind < tuning_->kinds.size(); ++kind) {
    if (sampled_ && kind != *likeliest) continue;
    by_kind_.push_back({prepare(problem, rule(kind, Tier::core)),
                        prepare(problem, rule(kind, Tier::cache)),
                        prepare(problem, rule(kind, Tier::memory))});
  }
}

Routes::Choice Routes::prepare(const Problem& problem, const TunedRule* rule) {
  const Plan plan = choose_plan(problem, forced_, rule);
  const auto route =
      static_cast<size_t>(std::ranges::find(routes_, plan, &Route::plan) - routes_.begin());
  if (route == routes_.size()) routes_.push_back({plan, plan.kernel->prepare(plan, problem)});
  return {route, rule};
}

Routes::Choice Routes::choice_for(Text text, size_t size) const noexcept {
  if (by_kind_.empty() || text.size < ByteModel::glance) return opening_;
  const auto tier = static_cast<size_t>(tier_of(size, tuning_->limits));
  if (sampled_) return by_kind_.front()[tier];
  const autotune::TextStatistics seen = ByteModel::measure(text, ByteModel::glance).statistics();
  const std::optional<size_t> kind = nearest_kind(*tuning_, seen, /*strict=*/true);
  return kind ? by_kind_[*kind][tier] : unlike_any_kind_;
}

Explanation Routes::explain(Text text) const {
  const auto [route, rule] = choice_for(text, text.size);
  std::string reason = forced_ ? "forced; whatever it leaves out comes from " : "";
  if (rule != nullptr) {
    reason += "the rule for " + printable(tuning_->kinds[rule->kind].name) + " text, length " +
              std::to_string(rule->length) + ", tier " + std::string(to_string(rule->tier)) +
              ", in the profile " + tuning_->description;
  } else {
    reason += "the built-in plan for length " + std::to_string(length_) +
              " and an alphabet of about " + decimal(alphabet_, 0) + ", judged by the " +
              (sampled_ ? "sample" : "pattern");
    if (tuning_ != nullptr && !tuning_->rules.empty()) reason += "; the profile has no such text";
  }
  return {to_string(routes_[route].plan), reason, routes_[route].matcher->describe(text)};
}

}  // namespace leapfind::detail
