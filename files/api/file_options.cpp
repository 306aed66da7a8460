#include "files/api/file_options.hpp"

#include "engine/replacing.hpp"
#include "engine/work_queue.hpp"
#include "files/search/file_search.hpp"

namespace leapfind::files {
namespace {

using detail::Outline;

std::string plain_option_name(std::string_view option, std::string_view value) {
  return std::string(option).append(value.empty() ? "" : "=").append(value);
}

void check_selection(const FileOptions& options, const Outline& outline) {
  const auto refuse = [&](const std::string& why) {
    throw std::invalid_argument(options.name_option("select", "") + why);
  };
  const auto refuse_with = [&](const std::string& option) {
    refuse(" gives whole lines or records, so it does not go with " + option);
  };
  if (has_range(options)) refuse_with("a range");
  if (options.surroundings) refuse_with("surroundings");
  if (options.wide) refuse_with(options.name_option("wide", ""));
  if (options.format != FileFormat::automatic) return;
  if (options.ignore_space) refuse_with(options.name_option("ignore_space", ""));
  if (outline.window_bound > detail::mib)
    refuse(" takes windows only within the first MiB of a line");
  const bool is_text =
      outline.form == Outline::Form::literal || outline.form == Outline::Form::unicode;
  if (is_text && outline.spans_lines)
    refuse(" searches each line without its end, so a pattern cannot have a newline");
}

void check_row_options(const FileOptions& options) {
  struct Option {
    std::string name;
    bool is_set;
  };
  const auto option = [&](std::string_view name, bool is_set) {
    return Option{options.name_option(name, ""), is_set};
  };
  const Option select = option("select", options.select != Select::matches);
  const Option best = option("best", options.best);
  const Option which = option("which", options.which);
  const Option replace = option("replace", options.replace.has_value());
  const Option line_numbers = option("line_numbers", options.line_numbers);
  const Option every_pattern = option("every_pattern", options.every_pattern);
  const Option records{"FASTA or FASTQ records", options.format != FileFormat::automatic};
  const auto refuse = [](const Option& one, std::initializer_list<Option> others) {
    for (const Option& other : others) {
      if (one.is_set && other.is_set)
        throw std::invalid_argument(one.name + " does not go with " + other.name);
    }
  };
  refuse(replace,
         {select,
          best,
          which,
          records,
          {"a range", has_range(options)},
          {"surroundings", options.surroundings},
          {"a count, or only the first or the last match", options.wanted != Wanted::all}});
  refuse(which, {select, best});
  refuse(every_pattern, {best});
  refuse(line_numbers, {records});
  for (const Option& one : {every_pattern, line_numbers}) {
    if (one.is_set && !select.is_set)
      throw std::invalid_argument(one.name + " needs " + select.name);
  }
}

}  // namespace

FileOptions checked_options(FileOptions options, const detail::Problem& problem,
                            const Outline& outline) {
  const auto refuse_if = [](bool wrong, const char* why) {
    if (wrong) throw std::invalid_argument(why);
  };
  if (!options.name_option) options.name_option = plain_option_name;
  if (options.best && options.format == FileFormat::automatic)
    options.format = FileFormat::fasta_or_fastq;
  const detail::MatchRules& rules = problem.rules();
  const bool names_bytes = rules.uses(Syntax::hex) || outline.symbols.size() == 256;
  if (names_bytes && options.encoding.empty()) options.encoding = "raw";

  const bool records = options.format != FileFormat::automatic;
  refuse_if(problem.shape().longest == 0, "the pattern is empty; give at least one byte");
  refuse_if(options.begin > options.end, "the range ends before it starts");
  refuse_if(records && has_range(options),
            "offsets in FASTA and FASTQ count from each record's start, so they take no range");
  refuse_if(
      rules.words != nullptr && (records || options.ignore_space),
      "whole_words does not go with FASTA, FASTQ or ignore_space, whose texts have no spaces");
  const bool is_text =
      outline.form == Outline::Form::literal || outline.form == Outline::Form::unicode;
  refuse_if(options.wide && (!is_text || records || options.ignore_space),
            "wide takes literal or Unicode patterns that have the same options and no window, and "
            "no format or ignore_space");
  refuse_if(outline.window_bound && options.ignore_space && !records,
            "ignore_space moves the text's bytes, so it does not go with windows or anchors");
  if (options.case_sensitive && (rules.ignore_case || rules.uses(Syntax::iupac))) {
    throw std::invalid_argument(
        options.name_option("case_sensitive", "") + " does not go with " +
        (rules.ignore_case ? options.name_option("ignore_case", "")
                           : options.name_option("iupac", "") +
                                 ", which ignores case; records take ambiguity codes without it"));
  }
  check_row_options(options);
  if (options.replace) static_cast<void>(detail::ReplacementTable(problem, *options.replace));
  // The matches that are wanted are then chosen from all that there are.
  if (options.which || options.replace) options.overlap = Overlap::yes;
  if (options.select != Select::matches) check_selection(options, outline);
  options.threads = detail::checked_threads(options.threads);
  return options;
}

}  // namespace leapfind::files
