#include "dispatch/routes.hpp"

#include <bitset>

#include "core/words.hpp"

namespace leapfind::detail {

using autotune::Tier;

namespace {

// Typical of a text of two symbols, of a few, and of many.
constexpr std::array typical_alphabets = {2.0, 4.0, 16.0};

// A pattern this long says about as much of its text as a glance would, and `gram` passes
// megabytes in the time that a few glances take.
constexpr size_t telling_length = 256;

// A short pattern of few distinct bytes could come from DNA as well as from prose.
bool leaves_alphabet_open(const Pattern& pattern) {
  if (pattern.size < 6 || pattern.size >= 96) return false;
  std::bitset<256> seen;
  for (const Byte byte : std::span(pattern.bytes, pattern.size)) seen.set(byte);
  return static_cast<double>(seen.count()) < few_symbols;
}

}  // namespace

Routes::Routes(const Problem& problem, const std::optional<Plan>& forced,
               std::shared_ptr<const Tuning> tuning)
    : forced_(forced),
      tuning_(std::move(tuning)),
      length_(problem.pattern.size),
      knows_text_(problem.sampled || length_ >= telling_length) {
  std::optional<size_t> likeliest;
  if (tuning_ != nullptr && !tuning_->rules.empty()) {
    const bool by_pattern = knows_text_ && !problem.sampled;
    const Text pattern(problem.pattern.bytes, length_);
    autotune::TextStatistics expected =
        (by_pattern ? ByteModel::measure(pattern, ByteModel::glance) : problem.bytes).statistics();
    if (!knows_text_) expected.alphabet = problem.alphabet;
    likeliest = nearest_kind(*tuning_, expected, /*strict=*/knows_text_);
  }
  const auto tuned = [&](size_t kind, Tier tier) {
    const double alphabet =
        problem.sampled ? problem.alphabet : tuning_->kinds[kind].statistics.alphabet;
    return prepare(problem, alphabet, &nearest_rule(*tuning_, kind, length_, tier));
  };
  opening_ =
      likeliest ? tuned(*likeliest, Tier::core) : prepare(problem, problem.alphabet, nullptr);

  const bool open = !knows_text_ && !forced_ && leaves_alphabet_open(problem.pattern);
  // A glance costs as much as searching 50 KB. The right kernel for an alphabet may double the
  // speed, but the right parameters for a kind of text gain a tenth.
  worth_a_glance_ = open ? 128 * kib : mib;
  for (size_t i = 0; i < built_in_.size(); ++i) {
    const bool as_opening = !open && (knows_text_ || !likeliest);
    built_in_[i] = as_opening
                       ? opening_
                       : prepare(problem, open ? typical_alphabets[i] : problem.alphabet, nullptr);
  }
  in_memory_ = built_in_.back();
  if (!forced_ && !in_memory_.rule && prefers_probe_in_memory(length_, in_memory_.alphabet)) {
    in_memory_.route =
        route_for(choose_plan(problem, Plan{.kernel = &probe_kernel}, nullptr), problem);
  }
  for (size_t kind = 0; likeliest && kind < tuning_->kinds.size(); ++kind) {
    if (knows_text_ && kind != *likeliest) continue;
    by_kind_.push_back(
        {tuned(kind, Tier::core), tuned(kind, Tier::cache), tuned(kind, Tier::memory)});
  }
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

Routes::Choice Routes::choice_for(Text text, size_t size) const noexcept {
  if (!knows_text_ && size < worth_a_glance_) return opening_;
  const Tier tier = tier_of(size, tuning_ != nullptr ? tuning_->limits : autotune::Limits());
  const auto built_in = [&](size_t alphabet) {
    return tier == Tier::memory && (knows_text_ || alphabet + 1 == built_in_.size())
               ? in_memory_
               : built_in_[alphabet];
  };
  if (knows_text_)
    return by_kind_.empty() ? built_in(0) : by_kind_.front()[static_cast<size_t>(tier)];
  const autotune::TextStatistics seen = ByteModel::measure(text, ByteModel::glance).statistics();
  const auto kind = by_kind_.empty() ? std::nullopt : nearest_kind(*tuning_, seen, /*strict=*/true);
  return kind ? by_kind_[*kind][static_cast<size_t>(tier)]
              : built_in(alphabet_class(seen.alphabet));
}

Explanation Routes::explain(Text text) const {
  const auto [route, rule, alphabet] = text.size == 0 ? opening_ : choice_for(text, text.size);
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
