#include "cli/query.hpp"

#include <fmt/format.h>

#include <leapfind/unicode.hpp>
#include <leapfind/utf8.hpp>

#include "cli/line_end_spellings.hpp"
#include "cli/numbers.hpp"
#include "cli/span.hpp"

namespace leapfind::cli {

using std::size_t;

namespace {

// The library's words for an option that does not combine with another, in the command's.
std::string_view flag_for_field(std::string_view field) {
  constexpr auto flags = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"mismatches", "-k"},
       {"edits", "--edits"},
       {"whole_words", "-w"},
       {"canonical", "-u"},
       {"ignore_accents", "--ignore-accents"},
       {"kind", "--leftmost-first"},
       {"gaps", "gaps, or with alternatives of several bytes"}});
  const auto found = std::ranges::find(flags, field, [](const auto& flag) { return flag.first; });
  return found != flags.end() ? found->second : field;
}

std::string reason_for(const PatternError& error) {
  const auto [one, other] = error.conflict();
  const std::string_view reason = error.reason();
  if (one.empty()) return std::string(reason);
  return fmt::format("{} does not go with {}{}", flag_for_field(one), flag_for_field(other),
                     reason.substr(reason.find(':')));
}

}  // namespace

Query::Query(const PatternArguments& arguments, const SearchArguments& search)
    : arguments_(arguments), search_(search) {
  if (arguments.mismatches) mismatches_ = whole_number("-k", *arguments.mismatches, 0, npos);
  if (arguments.edits) edits_ = whole_number("--edits", *arguments.edits, 0, npos);
  legend_.several = !arguments.lists.empty() || arguments.expressions.size() > 1;
  each_given_pattern(arguments, syntax_, std::bind_front(&Query::add, this));
  if (legend_.size() == 0) warnings_.emplace_back("the list has no pattern");
  if (has_line_end_) spell_line_ends();
  profile_ = profile_from(arguments.plan);
  legend_.strands = arguments.both_strands;
  legend_.lengths = legend_.several || arguments.mismatches || !has_one_length() || !is_literal();
  legend_.mismatches = arguments.mismatches.has_value();
  legend_.edits = edits_.has_value();
  legend_.characters = common_options().characters;
}

void Query::refuse(size_t place, std::string_view reason) const {
  const auto later =
      std::ranges::upper_bound(lists_, place, {}, [](const auto& list) { return list.first; });
  if (later != lists_.begin())
    throw InputError(*std::prev(later)->second,
                     fmt::format("line {}: {}", forms_[place].line, reason));
  throw std::invalid_argument(legend_.several
                                  ? fmt::format("-e {}: {}", quote(legend_.label_of(place)), reason)
                                  : std::string(reason));
}

