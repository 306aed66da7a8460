#include "plan/routes.hpp"

#include "core/messages.hpp"

namespace leapfind::detail {

using autotune::Tier;

namespace {

// Typical of a text of two symbols, of a few, and of many.
constexpr std::array typical_alphabets = {2.0, 4.0, 16.0};

// A pattern this long says about as much of its text as a glance would, and `gram` passes
// megabytes in the time that a few glances take.
constexpr size_t long_pattern = 256;

// The shortest text that repays a glance, which costs as much as searching 3000 vectors.
size_t shortest_to_glance_at(const Problem& problem, bool open) {
  if (problem.sampled || problem.pattern.size >= long_pattern) return npos;
  // The right kernel for an alphabet may triple the speed, but the right parameters for a kind of
  // text gain a twentieth.
  return open ? 256 * kib : 128 * kib * best_target().vector_bytes;
}

// A short pattern of few distinct bytes could come from DNA as well as from prose.
bool leaves_alphabet_open(const Pattern& pattern) {
  return pattern.size >= 6 && pattern.size < 144 &&
         static_cast<double>(distinct_bytes(pattern)) < few_symbols;
}

// With no sample, the pattern stands for the text.
std::optional<size_t> likeliest_kind(const Tuning& tuning, const Problem& problem) {
  if (problem.sampled)
    return nearest_kind(tuning, problem.bytes.statistics(), ByteModel::small_sample);
  const Text pattern(problem.pattern.bytes, problem.pattern.size);
  autotune::TextStatistics expected =
      ByteModel::measure(pattern, ByteModel::small_sample).statistics();
  if (pattern.size < long_pattern) expected.alphabet = problem.alphabet;
  return nearest_kind(tuning, expected, std::min(pattern.size, ByteModel::small_sample));
}

}  // namespace

Routes::Routes(const Problem& problem, const std::optional<Plan>& forced,
               std::shared_ptr<const Tuning> tuning)
    : forced_(forced), tuning_(std::move(tuning)), length_(problem.pattern.size) {
  if (tuning_ != nullptr) limits_ = tuning_->limits;
  const size_t kinds = tuning_ != nullptr ? tuning_->kinds.size() : 0;
  const auto likeliest = kinds > 0 ? likeliest_kind(*tuning_, problem) : std::nullopt;
  expected_ = likeliest ? tuned(problem, *likeliest) : built_in(problem, problem.alphabet);

  const bool open = !forced_ && leaves_alphabet_open(problem.pattern);
  worth_a_glance_ = open || kinds > 0 ? shortest_to_glance_at(problem, open) : npos;
  if (worth_a_glance_ == npos) return;
  if (open) {
    for (size_t i = 0; i < by_alphabet_.size(); ++i)
      by_alphabet_[i] = built_in(problem, typical_alphabets[i]);
  } else {
    by_alphabet_.fill(likeliest ? built_in(problem, problem.alphabet) : expected_);
  }
  for (size_t kind = 0; kind < kinds; ++kind) by_kind_.push_back(tuned(problem, kind));
}

Routes::ByTier Routes::tuned(const Problem& problem, size_t kind) {
  const double alphabet =
      problem.sampled ? problem.alphabet : tuning_->kinds[kind].statistics.alphabet;
  const auto in = [&](Tier tier) {
    return prepare(problem, alphabet, &nearest_rule(*tuning_, kind, length_, tier));
  };
  return {in(Tier::core), in(Tier::cache), in(Tier::memory)};
}

Routes::ByTier Routes::built_in(const Problem& problem, double alphabet) {
  const Choice cached = prepare(problem, alphabet, nullptr);
  Choice in_memory = cached;
  if (!forced_ && prefers_probe_in_memory(length_, alphabet)) {
    in_memory.route =
        route_for(choose_plan(problem, Plan{.kernel = &probe_kernel}, nullptr), problem);
  }
  return {cached, cached, in_memory};
}

Routes::Choice Routes::prepare(Problem problem, double alphabet, const TunedRule* rule) {
  problem.alphabet = alphabet;
  return {route_for(choose_plan(problem, forced_, rule), problem), rule, alphabet};
}

size_t Routes::route_for(const Plan& plan, const Problem& problem) {
  const auto route =
      static_cast<size_t>(std::ranges::find(routes_, plan, &Route::plan) - routes_.begin());
  if (route == routes_.size()) routes_.push_back({plan, plan.kernel->prepare(plan, problem)});
  return route;
}

const Routes::Choice& Routes::in_tier(const ByTier& choices, size_t size) const noexcept {
  return choices[static_cast<size_t>(tier_of(size, limits_))];
}

const Routes::ByTier& Routes::glance_at(Text text) const noexcept {
  const autotune::TextStatistics seen =
      ByteModel::measure(text, ByteModel::small_sample).statistics();
  const auto kind =
      by_kind_.empty() ? std::nullopt : nearest_kind(*tuning_, seen, ByteModel::small_sample);
  return kind ? by_kind_[*kind] : by_alphabet_[alphabet_class(seen.alphabet)];
}

Explanation Routes::explain(Text text) const {
  const auto [route, rule, alphabet] =
      in_tier(text.size < worth_a_glance_ ? expected_ : glance_at(text), text.size);
  std::string reason = forced_ ? "forced; whatever it leaves out comes from " : "";
  if (rule != nullptr) {
    reason += "the rule for " + printable(tuning_->kinds[rule->kind].name) + " text, length " +
              std::to_string(rule->length) + ", tier " + std::string(to_string(rule->tier)) +
              ", in the profile " + tuning_->description;
  } else {
    reason += "the built-in plan for length " + std::to_string(length_) +
              " and an alphabet of about " + decimal(alphabet, 0);
    if (tuning_ != nullptr && !tuning_->rules.empty()) reason += "; the profile has no such text";
  }
  return {to_string(routes_[route].plan), reason, routes_[route].matcher->describe(text)};
}

}  // namespace leapfind::detail
