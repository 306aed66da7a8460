#include "cli/file_options.hpp"

#include <algorithm>
#include <array>

#include <leapfind/parallel.hpp>

#include "cli/numbers.hpp"

namespace leapfind::cli {
namespace {

// Decimal, hex after 0x, or with a unit as dd has them: K and KiB are 1024, and KB is 1000.
std::uint64_t offset_from(std::string_view name, std::string_view text) {
  const bool hex = text.starts_with("0x") || text.starts_with("0X");
  const char* const end = text.data() + text.size();
  std::uint64_t value = 0;
  const auto [rest, error] =
      std::from_chars(text.data() + (hex ? 2 : 0), end, value, hex ? 16 : 10);
  const std::string_view unit(rest, end);
  bool valid = error == std::errc();
  if (valid && !unit.empty()) {
    const std::size_t power = std::string_view("kmgtp").find(static_cast<char>(unit[0] | 0x20));
    const bool decimal = unit.substr(1) == "B";
    valid = power != npos && (unit.size() == 1 || decimal || unit.substr(1) == "iB");
    const std::uint64_t factor = decimal ? 1000 : 1024;
    for (std::size_t i = 0; valid && i <= power; ++i, value *= factor)
      valid = value <= UINT64_MAX / factor;
  }
  if (valid) return value;
  throw std::invalid_argument(
      fmt::format("{} must be a whole number below 2^64, such as 2048, 0x800 or 2K (got {})", name,
                  quote(text)));
}

void set_range(std::string_view range, FileOptions& options) {
  const std::size_t colon = range.find(':');
  if (colon == npos)
    throw std::invalid_argument("--range takes START:END, either of which may be left out (got " +
                                quote(range) + ")");
  if (colon > 0) options.begin = offset_from("the start of --range", range.substr(0, colon));
  if (colon + 1 < range.size())
    options.end = offset_from("the end of --range", range.substr(colon + 1));
  if (options.begin > options.end)
    throw std::invalid_argument("--range " + quote(range) + " ends before it starts");
}

std::string flag_for(std::string_view option, std::string_view value) {
  if (option == "format") return fmt::format("--{}", value);
  if (option == "encoding" && value == "raw") return "--raw";
  constexpr auto short_flags = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"decompress", "-z"}, {"ignore_case", "-i"}, {"case_sensitive", "-s"}});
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
                      .case_sensitive = arguments.case_sensitive};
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
  if (arguments.range) set_range(*arguments.range, options);
  return options;
}

}  // namespace leapfind::cli
