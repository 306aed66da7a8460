// Generated samples. Profiles compare by these exact bytes, so only integer arithmetic and the
// standard's fully specified engine are used, with one draw per statement or in braces.

#include <fmt/format.h>

#include <array>
#include <random>

#include <leapfind/autotune.hpp>

#include "tuner/samples.hpp"

namespace leapfind::autotune {
namespace {

using std::size_t;

class Dice {
 public:
  size_t below(size_t limit) { return engine_() % limit; }
  // Small values far more often than large ones, roughly as Zipf's law has it.
  size_t skewed(size_t bits) { return below(size_t{2} << below(bits)); }
  char from(std::string_view symbols) { return symbols[below(symbols.size())]; }

  // Eight symbols from each draw, as these texts have no other structure.
  void fill(std::string& text, std::string_view symbols) {
    const size_t start = text.size();
    text.resize(start + 4096);
    uint64_t bits = 0;
    for (size_t i = 0; i < 4096; ++i, bits >>= 8) {
      if (i % 8 == 0) bits = engine_();
      text[start + i] = symbols[(bits & 0xFF) * symbols.size() >> 8];
    }
  }

 private:
  std::mt19937_64 engine_{1};
};

std::vector<std::string> vocabulary(Dice& dice) {
  std::vector<std::string> words = {"the", "of",   "and", "to",  "a",  "in", "that", "is",
                                    "was", "with", "he",  "for", "it", "as", "his",  "on"};
  while (words.size() < 8192) {
    std::string word;
    for (size_t syllables = 1 + dice.below(3); syllables > 0; --syllables) {
      word += dice.from("ttttsssshhhnnnrrrlllddccmmffppggwwbbvkjy");
      word += dice.from("eeeeeaaaoooiiiu");
      if (dice.below(2) == 0) word += dice.from("nnnrrsstldy");
    }
    words.push_back(word);
  }
  return words;
}

void add_sentence(std::string& text, Dice& dice, const std::vector<std::string>& words) {
  const size_t start = text.size();
  for (size_t left = 4 + dice.below(20); left > 0; --left) {
    text += words[dice.skewed(13)];
    if (left > 1) text += dice.below(10) == 0 ? ", " : " ";
  }
  text[start] = static_cast<char>(text[start] - 'a' + 'A');
  text += dice.below(4) == 0 ? ".\n" : ". ";
}

void add_log_line(std::string& text, Dice& dice, const std::vector<std::string>& words) {
  constexpr std::array levels = {"INFO", "INFO", "INFO", "DEBUG", "WARN", "ERROR"};
  const size_t second = text.size() / 500;
  const std::array draws = {
      dice.below(1000), dice.below(levels.size()),   dice.skewed(8), dice.skewed(5),
      dice.skewed(10),  dice.below(size_t{1} << 32), dice.skewed(12)};
  fmt::format_to(std::back_inserter(text),
                 "2020-03-14T{:02}:{:02}:{:02}.{:03}Z {} host-{} GET /{}/{} id={:08x} took={}ms\n",
                 second / 3600, second / 60 % 60, second % 60, draws[0], levels[draws[1]], draws[2],
                 words[draws[3]], words[draws[4]], draws[5], draws[6]);
}

// Something like machine code, small integers, padding or a name.
void add_binary_field(std::string& text, Dice& dice, const std::vector<std::string>& words) {
  const size_t kind = dice.below(16);
  if (kind < 10) {
    for (size_t i = 0; i < 6; ++i) text += static_cast<char>(dice.skewed(8) * 67 + 72);
  } else if (kind < 14) {
    const size_t value = dice.skewed(24);
    for (size_t i = 0; i < 4; ++i) text += static_cast<char>(value >> (8 * i));
  } else if (kind == 14) {
    text.append(dice.skewed(6), '\0');
  } else {
    text += words[dice.skewed(13)] + '\0';
  }
}

}  // namespace

std::vector<Sample> built_in_samples() {
  Dice dice;
  const std::vector<std::string> words = vocabulary(dice);
  const auto generate = [](std::string name, const auto& extend) {
    Sample sample{std::move(name), {}};
    sample.text.reserve(sample_size + 4096);
    while (sample.text.size() < sample_size) extend(sample.text);
    sample.text.resize(sample_size);
    return sample;
  };
  // Each amino acid about as often as in natural proteins.
  constexpr std::string_view amino_acids =
      "LLLLLLLLLLAAAAAAAAGGGGGGGVVVVVVVEEEEEEESSSSSSSIIIIIIKKKKKKRRRRRRDDDDDTTTTTPPPPPNNNNQQQQFFFFY"
      "YY"
      "MMHHCW";
  std::vector<Sample> samples;
  samples.push_back(generate("prose", [&](std::string& text) { add_sentence(text, dice, words); }));
  samples.push_back(generate("dna", [&](std::string& text) { dice.fill(text, "ACGT"); }));
  samples.push_back(generate("protein", [&](std::string& text) { dice.fill(text, amino_acids); }));
  samples.push_back(generate("logs", [&](std::string& text) { add_log_line(text, dice, words); }));
  samples.push_back(
      generate("binary", [&](std::string& text) { add_binary_field(text, dice, words); }));
  return samples;
}

}  // namespace leapfind::autotune
