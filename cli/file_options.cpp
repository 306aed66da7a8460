#include "cli/file_options.hpp"

#include <algorithm>
#include <array>

#include <leapfind/parallel.hpp>

#include "cli/numbers.hpp"
#include "cli/span.hpp"

namespace leapfind::cli {
namespace {

std::string flag_for(std::string_view option, std::string_view value) {
  if (option == "format") return fmt::format("--{}", value);
  if (option == "encoding" && value == "raw") return "--raw";
  constexpr auto short_flags =
      std::to_array<std::pair<std::string_view, std::string_view>>({{"decompress", "-z"},
                                                                    {"ignore_case", "-i"},
                                                                    {"case_sensitive", "-s"},
                                                                    {"line_numbers", "-n"},
                                                                    {"every_pattern", "--all"}});
  std::string flag = fmt::format("--{}", option);
  std::ranges::replace(flag, '_', '-');
  for (const auto& [name, short_flag] : short_flags)
    flag = name == option ? std::string(short_flag) : flag;
  return value.empty() ? flag : fmt::format("{} {}", flag, value);
}

}  // namespace

FileOptions file_options_from(const SearchArguments& arguments, bool seeks_bytes) {
  FileOptions options{.decompress = arguments.decompress,
                      .encoding = seeks_bytes && !arguments.needs_records()
                                      ? "raw"
                                      : arguments.encoding.value_or(seeks_bytes ? "raw" : ""),
                      .threads = whole_number("--threads", arguments.threads, 0, max_threads),
                      .overlap = arguments.overlap ? Overlap::yes : Overlap::no,
                      .ignore_space = arguments.ignore_space,
                      .surroundings = arguments.show,
                      .warnings = !arguments.no_hints,
                      .mapping = Mapping::if_faster,
                      .name_option = flag_for,
                      .best = arguments.best,
                      .case_sensitive = arguments.case_sensitive,
                      .which = arguments.which,
                      .every_pattern = arguments.every_pattern,
                      .line_numbers = arguments.line_numbers};
  if (arguments.replace) options.replace = Replacements(*arguments.replace);
  if (arguments.select)
    options.select = arguments.invert ? Select::without_match : Select::with_match;
  if (arguments.encoding == "")
    throw std::invalid_argument("unknown encoding ''; give 'raw' or a name that 'iconv -l' lists");
  if (arguments.needs_records()) options.format = FileFormat::fasta_or_fastq;
  if (arguments.fasta) options.format = FileFormat::fasta;
  if (arguments.fastq) options.format = FileFormat::fastq;
  if (arguments.count) options.wanted = Wanted::count;
  if (arguments.last) options.wanted = Wanted::last;
  if (arguments.first || arguments.list || arguments.quiet) options.wanted = Wanted::first;
  if (options.threads == 0) options.threads = available_threads();
  const Span range = span_from("--range", arguments.range.value_or(":"));
  options.begin = range.begin;
  options.end = range.end;
  return options;
}

}  // namespace leapfind::cli
