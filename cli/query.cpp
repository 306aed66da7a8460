#include "cli/query.hpp"

#include <fmt/format.h>

#include <leapfind/edit.hpp>
#include <leapfind/unicode.hpp>
#include <leapfind/utf8.hpp>

#include "cli/line_end_spellings.hpp"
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
    : arguments_(arguments), search_(search) {
  if (arguments.mismatches) mismatches_ = whole_number("-k", *arguments.mismatches, 0, npos);
  if (arguments.edits) {
    check_edit_options(arguments, search);
    edits_ = whole_number("--edits", *arguments.edits, 0, npos);
  }
  legend_.several = !arguments.lists.empty() || arguments.expressions.size() > 1;
  each_given_pattern(arguments, syntax_, std::bind_front(&Query::add, this));
  if (legend_.size() == 0) warnings_.emplace_back("the list has no pattern");
  if (has_line_end_) spell_line_ends();
  profile_ = profile_from(arguments.plan);
  legend_.strands = arguments.both_strands;
  legend_.lengths = legend_.several || arguments.mismatches || !has_one_length() || !is_literal();
  legend_.mismatches = arguments.mismatches.has_value();
  legend_.edits = edits_.has_value();
}

void Query::add(const ListedPattern& pattern, const std::string* list) {
  try {
    read(pattern.text);
  } catch (const std::invalid_argument& error) {
    if (list != nullptr)
      throw InputError(*list, fmt::format("line {}: {}", pattern.line, error.what()));
    if (!legend_.several) throw;
    throw std::invalid_argument("-e " + quote(pattern.text) + ": " + error.what());
  }
  legend_.add(pattern);
  // An editor does not show a blank at the end of a line, but it may be meant.
  if (list != nullptr && list != warned_list_ && syntax_ == PatternSyntax::text &&
      !search_.ignore_space && (pattern.text.ends_with(' ') || pattern.text.ends_with('\t'))) {
    warned_list_ = list;
    warnings_.push_back(
        fmt::format("{}: line {} ends in a space or tab, which is part of the pattern; delete it "
                    "if it is not meant",
                    printable(*list), pattern.line));
  }
}

bool Query::is_text() const { return syntax_ == PatternSyntax::text && !search_.is_raw(); }

void Query::note_text(std::string_view text) {
  const bool is_valid = is_utf8(text);
  // A pattern that is a whole file may well be a piece of a program.
  if (arguments_.pattern_file && (!is_valid || text.find('\0') != npos)) return;
  if (arguments_.ignore_case && has_case_beyond_ascii(text)) {
    if (arguments_.classes || !is_exact())
      throw std::invalid_argument(fmt::format(
          "{} bytes, and cannot fold letters beyond ASCII; give each case as a pattern, without -i",
          arguments_.classes ? "classes are" : "-k and --edits count"));
    has_other_case_ = true;
  }
  if (arguments_.classes || !is_exact()) return;
  malformed_ = malformed_ || !is_valid;
  if (malformed_ && has_other_case_)
    throw std::invalid_argument(
        "-i folds letters beyond ASCII only if all patterns are UTF-8; "
        "convert them, or add --raw to fold ASCII alone");
  has_other_form_ =
      has_other_form_ || (text.size() <= max_unicode_pattern_length && has_other_normal_form(text));
  has_line_end_ = has_line_end_ || text.find('\n', 1) != npos;
}

void Query::spell_line_ends() {
  StringList spellings;
  for (std::uint32_t index = 0; index < literals_.size(); ++index) {
    for (const std::string& spelling : line_end_spellings(literals_[index])) {
      spellings.add(spelling);
      legend_.spelt_patterns.push_back(index);
    }
  }
  literals_ = std::move(spellings);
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
  while (motifs_.size() < literals_.size())
    motifs_.emplace_back(Motif::literal(literals_[motifs_.size()]));
  motifs_.push_back(motif);
}

void Query::read(const std::string& text) {
  if (literals_.size() == max_set_patterns)
    throw std::invalid_argument(fmt::format("there may be at most {} patterns", max_set_patterns));
  const std::optional<GappedMotif> gapped = motif_in(text);
  const std::optional<Motif> motif = gapped ? gapped->fixed() : std::nullopt;
  std::optional<std::string> bytes =
      syntax_ == PatternSyntax::sequence ? plain_sequence(text) : text;
  if (gapped) bytes = motif ? motif->bytes() : std::nullopt;
  if (arguments_.hex && !gapped) bytes = bytes_from_hex(text);
  if (bytes && bytes->empty())
    throw std::invalid_argument("the pattern is empty; give at least one byte");
  if (bytes && search_.ignore_space) {
    std::erase_if(*bytes,
                  [](char byte) { return std::string_view(" \t\n\v\f\r").find(byte) != npos; });
    if (bytes->empty())
      throw std::invalid_argument(
          "the pattern is all white space, which --ignore-space leaves out");
  }
  if (is_text()) note_text(gapped ? text : *bytes);
  needs_motifs_ = needs_motifs_ || !bytes || !is_exact();
  if (needs_motifs_ && literals_.size() * (arguments_.both_strands ? 2 : 1) >= max_set_motifs) {
    throw std::invalid_argument(fmt::format(
        "with wildcards or mismatches, there may be at most {} patterns, counting each strand",
        max_set_motifs));
  }
  if (arguments_.both_strands && !gapped && !arguments_.hex) Motif::iupac(*bytes);
  // A searcher of its own says what is wrong with the pattern, which can then be named.
  if (edits_ && bytes && bytes->size() > max_edit_pattern_length) EditSearcher{*bytes};
  if (arguments_.unicode && (!is_utf8(*bytes) || bytes->size() > max_unicode_pattern_length))
    UnicodeSearcher{*bytes};
  if (gapped && !motif) {
    add_gapped(*gapped);
  } else if (needs_motifs_ || arguments_.classes) {
    // The library reads the letters of a motif by its syntax, so a literal keeps that where it can.
    const Motif fixed = motif && motif->bytes() == bytes ? *motif : Motif::literal(*bytes);
    if (edits_ >= fixed.size()) EditSearcher{fixed, {.edits = *edits_}};
    add_motif(fixed);
  }
  literals_.add(bytes.value_or(""));
}

bool Query::keeps_patterns_apart() const {
  return search_.count_each ||
         (syntax_ != PatternSyntax::text && !arguments_.leftmost_first && !search_.select);
}

MatchSearch Query::searcher(std::string_view sample) const {
  if (edits_) {
    std::vector<Motif> fixed;
    for (const GappedMotif& motif : motifs_) fixed.push_back(*motif.fixed());
    return EditSearcher(fixed, {*edits_, arguments_.ignore_case, search_.overlap,
                                arguments_.both_strands, sample, arguments_.plan.kernel, profile_});
  }
  std::optional<MatchKind> kind;
  if (arguments_.leftmost_first) kind = MatchKind::leftmost_first;
  // The file search would otherwise have to prepare the set again.
  if (search_.overlap || (literals_.size() > 1 && (search_.best || keeps_patterns_apart())))
    kind = MatchKind::overlapping;
  if (is_unicode())
    return UnicodeSetSearcher(
        literals_, {kind.value_or(MatchKind::leftmost_longest), arguments_.ignore_case,
                    is_canonical(), search_.whole_words, sample, arguments_.plan.kernel, profile_});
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
