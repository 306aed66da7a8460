#include "cli/operands.hpp"

#include <fmt/format.h>

#include <array>
#include <span>
#include <stdexcept>

#include <leapfind/utf8.hpp>

namespace leapfind::cli {
namespace {

struct GrepOption {
  std::string_view letter;
  std::string_view name;
  std::string_view equivalent;
};

constexpr auto grep_options = std::to_array<GrepOption>({
    {"-b", "--byte-offset", "byte offsets are printed by default, so leave it out"},
    {"-o", "--only-matching", "each match has its own line by default, and --show adds its text"},
    {"-F", "--fixed-strings", "patterns are fixed strings by default, so leave it out"},
    {"-a", "--text", "binary files are searched by default, so leave it out"},
    {"-H", "--with-filename", "paths are printed for several files, and always with --json"},
    {"-m", "--max-count", "--first stops at one match, and '| head -n N' at N"},
    {"", "--color", "--show is coloured on a terminal, unless NO_COLOR is set"},
    {"", "--colour", "--show is coloured on a terminal, unless NO_COLOR is set"},
});

[[noreturn]] void refuse(const std::string& command, const std::string& word,
                         const std::string& option) {
  const bool searches = command == "find" || command == "where";
  // A pattern such as "-ab c" or "-name" is not a row of options.
  const bool plausible =
      option.size() > 2 || (word.size() <= 4 && word.find(' ') == std::string::npos);
  for (const auto& [letter, name, equivalent] : grep_options) {
    if (searches && plausible && (option == letter || option == name))
      throw std::invalid_argument(fmt::format("{} is grep's; here {}", option, equivalent));
  }
  throw std::invalid_argument(fmt::format(
      "unknown option {}; if that is a pattern or a file, put -- before it, or else see "
      "'leapfind {} --help'",
      quote(word), command));
}

// Adds an option to `options`, and returns how many of the next words are its values.
int take_option(const std::string& word, const ValueCount& values_of,
                std::vector<std::string>& options) {
  const auto known = [&](const std::string& option) {
    const std::optional<int> values = values_of(option);
    if (!values) refuse(options.front(), word, option);
    return *values;
  };
  if (!word.starts_with("--")) {
    options.push_back(word);
    for (std::size_t i = 1; i < word.size(); ++i) {
      if (const int values = known({'-', word[i]}); values > 0)
        return i + 1 == word.size() ? values : 0;
    }
    return 0;
  }
  const std::size_t equals = word.find('=');
  const int values = known(word.substr(0, equals));
  if (equals == std::string::npos || values == 0) {
    options.push_back(word);
    return values;
  }
  options.insert(options.end(), {word.substr(0, equals), word.substr(equals + 1)});
  return values - 1;
}

}  // namespace

std::vector<std::string> take_operands(std::vector<std::string>& words,
                                       const ValueCount& values_of) {
  std::vector<std::string> options = {words[0]};
  std::vector<std::string> operands;
  int values = 0;
  bool options_ended = false;
  for (const std::string& word : std::span(words).subspan(1)) {
    if (values > 0) {
      --values;
      options.push_back(word);
    } else if (options_ended || word.size() < 2 || word[0] != '-' ||
               (word[1] >= '0' && word[1] <= '9')) {
      operands.push_back(word);
    } else if (word == "--") {
      options_ended = true;
    } else {
      values = take_option(word, values_of, options);
    }
  }
  words = options;
  return operands;
}

}  // namespace leapfind::cli
