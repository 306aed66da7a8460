#include "files/records/sequence_search.hpp"

#include "compile/access.hpp"
#include "compile/rewrite.hpp"
#include "files/records/bases.hpp"

namespace leapfind::files {
namespace {

using detail::Byte;
using detail::ByteSet;
using detail::Outline;

bool is_one_kind_of_bases(const ByteSet& bytes) {
  return (bytes & ~ByteSet::of("ACGTacgt")).empty() || (bytes & ~ByteSet::of("ACGUacgu")).empty();
}

ByteSet folded(const ByteSet& bytes, LetterFolding folding) {
  ByteSet result;
  bytes.for_each([&](Byte byte) { result.add(folding(byte)); });
  return result;
}

// The codes that each ambiguity code allows in a text, in the code's own case.
std::array<ByteSet, 256> meanings_of_codes() {
  std::array<ByteSet, 256> meanings{};
  for (const char code : nucleotide_codes.substr(0, nucleotide_codes.find('-'))) {
    const ByteSet allowed{detail::Access::positions(Motif::iupac({&code, 1}))[0]};
    meanings[static_cast<Byte>(code)] =
        allowed & (code < 'a' ? ByteSet::range('A', 'Z') : ByteSet::range('a', 'z'));
  }
  return meanings;
}

}  // namespace

bool seeks_nucleotides(const detail::Problem& problem, const Outline& outline) {
  // Shorter runs of these letters are common in words and names.
  constexpr std::size_t fewest_bases = 4;
  if (problem.rules().two_strands || problem.rules().uses(Syntax::iupac)) return true;
  if (outline.form == Outline::Form::unicode ||
      !(outline.named_bytes & ~ByteSet::of("ACGTUacgtu")).empty())
    return false;
  if (outline.form == Outline::Form::numeric) return problem.shape().longest >= fewest_bases;
  const bool all_are_bases = is_one_kind_of_bases(outline.named_bytes);
  std::size_t sequences = 0;
  problem.each_pattern([&](std::size_t /*index*/, std::string_view pattern) {
    if (pattern.size() >= fewest_bases &&
        (all_are_bases || is_one_kind_of_bases(ByteSet::of(pattern))))
      ++sequences;
  });
  return sequences > 0 && sequences == outline.patterns;
}

LetterFolding folding_for(const Outline& outline, LetterFolding wanted) {
  if (outline.form == Outline::Form::literal || outline.may_match_unnamed_bytes()) return wanted;
  if (outline.form != Outline::Form::numeric) return {};
  const auto keeps_symbols_apart = [&](LetterFolding folding) {
    return folded(outline.symbols, folding).size() == outline.symbols.size();
  };
  wanted.to_capitals = wanted.to_capitals && keeps_symbols_apart({.to_capitals = true});
  wanted.u_to_t = wanted.u_to_t && keeps_symbols_apart(wanted);
  return wanted;
}

MatchSearch search_of_folded(const MatchSearch& search, LetterFolding folding,
                             std::optional<MatchKind> kind) {
  const detail::Problem& problem = detail::Access::engine(search).problem();
  // With classes, a letter stands for itself, which is the way to look for runs of N.
  const bool reads_codes = folding.u_to_t && !problem.rules().uses(Syntax::classes) &&
                           problem.outline().form != Outline::Form::numeric;
  const std::array<ByteSet, 256> meanings =
      reads_codes ? meanings_of_codes() : std::array<ByteSet, 256>();
  const auto position = [&](const ByteSet& set) {
    // A set of most bytes is defined by those that it leaves out.
    if (set.size() > 128) return ~folded(~set, folding);
    ByteSet allowed = set;
    set.for_each([&](Byte byte) { allowed |= meanings[byte]; });
    return folded(allowed, folding);
  };
  return detail::rewritten(
      search, {.kind = kind, .position = position, .in_text = folded(ByteSet::all(), folding)});
}

}  // namespace leapfind::files
