#include "cli/pattern.hpp"

#include <fmt/format.h>

#include <charconv>

#include "cli/input/file.hpp"
#include "core/messages.hpp"

namespace leapfind::cli {

std::string from_hex(std::string_view hex) {
  std::string bytes;
  for (std::size_t at = 0; at < hex.size();) {
    if (std::string_view(" \t\r\n:,-{}").find(hex[at]) != npos) {
      ++at;
      continue;
    }
    const std::string_view pair = hex.substr(at, 2);
    at += 2;
    if (pair == "0x" || pair == "0X" || pair == "\\x") {
      // As in C, a whole number may have one digit.
      const std::string_view number = hex.substr(at, hex.find_first_of(" \t\r\n,}\\", at) - at);
      if (number.size() == 1) bytes += from_hex(std::string{'0', hex[at++]});
      continue;
    }
    unsigned value = 0;
    const char* const end = std::from_chars(pair.data(), pair.data() + pair.size(), value, 16).ptr;
    if (end - pair.data() != 2) {
      throw std::invalid_argument(fmt::format(
          "bad hex {} at position {}; give two of 0-9 and a-f for each byte, as in '7f 45 4c'",
          detail::quote(pair), at - 1));
    }
    bytes += static_cast<char>(value);
  }
  return bytes;
}

std::optional<Profile> profile_from(const PlanArguments& arguments) {
  if (!arguments.profile) return {};
  return *arguments.profile == "none" ? Profile() : Profile::load(*arguments.profile);
}

PatternRequest read_pattern(const PatternArguments& arguments) {
  PatternRequest request{{}, {}, arguments.positional};
  if (arguments.pattern_file) {
    request.bytes = input::File(*arguments.pattern_file).read_rest(max_pattern_length + 1);
    if (request.bytes.size() > max_pattern_length) {
      throw input::InputError(*arguments.pattern_file, "a pattern may have at most 256 MiB");
    }
  } else if (request.files.empty()) {
    throw std::invalid_argument("no pattern; give PATTERN or -f FILE, or see --help");
  } else {
    request.bytes = request.files.front();
    request.files.erase(request.files.begin());
  }
  if (arguments.hex) request.bytes = from_hex(request.bytes);
  if (request.bytes.empty())
    throw std::invalid_argument("the pattern is empty; give at least one byte");

  request.options.ignore_case = arguments.ignore_case;
  request.options.kernel = arguments.plan.kernel;
  request.options.profile = profile_from(arguments.plan);
  return request;
}

}  // namespace leapfind::cli
