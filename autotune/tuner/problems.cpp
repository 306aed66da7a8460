#include "tuner/problems.hpp"

#include <random>

#include "numeric/problems.hpp"

namespace leapfind::autotune {

std::shared_ptr<const detail::Engine> engine_for(const detail::ProblemKind& kind,
                                                 std::string_view piece,
                                                 const OptionsFor& options_for) {
  if (&kind == &detail::exact_kind)
    return detail::make_engine<detail::OwningExactProblem>(options_for, piece, false);
  const Alphabet digits = Alphabet::digits();
  if (&kind == &detail::remainder_kind) {
    const auto divisor =
        static_cast<unsigned>(3 + 10 * digits.digit(piece.front()) + digits.digit(piece.back()));
    return detail::make_engine<detail::RemainderProblem>(
        options_for, detail::Division{digits, piece.size(), divisor, 0});
  }
  std::vector<detail::Bound> bounds = {{{}, /*less=*/true, false, false}};
  for (const char symbol : piece)
    bounds[0].digits.push_back(detail::biased(static_cast<std::size_t>(digits.digit(symbol))));
  return detail::make_engine<detail::ComparisonProblem>(options_for, digits, std::move(bounds));
}

std::vector<std::pair<const detail::ProblemKind*, Sample>> numeric_samples() {
  std::mt19937_64 random(1);
  std::vector<std::pair<const detail::ProblemKind*, Sample>> samples;
  for (const detail::ProblemKind* kind : {&detail::comparison_kind, &detail::remainder_kind}) {
    std::string text(256 * detail::kib, '0');
    for (char& digit : text) digit = static_cast<char>('0' + random() % 10);
    samples.push_back({kind, {std::string(kind->name) + "s", std::move(text)}});
  }
  return samples;
}

}  // namespace leapfind::autotune