void Query::add(const ListedPattern& pattern, const std::string* list) {
  const size_t place = forms_.size();
  if (list != nullptr && (lists_.empty() || lists_.back().second != list))
    lists_.emplace_back(place, list);
  legend_.add(pattern);
  try {
    read(pattern.text,
         forms_.emplace_back(Form{static_cast<std::uint32_t>(pattern.line), false, false, false}));
  } catch (const std::invalid_argument& error) {
    refuse(place, error.what());
  }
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

void Query::read(std::string text, Form& form) {
  if (texts_.size() == max_set_patterns)
    throw std::invalid_argument(fmt::format("there may be at most {} patterns", max_set_patterns));
  if (syntax_ == PatternSyntax::sequence) {
    form.at_start = text.starts_with('^');
    form.at_end = text.ends_with('$');
    text = text.substr(0, text.size() - (form.at_end ? 1 : 0)).substr(form.at_start ? 1 : 0);
    if (!arguments_.iupac) text = plain_sequence(text);
  }
  std::optional<std::string> bytes = arguments_.hex ? bytes_from_hex(text) : std::nullopt;
  if (arguments_.classes && search_.ignore_space) {
    const std::optional<Motif> fixed = GappedMotif::classes(text).fixed();
    if (fixed) bytes = fixed->bytes();
  }
  form.is_motif = !bytes && (arguments_.hex || arguments_.iupac || arguments_.classes);
  has_motif_ = has_motif_ || form.is_motif || arguments_.classes;
  if (bytes) text = std::move(*bytes);
  if (!form.is_motif && search_.ignore_space && std::erase_if(text, is_white) > 0 && text.empty())
    throw std::invalid_argument("the pattern is all white space, which --ignore-space leaves out");
  // This names the first letter that has no complement.
  if (arguments_.both_strands && !arguments_.hex && !form.is_motif && !text.empty())
    Motif::iupac(text);
  if (is_text()) note_text(text);
  texts_.add(text);
}

void Query::note_text(std::string_view text) {
  const bool is_valid = is_utf8(text);
  // A pattern that is a whole file may well be a piece of a program.
  is_binary_ = arguments_.pattern_file && (!is_valid || text.find('\0') != npos);
  if (is_binary_) return;
  has_other_case_ = has_other_case_ || (arguments_.ignore_case && has_case_beyond_ascii(text));
  if (arguments_.classes && has_other_case_)
    throw std::invalid_argument(
        "classes are bytes, and cannot fold letters beyond ASCII; give each case as a pattern, "
        "without -i");
  malformed_ = malformed_ || !is_valid;
  if (malformed_ && has_other_case_)
    throw std::invalid_argument(
        "-i folds letters beyond ASCII only if all patterns are UTF-8; "
        "convert them, or add --raw to fold ASCII alone");
  if (arguments_.classes || !is_exact()) return;
  has_other_form_ =
      has_other_form_ || (text.size() <= max_unicode_pattern_length && has_other_normal_form(text));
  has_line_end_ = has_line_end_ || text.find('\n', 1) != npos;
}

void Query::spell_line_ends() {
  StringList spellings;
  for (std::uint32_t index = 0; index < texts_.size(); ++index) {
    for (const std::string& spelling : line_end_spellings(texts_[index])) {
      spellings.add(spelling);
      legend_.spelt_patterns.push_back(index);
    }
  }
  texts_ = std::move(spellings);
}

bool Query::keeps_patterns_apart() const {
  return !edits_ &&
         (search_.count_each || (syntax_ != PatternSyntax::text && !arguments_.leftmost_first &&
                                 !search_.select && !search_.replace));
}

// The syntax is that of those patterns that are motifs.
Pattern Query::common_options() const {
  const Span window = span_from("--within", arguments_.within.value_or(":"));
  Pattern common{.text = {},
                 .syntax = arguments_.hex ? Syntax::hex : Syntax::classes,
                 .canonical = is_canonical(),
                 .ignore_accents = arguments_.ignore_accents,
                 .whole_words = search_.whole_words,
                 .mismatches = mismatches_,
                 .edits = edits_.value_or(0),
                 .characters = is_text() && !arguments_.classes,
                 .min_start = window.begin,
                 .max_end = window.end};
  if (arguments_.iupac) common.syntax = Syntax::iupac;
  if (arguments_.ignore_case) common.ignore_case = is_unicode() ? Folding::full : Folding::ascii;
  return common;
}

MatchSearch Query::searcher(std::string_view sample) const {
  std::optional<MatchKind> kind;
  // The file search would otherwise have to prepare the set again.
  if (edits_ || search_.overlap ||
      (texts_.size() > 1 && (search_.best || search_.which || keeps_patterns_apart())))
    kind = MatchKind::overlapping;
  if (arguments_.leftmost_first && (edits_ || !kind)) kind = MatchKind::leftmost_first;

  const Pattern common = common_options();
  const auto place_of = [&](size_t index) {
    return legend_.pattern_at(index * (legend_.strands ? 2 : 1));
  };
  try {
    const auto pattern_at = [&](size_t index) {
      constexpr std::array anchors = {Anchor::none, Anchor::start, Anchor::end, Anchor::both};
      const Form& form = forms_[place_of(index)];
      Pattern pattern = common;
      pattern.text = texts_[index];
      if (!form.is_motif) pattern.syntax = Syntax::literal;
      pattern.anchor = arguments_.whole_line
                           ? Anchor::both
                           : anchors[(form.at_start ? 1U : 0U) + (form.at_end ? 2U : 0U)];
      return pattern;
    };
    return compile(
        texts_.size(), pattern_at,
        {kind, arguments_.both_strands, sample, arguments_.plan.kernel, profile_, search_.overlap});
  } catch (const PatternError& error) {
    refuse(place_of(error.index()), reason_for(error));
  }
}

}  // namespace leapfind::cli
