// The plans that one searcher may need, and the choice among them.
//
// The best plan depends on the kind and size of the text, but a searcher meets its text only when
// it may no longer allocate. So it prepares each distinct plan beforehand: usually one or two.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "plan/planner.hpp"

namespace leapfind::detail {

class Routes {
 public:
  Routes(const Problem& problem, const std::optional<Plan>& forced,
         std::shared_ptr<const Tuning> tuning);

  size_t size() const { return routes_.size(); }
  const Matcher& matcher(size_t route) const { return *routes_[route].matcher; }

  // The route for a text of `size` bytes, by the sample or else by the pattern.
  size_t guess(size_t size) const noexcept { return in_tier(expected_, size).route; }
  // The route for one that looks like `text`, which is worth knowing from `worth_a_glance` bytes
  // on.
  size_t choose(Text text, size_t size) const noexcept {
    return in_tier(glance_at(text), size).route;
  }
  size_t worth_a_glance() const { return worth_a_glance_; }

  Explanation explain(Text text) const;

 private:
  struct Route {
    Plan plan;
    std::unique_ptr<Matcher> matcher;
  };
  struct Choice {
    size_t route = 0;
    const TunedRule* rule = nullptr;
    double alphabet = 0;
  };

  using ByTier = std::array<Choice, tier_names.size()>;

  ByTier tuned(const Problem& problem, size_t kind);
  ByTier built_in(const Problem& problem, double alphabet);
  Choice prepare(Problem problem, double alphabet, const TunedRule* rule);
  size_t route_for(const Plan& plan, const Problem& problem);
  const ByTier& glance_at(Text text) const noexcept;
  const Choice& in_tier(const ByTier& choices, size_t size) const noexcept;

  std::optional<Plan> forced_;
  std::shared_ptr<const Tuning> tuning_;
  autotune::Limits limits_;
  size_t length_;
  size_t worth_a_glance_;
  std::vector<Route> routes_;
  ByTier expected_;
  std::array<ByTier, 3> by_alphabet_;  // built-in, by `alphabet_class`
  std::vector<ByTier> by_kind_;
};

}  // namespace leapfind::detail
