#include "core/problem.hpp"

#include <stdexcept>

#include "core/word_rule.hpp"

namespace leapfind::detail {

void Problem::follow(const MatchRules& rules) {
  if (rules.words != nullptr && shape_.longest == 0)
    throw std::invalid_argument("the empty pattern is no whole word");
  rules_ = rules;
  if (rules.always_overlap) shape_.heeds_overlap = false;
  if (rules.words != nullptr) shape_.context = WordRule::reach;
  shape_.two_strands = rules.two_strands && shape_.heeds_overlap;
  prepare_for_rules();
}

}  // namespace leapfind::detail
