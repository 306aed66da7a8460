#include "unicode/unicode_problem.hpp"

#include <stdexcept>

namespace leapfind::detail {

UnicodeProblem::UnicodeProblem(Normalizer& normalizer, std::string_view utf8)
    : NormalForm(normalizer, utf8, normalizer.normal_form(utf8)),
      UnicodeMember(*this, utf8, codes()) {
  // The fallback then verifies every start.
  if (splits_marks() && codes().size() > 1024)
    throw std::invalid_argument(
        "a pattern with the Tibetan U+0F71 may have at most 1024 characters");
  const std::vector<const Character*> composed = spelling(true);
  const std::vector<const Character*> decomposed = spelling(false);
  layouts_.emplace_back(form(), composed, false);
  if (decomposed != composed) layouts_.emplace_back(form(), decomposed, false);
  if (layouts_.front().other_forms().empty()) return;
  if (Layout plain(form(), composed, true); plain.motif() != nullptr)
    layouts_.push_back(std::move(plain));
}

bool UnicodeProblem::splits_marks() const {
  return std::ranges::any_of(characters(), [](const Character& character) {
    return !character.combining && character.room[0].order != 0;
  });
}

}  // namespace leapfind::detail
