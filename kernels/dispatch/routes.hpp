// The plans that one searcher may need, and the choice among them.
//
// The best plan depends on the kind and size of the text, but a searcher meets its text only when
// it may no longer allocate. So it prepares each distinct plan beforehand: usually one or two.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "dispatch/planner.hpp"

namespace leapfind::detail {

class Routes {
 public:
  Routes(const Problem& problem, const std::optional<Plan>& forced,
         std::shared_ptr<const Tuning> tuning);

  size_t size() const { return routes_.size(); }
  // Route 0 serves until the text is known.
  const Matcher& matcher(size_t route) const { return *routes_[route].matcher; }

  // Whether a sample or a long pattern has shown the kind of text, so that only its size matters.
  bool knows_text() const { return knows_text_; }
  // Otherwise, the shortest text that is looked at.
  size_t worth_a_glance() const { return worth_a_glance_; }
  // The route for a text of `size` bytes that looks like `text`.
  size_t choose(Text text, size_t size) const noexcept { return choice_for(text, size).route; }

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

  Choice prepare(Problem problem, double alphabet, const TunedRule* rule);
  size_t route_for(const Plan& plan, const Problem& problem);
  Choice choice_for(Text text, size_t size) const noexcept;

  std::optional<Plan> forced_;
  std::shared_ptr<const Tuning> tuning_;
  size_t length_;
  bool knows_text_;
  size_t worth_a_glance_;
  std::vector<Route> routes_;
  Choice opening_;
  std::array<Choice, 3> built_in_;  // for texts of two symbols, of a few, and of many
  Choice in_memory_;  // in place of the last of those, for a text too large for the caches
  std::vector<std::array<Choice, tier_names.size()>> by_kind_;  // only one, if that is known
};

}  // namespace leapfind::detail
