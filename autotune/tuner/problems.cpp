#include "tuner/problems.hpp"

#include <random>

#include "motif/motif_problem.hpp"
#include "numeric/problems.hpp"
#include "plan/built_in_costs.hpp"
#include "set/set_problem.hpp"

namespace leapfind::autotune {
namespace {

// Every fifth position allows a second symbol, and there is a mismatch for every sixteen.
std::shared_ptr<const detail::Engine> motif_from(std::string_view piece,
                                                 const OptionsFor& options_for) {
  detail::Positions positions;
  for (std::size_t i = 0; i < piece.size(); ++i)
    positions.push_back(
        detail::ByteSet::of(std::string{piece[i], i % 5 == 0 ? 'G' : piece[i]}).words);
  return detail::make_engine<detail::MotifProblem>(options_for, positions, piece.size() / 16);
}

// A pattern from each byte of the piece on, which goes round.
std::shared_ptr<const detail::Engine> set_from(std::string_view piece,
                                               const OptionsFor& options_for) {
  std::string bytes;
  std::vector<std::uint32_t> ends;
  for (std::size_t first = 0; first < piece.size(); ++first) {
    for (std::size_t i = 0; i < 8 + first * 7 % 21; ++i) bytes += piece[(first + i) % piece.size()];
    ends.push_back(static_cast<std::uint32_t>(bytes.size()));
  }
  return detail::make_engine<detail::SetProblem>(options_for, detail::PatternList{bytes, ends},
                                                 MatchKind::overlapping, false, detail::Text(),
                                                 detail::built_in_costs().limits);
}

Sample random_sample(const detail::ProblemKind& kind, std::string_view symbols,
                     std::mt19937_64& random) {
  std::string text(256 * detail::kib, '0');
  for (char& symbol : text) symbol = symbols[random() % symbols.size()];
  return {std::string(kind.name) + "s", std::move(text)};
}

}  // namespace

std::shared_ptr<const detail::Engine> engine_for(const detail::ProblemKind& kind,
                                                 std::string_view piece,
                                                 const OptionsFor& options_for) {
  if (&kind == &detail::exact_kind)
    return detail::make_engine<detail::OwningExactProblem>(options_for, piece, false);
  if (&kind == &detail::motif_kind) return motif_from(piece, options_for);
  if (&kind == &detail::set_kind) return set_from(piece, options_for);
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

std::vector<OtherKind> other_kinds() {
  std::mt19937_64 random(1);
  const auto with = [&](const detail::ProblemKind& kind, std::string_view symbols,
                        std::array<std::size_t, 2> sizes) {
    return OtherKind{&kind, random_sample(kind, symbols, random), sizes};
  };
  return {with(detail::comparison_kind, "0123456789", {4, 16}),
          with(detail::remainder_kind, "0123456789", {4, 16}),
          with(detail::motif_kind, "ACGT", {1, 20}),
          with(detail::set_kind, "     eeeetttaaoooiinnsshhrrdlcumwfgypb", {8, 200})};
}

}  // namespace leapfind::autotune
