#include "tuner/standard_searches.hpp"

#include <fmt/format.h>

#include <random>

#include <leapfind/compile.hpp>
#include <leapfind/numeric.hpp>

namespace leapfind::autotune {
namespace {

using std::size_t;

// Cuts patterns from a text, with one draw for each statement.
class Cutter {
 public:
  explicit Cutter(std::string_view source) : source_(source) {}

  size_t between(size_t least, size_t most) { return least + random_() % (most - least + 1); }
  std::string piece(size_t length) {
    return std::string(source_.substr(between(0, source_.size() - length), length));
  }
  // It ends in bytes from elsewhere, and so most likely does not occur.
  std::string near_miss(size_t length) {
    std::string pattern = piece(length);
    for (size_t i = length / 2; i < length; ++i) pattern[i] = piece(1)[0];
    return pattern;
  }

 private:
  std::string_view source_;
  std::mt19937_64 random_{1};
};

// Enough for their mean to say something of other patterns. A large set is a mean in itself.
constexpr size_t several = 6;

template <class Make>
StandardSearch standard(std::string name, std::string_view sample, size_t searchers, Make make) {
  return {std::move(name), sample, [=](std::string_view source) {
            Cutter cutter(source);
            std::vector<MatchSearch> searches;
            while (searches.size() < searchers) searches.push_back(make(cutter));
            return searches;
          }};
}

// `count` patterns with the options of `like`.
auto set_of(size_t count, size_t shortest, size_t longest, const Pattern& like = {}) {
  return [=](Cutter& cutter) {
    std::vector<Pattern> patterns(count, like);
    for (Pattern& pattern : patterns)
      pattern.text = cutter.piece(cutter.between(shortest, longest));
    return compile(patterns, {.profile = Profile()});
  };
}

MatchSearch gapped_signature(Cutter& cutter) {
  std::string hex;
  for (const char byte : cutter.piece(16))
    hex += fmt::format("{:02x} ", static_cast<unsigned char>(byte));
  return compile({{.text = hex.replace(hex.size() / 2, 11, "[2-8]"), .syntax = Syntax::hex}},
                 {.profile = Profile()});
}

}  // namespace

StandardSearch exact_search(size_t length) {
  return standard("", "", several, [length](Cutter& cutter) {
    const bool misses = cutter.between(0, 3) == 0;
    return Searcher(misses ? cutter.near_miss(length) : cutter.piece(length),
                    {.profile = Profile()});
  });
}

std::vector<StandardSearch> other_searches() {
  const auto numbers = [](const Condition& condition) {
    return NumericSearcher(Alphabet::dna(), condition, {.profile = Profile()});
  };
  return {
      standard("8 phrases", "prose", several, set_of(8, 12, 40)),
      standard("1000 phrases", "prose", 1, set_of(1000, 12, 40)),
      standard("caseless Unicode", "prose", several,
               set_of(1, 12, 12, {.text = {}, .ignore_case = Folding::full, .canonical = true})),
      standard("2 mismatches", "dna", several, set_of(1, 20, 20, {.text = {}, .mismatches = 2})),
      standard("100 with a mismatch", "dna", 1, set_of(100, 20, 20, {.text = {}, .mismatches = 1})),
      standard("2 edits", "dna", several, set_of(1, 24, 24, {.text = {}, .edits = 2})),
      standard("comparison", "dna", several,
               [=](Cutter& cutter) { return numbers(Condition::less("AAA" + cutter.piece(13))); }),
      standard("remainder", "dna", several,
               [=](Cutter& cutter) {
                 return numbers(Condition::multiple_of(cutter.between(50, 100), 16));
               }),
      standard("a gap", "binary", several, gapped_signature),
      standard("500 rules", "binary", 1, set_of(500, 4, 40)),
  };
}

}  // namespace leapfind::autotune
