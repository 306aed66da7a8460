#include "cli/condition.hpp"

#include <map>

#include "cli/numbers.hpp"
#include "cli/pattern.hpp"

namespace leapfind::cli {
namespace {

Condition condition_from(const WhereArguments& arguments) {
  const auto value = [&](std::size_t index) {
    return arguments.hex ? from_hex(arguments.values[index]) : arguments.values[index];
  };
  const std::string& kind = arguments.condition;
  if (kind.empty()) {
    throw std::invalid_argument(
        "give a condition: --lt, --le, --gt, --ge, --eq or --ne VALUE, --between LOW HIGH, or "
        "--multiple-of K --width M");
  }
  if (kind == "--multiple-of") {
    const std::uint64_t width = whole_number("--width", arguments.width, 1, max_pattern_length);
    return Condition::remainder(whole_number("K of --multiple-of", arguments.values[0], 1),
                                whole_number("--remainder", arguments.remainder),
                                static_cast<std::size_t>(width));
  }
  if (kind == "--between") return Condition::between(value(0), value(1));
  const std::map<std::string, Condition (*)(std::string_view)> comparisons = {
      {"--lt", Condition::less},    {"--le", Condition::less_equal},
      {"--gt", Condition::greater}, {"--ge", Condition::greater_equal},
      {"--eq", Condition::equal},   {"--ne", Condition::not_equal}};
  return comparisons.at(kind)(value(0));
}

}  // namespace

Alphabet alphabet_from(const WhereArguments& arguments) {
  std::string name = arguments.alphabet;
  if (name == "DNA") name = "dna";
  if (name == "hex") return Alphabet::hex();
  if (name == "bytes" || name == "raw")
    return Alphabet(Alphabet::bytes().symbols(), arguments.ignore_case);
  if (name == "binary") return Alphabet::binary();
  if (name == "digits") return Alphabet::digits();
  return Alphabet(name == "dna" ? std::string(Alphabet::dna().symbols()) : name,
                  arguments.ignore_case);
}

NumericSearcher searcher_from(const WhereArguments& arguments) {
  return {alphabet_from(arguments), condition_from(arguments),
          NumericOptions{.kernel = arguments.plan.kernel, .profile = profile_from(arguments.plan)}};
}

}  // namespace leapfind::cli
