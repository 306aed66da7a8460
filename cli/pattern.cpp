#include "cli/pattern.hpp"

#include <leapfind/motif.hpp>
#include <leapfind/paths.hpp>
#include <leapfind/utf8.hpp>

namespace leapfind::cli {

PatternSyntax syntax_in(const PatternArguments& arguments, const SearchArguments& search) {
  if (arguments.hex) return PatternSyntax::hex;
  const bool sequences = search.needs_records() || arguments.iupac || arguments.both_strands;
  return sequences && !arguments.classes ? PatternSyntax::sequence : PatternSyntax::text;
}

void each_given_pattern(const PatternArguments& arguments, PatternSyntax syntax,
                        const GivenPatternVisitor& visit) {
  if (arguments.pattern_file) {
    const ListedPattern whole{InputFile(*arguments.pattern_file).read(max_pattern_length + 1)};
    if (whole.text.size() > max_pattern_length)
      throw InputError(*arguments.pattern_file, "a pattern may have at most 256 MiB");
    visit(whole, nullptr);
  } else if (!arguments.from_options()) {
    if (arguments.positional.empty())
      throw std::invalid_argument(
          "no pattern; give PATTERN, -e, -f or --pattern-file, or see --help");
    visit({arguments.positional.front()}, nullptr);
  }
  for (const std::string& expression : arguments.expressions) visit({expression}, nullptr);
  for (const std::string& list : arguments.lists)
    read_patterns(list, syntax, [&](const ListedPattern& pattern) { visit(pattern, &list); });
}

std::vector<std::string> files_in(const PatternArguments& arguments) {
  const std::vector<std::string>& words = arguments.positional;
  return {words.begin() + (arguments.from_options() || words.empty() ? 0 : 1), words.end()};
}

std::string from_hex(std::string_view hex) {
  if (std::optional<std::string> bytes = bytes_from_hex(hex)) return *bytes;
  throw std::invalid_argument("bad hex " + quote(hex) + "; a value has no wildcards");
}

std::optional<Profile> profile_from(const PlanArguments& arguments) {
  if (!arguments.profile) return {};
  return *arguments.profile == "none" ? Profile() : Profile::load(to_path(*arguments.profile));
}

}  // namespace leapfind::cli
