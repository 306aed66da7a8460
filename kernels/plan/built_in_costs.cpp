#include "plan/built_in_costs.hpp"

#include "platform/environment.hpp"

namespace leapfind::detail {
namespace {

using autotune::Limits;

// A generated table is a list of calls to this class. The compiler makes the calls and keeps only
// their values, with each name once, because as code a table would add 1.5 KB to every program.
template <size_t max_tables, size_t max_names>
class CostTables {
 public:
  constexpr CostTables() {
#include "cost_tables.inc"
  }

  constexpr size_t table_count() const { return table_count_; }
  constexpr size_t name_count() const { return name_count_; }

  Costs costs_of(std::string_view design) const {
    Costs costs = Costs::cautious();
    for (const Table& table : tables_) {
      if (table.design != design) continue;
      costs.source = table.source;
      costs.is_measured = true;
      costs.limits = table.limits;
      for (size_t i = 0; i < name_count_; ++i) {
        if (table.values[i] != absent) costs.set(names_[i], table.values[i]);
      }
    }
    return costs;
  }

 private:
  // A table has no costs for the targets that its CPU lacks.
  static constexpr double absent = -1;

  struct Table {
    std::string_view design;
    std::string_view source;
    Limits limits;
    std::array<double, max_names> values{};  // in the order of `names_`
  };

  constexpr void table(std::string_view design, std::string_view source) {
    Table& added = tables_.at(table_count_++);
    added.design = design;
    added.source = source;
    added.values.fill(absent);
  }
  constexpr void cost(std::string_view name, double value) {
    size_t i = 0;
    while (i < name_count_ && names_[i] != name) ++i;
    if (i == name_count_) names_.at(name_count_++) = name;
    tables_[table_count_ - 1].values[i] = value;
  }
  constexpr void limit(size_t Limits::*which, size_t value) {
    tables_[table_count_ - 1].limits.*which = value;
  }

  std::array<Table, max_tables> tables_{};
  std::array<std::string_view, max_names> names_{};
  size_t table_count_ = 0;
  size_t name_count_ = 0;
};

// The first reading has room to spare, and only finds the sizes for the one that is kept.
using RoomyTables = CostTables<64, 128>;
constexpr CostTables<RoomyTables().table_count(), RoomyTables().name_count()> cost_tables;

}  // namespace

LEAPFIND_COLD Costs built_in_costs_of(std::string_view design) noexcept {
  return cost_tables.costs_of(design);
}

const Costs& built_in_costs() noexcept {
  static const Costs costs = environment("LEAPFIND_COSTS") == "default"
                                 ? Costs::cautious()
                                 : built_in_costs_of(microarchitecture());
  return costs;
}

}  // namespace leapfind::detail
