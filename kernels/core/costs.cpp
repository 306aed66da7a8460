#include "core/costs.hpp"

#include <algorithm>
#include <cmath>

namespace leapfind::detail {
namespace {

template <class Record, class Value = double>
struct NamedCost {
  std::string_view name;
  Value Record::*member;
  double min = 0.001;
  double max = 10'000;
};

constexpr auto vector_fields = std::to_array<NamedCost<VectorCosts>>({
    {"load", &VectorCosts::load},
    {"split_load", &VectorCosts::split_load},
    {"operation", &VectorCosts::operation},
    {"shuffle", &VectorCosts::shuffle},
    {"mask", &VectorCosts::mask},
});
constexpr auto tier_fields = std::to_array<NamedCost<TierCosts>>({
    {"read", &TierCosts::read},
    {"streams", &TierCosts::streams, 1, max_streams},
    {"prefetch", &TierCosts::prefetch, 0, max_prefetch},
});
constexpr auto call_fields = std::to_array<NamedCost<CallSettings, size_t>>({
    {"fixed_size", &CallSettings::fixed_size, 0, 16 * kib},
    {"filter_bits", &CallSettings::filter_bits, 4, 32},
    {"plan_size", &CallSettings::plan_size, 16 * kib, 64 * mib},
    {"early_plan_size", &CallSettings::early_plan_size, 16 * kib, 64 * mib},
    {"prefetch", &CallSettings::prefetch, 0, max_prefetch},
});
constexpr auto scalar_fields = std::to_array<NamedCost<Costs>>({
    {"look_up", &Costs::look_up},
    {"step", &Costs::step},
    {"false_candidate", &Costs::false_candidate},
    {"second_look", &Costs::second_look},
});

template <class Record, class Fields>
void set_field(Record& record, const Fields& fields, std::string_view name, double value) {
  for (const auto& field : fields) {
    using Value = std::remove_reference_t<decltype(record.*field.member)>;
    if (field.name == name)
      record.*field.member = static_cast<Value>(std::clamp(value, field.min, field.max));
  }
}

template <class Record, class Field, size_t count>
auto named_fields(const Record& record, const std::array<Field, count>& fields) {
  std::array<std::pair<std::string_view, double>, count> named;
  for (size_t i = 0; i < count; ++i)
    named[i] = {fields[i].name, static_cast<double>(record.*fields[i].member)};
  return named;
}

}  // namespace

std::array<std::pair<std::string_view, double>, 5> named_costs(const VectorCosts& costs) {
  return named_fields(costs, vector_fields);
}

std::array<std::pair<std::string_view, double>, 5> named_costs(const CallSettings& settings) {
  return named_fields(settings, call_fields);
}

Costs Costs::cautious() {
  constexpr double cycle = 0.3;
  Costs costs{};
  for (size_t i = 0; i < target_count; ++i) {
    const size_t width = known_targets()[i].vector_bytes;
    // Two loads, three operations or one shuffle a cycle. Many cores run 64-byte vectors at no more
    // than one and a half times the speed of 32-byte ones.
    const double one_each = cycle * (width == 64 ? 1.4 : 64 / static_cast<double>(width));
    const double split_share = static_cast<double>(width) / cache_line;
    // A word takes several operations to compare what a vector does in one.
    const double emulated = width == sizeof(uint64_t) ? 1.5 : 1;
    costs.vectors[i] = {.load = emulated * one_each / 2,
                        .split_load = one_each * (1 + split_share / 2) / 2,
                        .operation = one_each / 3,
                        .shuffle = one_each,
                        .mask = emulated * one_each};
  }
  const auto prefetch = static_cast<double>(costs.limits.prefetch);
  costs.tiers = {{{1.5 * cycle, 1, prefetch}, {2 * cycle, 1, prefetch}, {8 * cycle, 1, prefetch}}};
  costs.look_up = 1.3 * cycle;
  costs.step = 11 * cycle;
  costs.false_candidate = 64 * cycle;
  // The short search is slower with narrow vectors, so a plan pays that much sooner.
  const size_t width = best_target().vector_bytes;
  const size_t slower = width < 16 ? 8 : (width < 32 ? 2 : 1);
  costs.calls.plan_size /= slower;
  costs.calls.early_plan_size /= slower;
  costs.source = "the default costs";
  return costs;
}

void Costs::set(std::string_view name, double value) noexcept {
  const size_t dot = name.find('.');
  if (dot == std::string_view::npos) return set_field(*this, scalar_fields, name, value);
  const std::string_view owner = name.substr(0, dot);
  const std::string_view field = name.substr(dot + 1);
  if (owner == "call") set_field(calls, call_fields, field, value);
  for (size_t i = 0; i < target_count; ++i) {
    if (known_targets()[i].name == owner) set_field(vectors[i], vector_fields, field, value);
  }
  for (size_t i = 0; i < tiers.size(); ++i) {
    if (tier_names[i] == owner) set_field(tiers[i], tier_fields, field, value);
  }
}

}  // namespace leapfind::detail
