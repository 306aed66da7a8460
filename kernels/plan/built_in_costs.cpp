#include "plan/built_in_costs.hpp"

#include "platform/environment.hpp"

namespace leapfind::detail {
namespace {

// What the generated tables call. Only the calls after `table(this microarchitecture)` count.
class TableReader {
 public:
  LEAPFIND_NOINLINE void table(std::string_view design, std::string_view source) {
    applies_ = design == microarchitecture();
    if (applies_) costs_.source = source;
  }
  LEAPFIND_NOINLINE void cost(std::string_view name, double value) {
    if (applies_) costs_.set(name, value);
  }
  void limit(size_t autotune::Limits::*which, size_t value) {
    if (applies_) costs_.limits.*which = value;
  }

  LEAPFIND_COLD Costs read() {
    using autotune::Limits;
#include "cost_tables.inc"
    return costs_;
  }

 private:
  Costs costs_ = Costs::cautious();
  bool applies_ = false;
};

}  // namespace

const Costs& built_in_costs() noexcept {
  static const Costs costs =
      environment("LEAPFIND_COSTS") == "default" ? Costs::cautious() : TableReader().read();
  return costs;
}

}  // namespace leapfind::detail
