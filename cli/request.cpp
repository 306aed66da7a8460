#include "cli/request.hpp"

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
    for (std::size_t i = 0; valid && i <= power; ++i)
      valid = !__builtin_mul_overflow(value, decimal ? 1000U : 1024U, &value);
  }
  if (valid) return value;
  throw std::invalid_argument(
      fmt::format("{} must be a whole number below 2^64, such as 2048, 0x800 or 2K (got {})", name,
                  quote(text)));
}

void set_range(std::string_view range, input::Request& request) {
  const std::size_t colon = range.find(':');
  if (colon == npos)
    throw std::invalid_argument("--range takes START:END, either of which may be left out (got " +
                                quote(range) + ")");
  if (colon > 0) request.begin = offset_from("the start of --range", range.substr(0, colon));
  if (colon + 1 < range.size())
    request.end = offset_from("the end of --range", range.substr(colon + 1));
  if (request.begin > request.end)
    throw std::invalid_argument("--range " + quote(range) + " ends before it starts");
}

}  // namespace

input::Request request_from(const SearchArguments& arguments) {
  using input::Wanted;
  input::Request request{.overlap = arguments.overlap ? Overlap::yes : Overlap::no,
                         .ignore_space = arguments.ignore_space,
                         .whole_words = arguments.whole_words,
                         .surroundings = arguments.show};
  if (arguments.bed && !arguments.sequences())
    throw std::invalid_argument("--bed names a record, so it needs --fasta or --fastq");
  if (arguments.fasta) request.sequences = input::SequenceFormat::fasta;
  if (arguments.fastq) request.sequences = input::SequenceFormat::fastq;
  if (arguments.count) request.wanted = Wanted::count;
  if (arguments.last) request.wanted = Wanted::last;
  if (arguments.first || arguments.list || arguments.quiet) request.wanted = Wanted::first;
  request.threads =
      static_cast<std::size_t>(whole_number("--threads", arguments.threads, 0, max_threads));
  if (request.threads == 0) request.threads = available_threads();
  if (arguments.range) set_range(*arguments.range, request);
  return request;
}

}  // namespace leapfind::cli
