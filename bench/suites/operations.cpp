// Reverse and caseless search, single bytes, and short texts.

#include <fmt/format.h>

#include <cstring>

#include "field.hpp"

namespace leapfind::bench {
namespace {

std::string lowered(std::string text) {
  for (char& letter : text)
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  return text;
}

size_t count_by_find(const Searcher& searcher, std::string_view text) {
  size_t count = 0;
  for (size_t at = searcher.find(text); at != npos; at = searcher.find(text, at + 1)) ++count;
  return count;
}

size_t count_by_rfind(const Searcher& searcher, std::string_view text) {
  size_t count = 0;
  for (size_t at = searcher.rfind(text); at != npos; at = searcher.rfind(text)) {
    ++count;
    text = text.substr(0, at + searcher.width() - 1);
  }
  return count;
}

Search with_glibc(std::string_view pattern) {
  return restarting([byte = pattern[0]](const char* first, const char* last) {
    const void* found = std::memchr(first, byte, static_cast<size_t>(last - first));
    return found == nullptr ? last : static_cast<const char*>(found);
  });
}

// Counts the `size`-byte pieces of a text for which `holds(piece, number)` is true.
template <class Holds>
size_t count_pieces(std::string_view text, size_t size, const Holds& holds) {
  size_t count = 0;
  for (size_t i = 0; (i + 1) * size <= text.size(); ++i)
    count += holds(std::string_view(&text[i * size], size), i) ? 1U : 0U;
  return count;
}

bool memmem_finds(std::string_view text, std::string_view pattern) {
  return memmem(text.data(), text.size(), pattern.data(), pattern.size()) != nullptr;
}

// As many patterns of each of a few lengths.
std::vector<std::string> short_patterns(std::string_view text, size_t each, std::uint64_t seed) {
  std::vector<std::string> patterns;
  for (const size_t m : {3U, 5U, 8U, 12U}) {
    for (std::string& pattern : cut_patterns(text, m, each, seed))
      patterns.push_back(std::move(pattern));
  }
  return patterns;
}

Contest prepared_on_pieces(std::string_view text, size_t size,
                           const std::vector<std::string>& patterns) {
  Field field(text, patterns);
  std::vector<size_t> expected;
  expected.reserve(patterns.size());
  for (const std::string& pattern : patterns) {
    expected.push_back(count_pieces(
        text, size, [&](auto piece, size_t /*number*/) { return memmem_finds(piece, pattern); }));
  }
  field.expect(expected).add("leapfind", {},
                             [size](const Searcher& searcher, std::string_view whole) {
                               return count_pieces(whole, size, [&](auto piece, size_t /*number*/) {
                                 return searcher.find(piece) != npos;
                               });
                             });
  field.add_rival("memmem", [size](std::string_view pattern) -> Search {
    return [=](std::string_view whole) {
      return Tally{count_pieces(whole, size, [&](auto piece, size_t /*number*/) {
        return memmem_finds(piece, pattern);
      })};
    };
  });
  field.add("count", {}, [size](const Searcher& searcher, std::string_view whole) {
    return count_pieces(whole, size,
                        [&](auto piece, size_t /*number*/) { return searcher.count(piece) > 0; });
  });
  field.add_rival("memchr", [size](std::string_view pattern) -> Search {
    const auto by_piece = memchr_by_piece(pattern);
    if (!by_piece) return {};
    return [=](std::string_view whole) { return Tally{by_piece(whole, size)}; };
  });
  return field.contest(11);
}

Contest one_shot_on_pieces(std::string_view text, size_t size,
                           const std::vector<std::string>& patterns) {
  const auto with = [=](auto finds) {
    return [=](size_t /*trial*/) {
      // 61 and the 1024 patterns have no factor in common.
      return count_pieces(text, size, [&](auto piece, size_t number) {
        return finds(piece, patterns[number * 61 % 1024]);
      });
    };
  };
  const auto theirs = with([](std::string_view piece, std::string_view pattern) {
    return memmem_finds(piece, pattern);
  });
  const auto ours = with([](std::string_view piece, std::string_view pattern) {
    return find(piece, pattern) != npos;
  });
  return {text.size(), 1, {{"leapfind", ours, {theirs(0)}}, {"memmem", theirs, {theirs(0)}}}, 21};
}

// A searcher is made for each 16 KiB piece, or one that is ready searches it.
Contest construction_on_pieces(std::string_view text, const std::vector<std::string>& patterns) {
  constexpr size_t size = 16 << 10;
  const auto construct = [=](size_t trial) {
    return count_pieces(text, size, [&](auto /*piece*/, size_t /*number*/) {
      return Searcher(patterns[trial]).width() > 0;
    });
  };
  const auto search =
      [=, searchers = std::vector<Searcher>(patterns.begin(), patterns.end())](size_t trial) {
        return count_pieces(text, size, [&](auto piece, size_t /*number*/) {
          return searchers[trial].count(piece) > 0;
        });
      };
  return {text.size(), patterns.size(), {{"construct", construct}, {"search", search}}, 21, text};
}

}  // namespace

Report reverse_suite(const Settings& settings) {
  const auto sheet = grid_sheet("reverse", settings, [](const Sample& text, auto patterns) {
    return Field(text.text, patterns)
        .add("find", {}, count_by_find)
        .add("rfind", {}, count_by_rfind)
        .contest(3);
  });
  return [=, &settings] {
    settings.show("reverse: every match by rfind, over by find",
                  sheet->matrix("text \\ m", ratio_of("rfind", "find")));
    settings.show("reverse: summary",
                  sheet->summary({{"over forward", ratio_of("rfind", "find")}}));
  };
}

Report caseless_suite(const Settings& settings) {
  const auto sheet =
      grid_sheet("caseless", settings, [](const Sample& text, std::vector<std::string> patterns) {
        Field field(text.text, patterns);
        field.add("exact", {});
        for (std::string& pattern : patterns) pattern = lowered(pattern);
        field.expect(Field(lowered(text.text), patterns).expected());
        return field.add("caseless", {.ignore_case = true})
            .add_rival("hyperscan", hyperscan_caseless)
            .contest();
      });
  return [=, &settings] {
    settings.show("caseless: over Hyperscan",
                  sheet->matrix("text \\ m", ratio_of("caseless", "hyperscan")));
    settings.show("caseless: summary",
                  sheet->summary({{"over exact", ratio_of("caseless", "exact")},
                                  {"over Hyperscan", ratio_of("caseless", "hyperscan")}}));
  };
}

Report byte_suite(const Settings& settings) {
  static constexpr std::array<size_t, 1> one = {1};
  const auto common = grid_sheet(
      "byte", settings,
      [](const Sample& text, auto patterns) {
        return Field(text.text, patterns)
            .add("count", {})
            .add("find", {}, count_by_find)
            .add_rival("glibc", with_glibc)
            .add_read()
            .contest();
      },
      one);
  const auto rare = grid_sheet(
      "rare_byte", settings,
      [](const Sample& text, auto /*patterns*/) {
        std::array<size_t, 256> times{};
        for (const char byte : text.text) ++times[static_cast<unsigned char>(byte)];
        const std::string rarest(
            1, static_cast<char>(std::ranges::min_element(times) - times.begin()));
        return Field(text.text, {rarest})
            .add("find", {}, count_by_find)
            .add_rival("glibc", with_glibc)
            .contest(51);
      },
      one);
  return [=, &settings] {
    settings.show("byte: cut from the text",
                  common->summary({{"find over glibc's memchr", ratio_of("find", "glibc")},
                                   {"count over a plain read", ratio_of("count", "read")}}));
    settings.show("byte: the rarest",
                  rare->summary({{"find over glibc's memchr", ratio_of("find", "glibc")}}));
  };
}

Report short_suite(const Settings& settings) {
  const auto prepared = std::make_shared<Sheet>("prepared");
  const auto one_shot = std::make_shared<Sheet>("one_shot");
  for (const char* name : {"english", "source", "dna"}) {
    const Sample& sample = settings.text(name);
    const std::string_view text = std::string_view(sample.text).substr(0, 256 << 10);
    for (const size_t size : {16U, 32U, 64U, 128U, 256U, 1024U, 4096U}) {
      prepared->add(sample.name, std::to_string(size), [=, &sample, &settings] {
        return prepared_on_pieces(text, size, short_patterns(sample.text, 5, settings.seed));
      });
      one_shot->add(sample.name, std::to_string(size), [=, &sample, &settings] {
        return one_shot_on_pieces(sample.text, size,
                                  short_patterns(sample.text, 256, settings.seed));
      });
    }
  }
  static constexpr std::array<size_t, 1> sixteen = {16};
  const auto construction = grid_sheet(
      "construction", settings,
      [](const Sample& text, const auto& patterns) {
        return construction_on_pieces(std::string_view(text.text).substr(0, 256 << 10), patterns);
      },
      sixteen);
  return [=, &settings] {
    settings.show("short: constructing a searcher, m = 16",
                  construction->summary(
                      {{"its time over that of searching 16 KiB", ratio_of("search", "construct")},
                       {"ns", [](const Cell& cell) { return (16 << 10) / cell["construct"]; }}}));
    settings.show("short: the time of count over that of find",
                  prepared->matrix("text \\ bytes", ratio_of("leapfind", "count")));
    settings.show("short: a prepared searcher over memmem",
                  prepared->matrix("text \\ bytes", ratio_of("leapfind", "memmem")));
    settings.show("short: a prepared searcher over memchr's Finder",
                  prepared->matrix("text \\ bytes", ratio_of("leapfind", "memchr")));
    settings.show("short: one-shot find over memmem",
                  one_shot->matrix("text \\ bytes", ratio_of("leapfind", "memmem")));
  };
}

}  // namespace leapfind::bench
