#include "tuner/problems.hpp"

#include <random>

#include "plan/built_in_costs.hpp"

namespace leapfind::autotune {
namespace {

Sample random_sample(const detail::ProblemKind& kind, std::mt19937_64& random) {
  const std::string_view symbols = kind.workload.symbols;
  std::string text(256 * detail::kib, '0');
  for (char& symbol : text) symbol = symbols[random() % symbols.size()];
  return {std::string(kind.name) + "s", std::move(text)};
}

}  // namespace

std::shared_ptr<const detail::Engine> engine_for(const detail::ProblemKind& kind,
                                                 std::string_view piece,
                                                 const OptionsFor& options_for) {
  struct Whole {
    Whole(std::shared_ptr<const detail::Problem> made, const OptionsFor& options)
        : problem(std::move(made)), engine(*problem, options(*problem)) {}

    std::shared_ptr<const detail::Problem> problem;
    detail::Engine engine;
  };
  const auto whole = std::make_shared<const Whole>(
      &kind == &detail::exact_kind
          ? std::make_shared<const detail::OwningExactProblem>(piece, false)
          : kind.workload.problem_from(piece, detail::built_in_costs().limits),
      options_for);
  return {whole, &whole->engine};
}

std::vector<OtherKind> other_kinds() {
  std::mt19937_64 random(1);
  std::vector<OtherKind> others;
  for (const detail::ProblemKind* kind : detail::kinds()) {
    if (!kind->workload.symbols.empty())
      others.push_back({kind, random_sample(*kind, random), kind->workload.sizes});
  }
  return others;
}

}  // namespace leapfind::autotune
