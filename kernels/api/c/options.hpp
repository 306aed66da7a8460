// Turns the C interface's options and lists of patterns into those of C++.
#pragma once

#include "api/c/handles.hpp"
#include "compile/set_engine.hpp"

namespace leapfind::c_interface {

inline leapfind_options checked_options(const leapfind_options* given_options, unsigned own_flags) {
  const leapfind_options options = given_options != nullptr ? *given_options : leapfind_options{};
  check_flags(options.flags, LEAPFIND_IGNORE_CASE | LEAPFIND_WHOLE_WORDS | own_flags);
  return options;
}

template <class PublicOptions>
PublicOptions converted(const leapfind_options& from) {
  PublicOptions options;
  options.ignore_case = (from.flags & LEAPFIND_IGNORE_CASE) != 0;
  if constexpr (requires { options.both_strands; })
    options.both_strands = (from.flags & LEAPFIND_BOTH_STRANDS) != 0;
  if constexpr (requires { options.whole_words; })
    options.whole_words = (from.flags & LEAPFIND_WHOLE_WORDS) != 0;
  if constexpr (requires { options.mismatches; }) options.mismatches = from.mismatches;
  options.sample = checked_view(from.sample, from.sample_size);
  if (from.plan != nullptr) options.kernel = from.plan;
  if (from.profile != nullptr) options.profile = from.profile->profile;
  return options;
}

inline bool on_other_strand(const leapfind_options& options) {
  return (options.flags & LEAPFIND_REVERSE_COMPLEMENT) != 0;
}

inline MatchKind checked_kind(leapfind_match_kind kind) {
  if (static_cast<size_t>(kind) > LEAPFIND_OVERLAPPING)
    throw std::invalid_argument("unknown kind of match");
  return static_cast<MatchKind>(kind);
}

inline std::vector<std::string_view> checked_patterns(const char* const* patterns,
                                                      const size_t* sizes, size_t count) {
  detail::check_set_limit(count, max_set_patterns, "patterns");
  std::vector<std::string_view> texts(count);
  for (size_t i = 0; i < count; ++i) texts[i] = checked_view(given(patterns)[i], given(sizes)[i]);
  return texts;
}

// `AnyMotif` is `Motif` or `GappedMotif`.
template <class AnyMotif = Motif>
AnyMotif motif_from(std::string_view text, const leapfind_options& options) {
  constexpr std::array readers = {AnyMotif::hex, AnyMotif::iupac, AnyMotif::classes};
  const auto syntax = static_cast<size_t>(options.syntax);
  if (syntax > readers.size()) throw std::invalid_argument("unknown syntax");
  const AnyMotif motif =
      syntax == LEAPFIND_LITERAL ? AnyMotif(Motif::literal(text)) : readers[syntax - 1](text);
  return on_other_strand(options) ? motif.reverse_complement() : motif;
}

template <class AnyMotif = Motif>
std::vector<AnyMotif> motifs_from(std::span<const std::string_view> texts,
                                  const leapfind_options& options) {
  std::vector<AnyMotif> motifs;
  motifs.reserve(texts.size());
  for (const std::string_view text : texts) motifs.push_back(motif_from<AnyMotif>(text, options));
  return motifs;
}

}  // namespace leapfind::c_interface
