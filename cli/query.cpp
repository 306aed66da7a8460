#include "cli/query.hpp"

#include <fmt/format.h>

#include <leapfind/unicode.hpp>
#include <leapfind/utf8.hpp>

#include "cli/numbers.hpp"

namespace leapfind::cli {

using std::size_t;

namespace {

void check_edit_options(const PatternArguments& arguments, const SearchArguments& search) {
  const auto refuse_if = [](bool wrong, const char* why) {
    if (wrong) throw std::invalid_argument(why);
  };
  refuse_if(arguments.mismatches.has_value(),
            "--edits counts substitutions too, so it does not go with -k");
  refuse_if(arguments.unicode,
            "--edits counts bytes and not characters, so it does not go with -u");
  refuse_if(search.whole_words,
            "--edits places a match by its distance alone, so it does not go with -w");
  refuse_if(arguments.leftmost_first,
            "--edits searches each pattern on its own, so it does not go with --leftmost-first");
}

}  // namespace

Query::Query(const PatternArguments& arguments, const SearchArguments& search)
    : arguments_(arguments),
      search_(search),
      legend_{given_patterns(arguments, syntax_in(arguments, search))} {
  if (arguments.mismatches) mismatches_ = whole_number("-k", *arguments.mismatches, 0, npos);
  if (arguments.edits) {
    check_edit_options(arguments, search);
    edits_ = whole_number("--edits", *arguments.edits, 0, npos);
  }
  literals_.reserve(legend_.patterns.size());
  for (const GivenPattern& pattern : legend_.patterns) {
    try {
      read(pattern);
    } catch (const std::invalid_argument& error) {
      if (pattern.list != nullptr) {
        throw InputError(*pattern.list, fmt::format("line {}: {}", pattern.line, error.what()));
      }
      if (legend_.patterns.size() == 1) throw;
      throw std::invalid_argument("-e " + quote(pattern.text) + ": " + error.what());
    }
  }
  profile_ = profile_from(arguments.plan);
  legend_.several = !arguments.lists.empty() || arguments.expressions.size() > 1;
  legend_.strands = arguments.both_strands;
  legend_.lengths = legend_.several || legend_.strands || arguments.mismatches || arguments.iupac ||
                    arguments.classes || !is_literal();
  legend_.ignore_case = arguments.ignore_case;
  legend_.mismatches = arguments.mismatches.has_value();
  if (edits_) legend_.edits = edit_searcher("");
  for (size_t i = 0; i < motifs_.size() && mismatches_ > 0 && (search.show || search.json); ++i) {
    legend_.motifs.push_back(*motifs_[i].fixed());
    if (arguments.both_strands)
      legend_.motifs.push_back(legend_.motifs.back().reverse_complement());
  }
}

// Nothing for a literal.
std::optional<GappedMotif> Query::motif_in(const std::string& text) const {
  if (arguments_.iupac) return GappedMotif::iupac(text);
  if (arguments_.classes) return GappedMotif::classes(text);
  return arguments_.hex && !bytes_from_hex(text) ? std::optional(GappedMotif::hex(text))
                                                 : std::nullopt;
}

void Query::add_gapped(const GappedMotif& motif) {
  const auto refuse_if = [](bool wrong, const char* option) {
    if (wrong)
      throw std::invalid_argument(
          fmt::format("{} does not go with gaps, or with alternatives of several bytes", option));
  };
  refuse_if(mismatches_ > 0, "-k");
  refuse_if(edits_.has_value(), "--edits");
  refuse_if(search_.whole_words, "-w");
  if (motif.shortest() == 0)
    throw std::invalid_argument("the pattern can be empty; make at least one byte of it needed");
  add_motif(motif);
}

void Query::add_motif(const GappedMotif& motif) {
  if (literals_.size() * (arguments_.both_strands ? 2 : 1) >= max_set_motifs) {
    throw std::invalid_argument(fmt::format(
        "with wildcards or mismatches, there may be at most {} patterns, counting each strand",
        max_set_motifs));
  }
  while (motifs_.size() < literals_.size())
    motifs_.emplace_back(Motif::literal(literals_[motifs_.size()]));
  motifs_.push_back(motif);
}

void Query::read(const GivenPattern& pattern) {
  const std::optional<GappedMotif> gapped = motif_in(pattern.text);
  const std::optional<Motif> motif = gapped ? gapped->fixed() : std::nullopt;
  if (gapped && !motif) {
    add_gapped(*gapped);
    literals_.emplace_back();
    return;
  }
  std::optional<std::string> bytes = syntax_in(arguments_, search_) == PatternSyntax::sequence
                                         ? plain_sequence(pattern.text)
                                         : pattern.text;
  if (motif) bytes = motif->bytes();
  if (arguments_.hex && !motif) bytes = bytes_from_hex(pattern.text);
  if (bytes && bytes->empty())
    throw std::invalid_argument("the pattern is empty; give at least one byte");
  if (bytes && search_.ignore_space) {
    std::erase_if(*bytes,
                  [](char byte) { return std::string_view(" \t\n\v\f\r").find(byte) != npos; });
    if (bytes->empty())
      throw std::invalid_argument(
          "the pattern is all white space, which --ignore-space leaves out");
  }
  if (arguments_.both_strands && !motif && !arguments_.hex) Motif::iupac(*bytes);
  if (edits_ && bytes && bytes->size() > max_edit_pattern_length) EditSearcher{*bytes};
  if (!bytes || mismatches_ > 0 || edits_ || !motifs_.empty()) {
    const Motif fixed = bytes ? Motif::literal(*bytes) : *motif;
    if (edits_ >= fixed.size()) EditSearcher{fixed, {.edits = *edits_}};
    add_motif(fixed);
  }
  // A searcher of its own says what is wrong with the pattern, which can then be named.
  if (arguments_.unicode && (!is_utf8(*bytes) || bytes->size() > max_unicode_pattern_length))
    UnicodeSearcher{*bytes};
  literals_.push_back(bytes.value_or(""));
}

EditSearcher Query::edit_searcher(std::string_view sample) const {
  std::vector<Motif> fixed;
  for (const GappedMotif& motif : motifs_) fixed.push_back(*motif.fixed());
  return EditSearcher(fixed, {edits_.value_or(0), arguments_.ignore_case, search_.overlap,
                              arguments_.both_strands, sample, arguments_.plan.kernel, profile_});
}

MatchSearch Query::searcher(std::string_view sample) const {
  if (legend_.edits) return sample.empty() ? *legend_.edits : edit_searcher(sample);
  MatchKind kind =
      arguments_.leftmost_first ? MatchKind::leftmost_first : MatchKind::leftmost_longest;
  if (search_.overlap || search_.best) kind = MatchKind::overlapping;
  if (arguments_.unicode)
    return UnicodeSetSearcher(
        literals_, {kind, arguments_.ignore_case, /*canonical=*/true, search_.whole_words, sample,
                    arguments_.plan.kernel, profile_});
  const SetOptions options{kind,
                           arguments_.ignore_case,
                           mismatches_,
                           sample,
                           arguments_.plan.kernel,
                           profile_,
                           search_.whole_words,
                           arguments_.both_strands};
  return motifs_.empty() ? SetSearcher(literals_, options) : SetSearcher(motifs_, options);
}

}  // namespace leapfind::cli
