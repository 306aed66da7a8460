#include <leapfind/gapped.hpp>

#include "compile/access.hpp"
#include "gapped/tokens.hpp"

namespace leapfind {
namespace detail {
namespace {

Tokens read_tokens(ReadSyntax read, std::string_view text) {
  Tokens tokens;
  LengthCounter lengths;
  size_t positions = 0;
  read(text, [&](const Token& token) -> std::optional<std::string> {
    if (token.kind == Token::Kind::positions && token.most == 0) return {};
    lengths.add(token);
    if (lengths.so_far().most > max_motif_length)
      return "a motif may have at most " + std::to_string(max_motif_length) +
             " positions in its longest form";
    if ((positions += std::max<size_t>(token.most, 1)) > max_gapped_positions)
      return "a motif may have at most " + std::to_string(max_gapped_positions) +
             " positions in all its alternatives";
    tokens.push_back(token);
    return {};
  });
  return tokens;
}

Tokens tokens_in(const Motif& motif) {
  Tokens tokens;
  for (const ByteSet::Words& words : Access::positions(motif))
    tokens.push_back({Token::Kind::positions, {words}, 1, 1});
  return tokens;
}

}  // namespace
}  // namespace detail

GappedMotif::GappedMotif(detail::Tokens tokens, Syntax syntax, bool u_is_t)
    : tokens_(std::make_shared<const detail::Tokens>(std::move(tokens))),
      syntax_(syntax),
      u_is_t_(u_is_t) {}
GappedMotif::GappedMotif(const Motif& motif)
    : GappedMotif(detail::tokens_in(motif), motif.syntax(), detail::Access::u_is_t(motif)) {}

GappedMotif GappedMotif::hex(std::string_view text) {
  return {detail::read_tokens(detail::read_hex, text), Syntax::hex, false};
}
GappedMotif GappedMotif::iupac(std::string_view codes) {
  return {detail::read_tokens(detail::read_iupac, codes), Syntax::iupac, true};
}
GappedMotif GappedMotif::classes(std::string_view text) {
  return {detail::read_tokens(detail::read_classes, text), Syntax::classes, false};
}

// Whether A pairs with T or with U depends on all the sets, so they are complemented as one motif.
GappedMotif GappedMotif::reverse_complement() const {
  detail::Positions sets;
  for (const detail::Token& token : *tokens_) sets.push_back(token.set.words);
  const Motif other = detail::Access::motif(std::move(sets), syntax_, u_is_t_).reverse_complement();
  detail::Tokens tokens = detail::reversed(*tokens_);
  for (std::size_t i = 0; i < tokens.size(); ++i)
    tokens[i].set = {detail::Access::positions(other)[i]};
  return {std::move(tokens), syntax_, detail::Access::u_is_t(other)};
}

std::size_t GappedMotif::shortest() const { return detail::lengths_of(*tokens_).least; }
std::size_t GappedMotif::longest() const { return detail::lengths_of(*tokens_).most; }

std::optional<Motif> GappedMotif::fixed() const {
  if (!std::ranges::all_of(*tokens_, &detail::Token::is_fixed)) return {};
  detail::Positions positions;
  for (const detail::Token& token : *tokens_)
    positions.insert(positions.end(), token.most, token.set.words);
  return detail::Access::motif(std::move(positions), syntax_, u_is_t_);
}

}  // namespace leapfind
