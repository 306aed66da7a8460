#include "cli/span.hpp"

#include <leapfind/text.hpp>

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

}  // namespace

Span span_from(std::string_view option, std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == npos)
    throw std::invalid_argument(fmt::format(
        "{} takes START:END, either of which may be left out (got {})", option, quote(text)));
  Span span;
  if (colon > 0)
    span.begin = offset_from(fmt::format("the start of {}", option), text.substr(0, colon));
  if (colon + 1 < text.size())
    span.end = offset_from(fmt::format("the end of {}", option), text.substr(colon + 1));
  if (span.begin > span.end)
    throw std::invalid_argument(fmt::format("{} {} ends before it starts", option, quote(text)));
  return span;
}

}  // namespace leapfind::cli
