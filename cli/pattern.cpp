#include "cli/pattern.hpp"

#include "cli/pattern_list.hpp"
#include "core/messages.hpp"
#include "files/platform/file.hpp"
#include "motif/syntax.hpp"

namespace leapfind::cli {

using detail::hex_digit;

std::vector<GivenPattern> read_patterns(const PatternArguments& arguments) {
  std::vector<GivenPattern> patterns;
  if (arguments.pattern_file) {
    patterns.push_back({input::File(*arguments.pattern_file).read_rest(max_pattern_length + 1)});
    if (patterns[0].text.size() > max_pattern_length)
      throw input::InputError(*arguments.pattern_file, "a pattern may have at most 256 MiB");
  } else if (!arguments.from_options()) {
    if (arguments.positional.empty())
      throw std::invalid_argument("no pattern; give PATTERN, -e, --patterns or -f, or see --help");
    patterns.push_back({arguments.positional.front()});
  }
  for (const std::string& expression : arguments.expressions) patterns.push_back({expression});
  for (std::uint32_t list = 0; list < arguments.lists.size(); ++list)
    read_pattern_list(arguments, list, patterns);
  return patterns;
}

std::vector<std::string> files_in(const PatternArguments& arguments) {
  const std::vector<std::string>& words = arguments.positional;
  return {words.begin() + (arguments.from_options() || words.empty() ? 0 : 1), words.end()};
}

std::optional<std::string> exact_hex(std::string_view hex) {
  std::optional<std::string> bytes(std::in_place);
  // Lists of hashes are long, and have nothing but digits.
  if (hex.size() % 2 == 0 &&
      std::ranges::all_of(hex, [](char it) { return hex_digit(it).has_value(); })) {
    for (std::size_t i = 0; i < hex.size(); i += 2)
      *bytes += static_cast<char>(*hex_digit(hex[i]) << 4 | *hex_digit(hex[i + 1]));
    return bytes;
  }
  detail::read_hex(hex, [&](const detail::ByteSet& set, std::size_t count) {
    if (count == 0) return true;
    if (set.size() != 1) bytes.reset();
    if (bytes) *bytes += static_cast<char>(set.lowest());
    return true;
  });
  return bytes;
}

std::string from_hex(std::string_view hex) {
  if (std::optional<std::string> bytes = exact_hex(hex)) return *bytes;
  throw std::invalid_argument("bad hex " + quote(hex) + "; a value has no wildcards");
}

std::optional<Profile> profile_from(const PlanArguments& arguments) {
  if (!arguments.profile) return {};
  return *arguments.profile == "none" ? Profile() : Profile::load(*arguments.profile);
}

}  // namespace leapfind::cli
