#include <leapfind/edit.hpp>

#include "compile/access.hpp"
#include "compile/edit_engine.hpp"

namespace leapfind {

EditSearcher::EditSearcher(std::span<const Motif> motifs, const EditOptions& options)
    : MatchSearch(detail::edit_engine(motifs, options, detail::edit_rules(motifs, options))) {}

Motif EditSearcher::literal(std::string_view pattern) {
  detail::check_edit_length(pattern.size());
  return Motif::literal(pattern);
}

std::size_t EditSearcher::edits(std::string_view text, const Match& match) const noexcept {
  return detail::edits_in(detail::Access::engine(*this), text, match);
}

std::string EditSearcher::cigar(std::string_view text, const Match& match) const {
  return detail::cigar_of(detail::Access::engine(*this), text, match, edits(text, match));
}

}  // namespace leapfind
