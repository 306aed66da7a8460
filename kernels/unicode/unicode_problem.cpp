#include "unicode/unicode_problem.hpp"

#include <map>
#include <set>
#include <stdexcept>

namespace leapfind::detail {
namespace {

MatchShape shape_of_spellings(const NormalForm& form, bool canonical) {
  // By symbol: its least share of a character's bytes, in twelfths, and the most that start with
  // it.
  std::map<uint32_t, size_t> least;
  std::map<uint32_t, size_t> most;
  for (const Character& character : form.characters()) {
    for (const Symbol symbol : character.symbols()) {
      size_t& share = least.emplace(uint32_t{symbol.code}, npos).first->second;
      share = std::min<size_t>(share, 12U * character.size / character.count);
    }
    size_t& size = most[character.room[0].code];
    size = std::max<size_t>(size, character.size);
  }
  MatchShape shape{0, canonical ? 4U : 0U, /*uniform=*/false, /*heeds_overlap=*/true, canonical};
  for (const char32_t code : form.codes()) {
    shape.shortest += least[code];
    shape.longest += most[code];
  }
  shape.shortest = (shape.shortest + 11) / 12;
  return shape;
}

}  // namespace

UnicodeProblem::UnicodeProblem(const UnicodeData& data, std::string_view utf8,
                               const UnicodeOptions& options)
    : NormalForm(data, utf8, options),
      Member(unicode_kind, shape_of_spellings(*this, options.canonical)),
      pattern_(utf8) {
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

// The first bytes of every spelling.
std::vector<Seed> UnicodeProblem::seeds(SeedShape shape) const {
  constexpr size_t most = 64;
  struct Prefix {
    size_t symbols;
    size_t size;
    uint64_t bytes;
    auto operator<=>(const Prefix&) const = default;
  };
  const uint64_t mask = in_every_byte(shape.mask) & low_bits(8 * shape.length);
  std::set<Prefix> pending = {{}};
  std::set<Seed> whole;
  while (const auto node = pending.extract(pending.empty() ? Prefix() : *pending.begin())) {
    const Prefix& prefix = node.value();
    if (prefix.symbols == codes().size() || whole.size() + pending.size() > most) return {};
    for (const Character* next : continuations(prefix.symbols)) {
      const uint64_t bytes = (prefix.bytes | uint64_t{next->utf8} << 8 * prefix.size) & mask;
      if (prefix.size + next->size >= shape.length) {
        whole.insert({bytes, 0});
      } else {
        pending.insert({prefix.symbols + next->count, prefix.size + next->size, bytes});
      }
    }
  }
  return {whole.begin(), whole.end()};
}

}  // namespace leapfind::detail
