#include <leapfind/motif.hpp>

#include "compile/motif_engine.hpp"
#include "motif/motif_problem.hpp"
#include "motif/syntax.hpp"

namespace leapfind {
namespace detail {
namespace {

Positions read_positions(ReadSyntax read, std::string_view text) {
  Positions positions;
  read(text, [&](const Token& token) -> std::optional<std::string> {
    if (!token.is_fixed())
      return "a Motif has one length; gaps and alternatives of several bytes need a GappedMotif";
    if (token.most > max_motif_length - positions.size())
      return "a motif may have at most " + std::to_string(max_motif_length) + " positions";
    positions.insert(positions.end(), token.most, token.set.words);
    return {};
  });
  return positions;
}

}  // namespace

}  // namespace detail

using detail::ByteSet;

Motif Motif::literal(std::string_view bytes) {
  if (bytes.size() > max_motif_length) {
    throw std::invalid_argument("a motif may have at most " + std::to_string(max_motif_length) +
                                " positions (got " + std::to_string(bytes.size()) + ")");
  }
  Positions positions;
  for (const char byte : bytes)
    positions.push_back(ByteSet::of(static_cast<detail::Byte>(byte)).words);
  return {std::move(positions), Syntax::literal};
}

Motif Motif::hex(std::string_view text) {
  return {detail::read_positions(detail::read_hex, text), Syntax::hex};
}
Motif Motif::classes(std::string_view text) {
  return {detail::read_positions(detail::read_classes, text), Syntax::classes};
}
Motif Motif::iupac(std::string_view codes) {
  return {detail::read_positions(detail::read_iupac, codes), Syntax::iupac};
}

Motif Motif::reverse_complement() const {
  // A set of most bytes is defined by those that it leaves out.
  const auto named_by = [](const ByteSet& set) { return set.size() > 128 ? ~set : set; };
  ByteSet named;
  for (const auto& words : positions_) named |= named_by({words}).with_both_cases();
  const bool rna = named.has('U') && !named.has('T');
  Motif other = *this;
  // With neither letter, nothing says whether the other strand is DNA or RNA.
  other.u_is_t_ = u_is_t_ || (!named.has('U') && !named.has('T'));
  std::ranges::transform(positions_, other.positions_.rbegin(), [&](const auto& words) {
    ByteSet complement;
    named_by({words}).for_each([&](detail::Byte code) {
      const detail::Byte partner = detail::complement_of(code);
      const bool is_t = (partner | detail::case_bit) == 't';
      if (is_t && (rna || other.u_is_t_))
        complement.add(static_cast<detail::Byte>(partner + ('U' - 'T')));
      if (!is_t || !rna) complement.add(partner);
    });
    return (ByteSet{words}.size() > 128 ? ~complement : complement).words;
  });
  return other;
}

std::optional<std::string> Motif::bytes() const { return detail::literal_of(positions_, false); }

std::vector<std::size_t> Motif::mismatches(std::string_view window, bool ignore_case) const {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < std::min(window.size(), size()); ++i) {
    const ByteSet allowed{positions_[i]};
    if (!(ignore_case ? allowed.with_both_cases() : allowed)
             .has(static_cast<detail::Byte>(window[i])))
      found.push_back(i);
  }
  return found;
}

std::optional<std::string> bytes_from_hex(std::string_view text) {
  using detail::hex_digit;
  std::optional<std::string> bytes(std::in_place);
  // Lists of hashes are long, and have nothing but digits.
  if (text.size() % 2 == 0 &&
      std::ranges::all_of(text, [](char letter) { return hex_digit(letter).has_value(); })) {
    for (std::size_t i = 0; i < text.size(); i += 2)
      *bytes += static_cast<char>(*hex_digit(text[i]) << 4 | *hex_digit(text[i + 1]));
    return bytes;
  }
  detail::read_hex(text, [&](const detail::Token& token) {
    if (!token.is_fixed() || (token.most > 0 && token.set.size() != 1)) bytes.reset();
    if (bytes && token.most > 0) *bytes += static_cast<char>(token.set.lowest());
    return std::optional<std::string>();
  });
  return bytes;
}

MotifSearcher::MotifSearcher(const Motif& motif, const MotifOptions& options)
    : PreparedSearch(detail::motif_engine(detail::positions_of(motif, options.ignore_case), options,
                                          detail::rules_of(options).with(motif.syntax()))),
      motif_(std::make_shared<const Motif>(
          detail::Access::motif(detail::positions_of(motif, options.ignore_case)))) {}

std::size_t MotifSearcher::mismatches(std::string_view text, std::size_t offset) const noexcept {
  if (offset > text.size() || motif_->size() > text.size() - offset) return npos;
  std::size_t count = 0;
  for (const auto& words : detail::Access::positions(*motif_))
    count += ByteSet{words}.has(static_cast<detail::Byte>(text[offset++])) ? 0U : 1U;
  return count;
}

}  // namespace leapfind
