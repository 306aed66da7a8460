// Large sets with mismatches or Unicode folding, against the exact set. Building is timed too.

#include <fmt/format.h>

#include <fstream>
#include <random>

#include <leapfind/edit.hpp>
#include <leapfind/unicode.hpp>

#include "field.hpp"

namespace leapfind::bench {
namespace {

using Patterns = std::vector<std::string>;

constexpr size_t inexact_text_size = 10'000'000;

// The first `checked_size` bytes are also searched with a pass for each pattern, as a check.
template <class Set, class SetsOptions>
Contest against_exact_set(std::string text, const Patterns& patterns, const SetsOptions& options,
                          const SetOptions& exact) {
  constexpr size_t checked_size = 20'000;
  const auto kept = std::make_shared<const std::string>(std::move(text));
  SetsOptions by_passes = options;
  by_passes.kernel = fmt::format("each:seeded={}", max_set_motifs + 1);
  const std::string_view head = std::string_view(*kept).substr(0, checked_size);
  if (Set(patterns, options).count(head) != Set(patterns, by_passes).count(head))
    throw std::runtime_error("one pass for a set disagrees with a pass for each pattern");
  Lineup lineup(*kept);
  lineup.add("leapfind",
             [=](std::string_view whole) { return Tally{Set(patterns, options).count(whole)}; });
  lineup.add("built", counting(Set(patterns, options)));
  lineup.add(
      "exact",
      [=](std::string_view whole) { return Tally{SetSearcher(patterns, exact).count(whole)}; },
      Lineup::unchecked);
  Contest contest = lineup.contest(5);
  contest.kept = kept;
  return contest;
}

// Reads of 150 bases, each of which starts with a barcode. One in four has a base changed.
Contest on_barcodes(const Settings& settings, size_t mismatches) {
  Patterns barcodes;
  while (barcodes.size() < 4000)
    barcodes.push_back(random_text("ACGT", 14, settings.seed << 32 | barcodes.size()));
  const std::string& genome = settings.text("dna").text;
  std::mt19937_64 random(settings.seed);
  std::string text;
  while (text.size() < inexact_text_size) {
    std::string barcode = barcodes[random() % barcodes.size()];
    if (random() % 4 == 0) barcode[random() % barcode.size()] = "ACGT"[random() % 4];
    text += barcode + genome.substr(random() % (genome.size() - 136), 136) + "\n";
  }
  std::ranges::transform(text, text.begin(), [](char it) { return it >= 'a' ? it - 32 : it; });
  return against_exact_set<SetSearcher>(
      std::move(text), barcodes,
      SetOptions{.kind = MatchKind::leftmost_longest, .mismatches = mismatches}, {});
}

Contest on_guides(const Settings& settings) {
  const std::string& genome = settings.text("dna").text;
  return against_exact_set<SetSearcher>(
      genome, cut_patterns(genome, 20, 2000, settings.seed),
      SetOptions{.kind = MatchKind::leftmost_longest, .mismatches = 3, .both_strands = true},
      {.kind = MatchKind::leftmost_longest, .both_strands = true});
}

Contest on_words(const Settings& settings, const Sample& language) {
  std::string text = valid_utf8(language.text, inexact_text_size);
  Patterns words;
  for (const std::string_view word : words_of(text)) {
    if (word.size() >= 8 && word.size() <= 40) words.emplace_back(word);
  }
  words = some_of(std::move(words), 8000, settings.seed);
  return against_exact_set<UnicodeSetSearcher>(std::move(text), words,
                                               UnicodeSetOptions{.ignore_case = true}, {});
}

// Each of the two searches for its own list, which is prepared beforehand.
template <class Make>
Contest two_lists(std::string_view text, const Patterns& larger, const Patterns& smaller,
                  const Make& make) {
  const auto kept = std::make_shared<const std::string>(text);
  Lineup lineup(*kept);
  lineup.add("larger", counting(make(larger)));
  lineup.add("smaller", counting(make(smaller)), Lineup::unchecked);
  Contest contest = lineup.contest(5);
  contest.kept = kept;
  return contest;
}

Contest with_edits(std::string_view text, const Patterns& patterns, size_t edits) {
  return two_lists(text, patterns, {patterns.begin(), patterns.begin() + 10},
                   [=](const Patterns& own) { return EditSearcher(own, {.edits = edits}); });
}

// Each read has a guide and the scaffold.
Contest with_scaffold(const Settings& settings) {
  const std::string& genome = settings.text("dna").text;
  const Patterns guides = cut_patterns(genome, 20, 10'000, settings.seed);
  Patterns whole = guides;
  const std::string scaffold = cut_patterns(genome, 40, 1, settings.seed + 1)[0];
  for (std::string& guide : whole) guide += scaffold;
  std::mt19937_64 random(settings.seed);
  std::string reads;
  while (reads.size() < inexact_text_size / 4) {
    reads.append(genome, random() % (genome.size() - 40), 40);
    reads.append(whole[random() % whole.size()]).push_back('\n');
  }
  return two_lists(reads, whole, guides,
                   [](const Patterns& own) { return SetSearcher(own, {.mismatches = 2}); });
}

}  // namespace

Report edit_sets_suite(const Settings& settings) {
  const auto sheet = std::make_shared<Sheet>("edit_sets");
  sheet->add("1000 of 24 bases, 2 edits", "10", [&] {
    const std::string& genome = settings.text("dna").text;
    return with_edits(genome, cut_patterns(genome, 24, 1000, settings.seed), 2);
  });
  for (const size_t count : {1000U, 50'000U}) {
    sheet->add(fmt::format("{} words of 6 letters or more, 1 edit", count), "10", [=, &settings] {
      std::ifstream dictionary("/usr/share/dict/words");
      Patterns words(std::istream_iterator<std::string>(dictionary), {});
      std::erase_if(words, [](const std::string& word) { return word.size() < 6; });
      if (words.size() < count) throw std::runtime_error("the list of words is too short");
      return with_edits(settings.text("english").text.substr(0, 100'000),
                        some_of(std::move(words), count, settings.seed), 1);
    });
  }
  sheet->add("10,000 guides with a scaffold, 2 mismatches", "without it",
             [&] { return with_scaffold(settings); });
  return [=, &settings] {
    settings.show("edit_sets",
                  sheet->list("patterns", "against",
                              {{"MB/s", [](const Cell& cell) { return 1000 * cell["larger"]; }},
                               {"times as long", ratio_of("smaller", "larger")}}));
  };
}

Report inexact_sets_suite(const Settings& settings) {
  const auto sheet = std::make_shared<Sheet>("inexact_sets");
  for (const size_t k : {1U, 2U}) {
    sheet->add("4000 barcodes of 14 bases", fmt::format("k = {}", k),
               [=, &settings] { return on_barcodes(settings, k); });
  }
  sheet->add("2000 guides of 20 bases", "k = 3, both strands", [&] { return on_guides(settings); });
  for (const Sample& language : read_texts(settings.languages)) {
    sheet->add("up to 8000 words, " + language.name, "caseless Unicode",
               [=, &settings] { return on_words(settings, language); });
  }
  return [=, &settings] {
    settings.show("inexact_sets",
                  sheet->list("patterns", "options",
                              {{"GB/s", speed_of("leapfind")},
                               {"without building", speed_of("built")},
                               {"time over the exact set's", ratio_of("exact", "leapfind")}}));
  };
}

}  // namespace leapfind::bench
