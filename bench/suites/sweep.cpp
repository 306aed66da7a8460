// Looks for cliffs: a step along one axis, or one more option, that costs over three times the
// time.

#include <fmt/format.h>

#include <random>

#include <leapfind/edit.hpp>
#include <leapfind/gapped.hpp>
#include <leapfind/numeric.hpp>
#include <leapfind/unicode.hpp>

#include "field.hpp"

namespace leapfind::bench {
namespace {

constexpr double cliff = 3;
constexpr size_t swept_text_size = 1'000'000;

struct SweptQuery {
  std::string text{};
  size_t count = 1;
  size_t length = 16;
  size_t mismatches = 0;
  size_t edits = 0;
  size_t gap = 0;      // the most bytes between the halves of a pattern
  size_t planted = 0;  // matches for each million bytes
  bool wildcard = false;
  bool unicode = false;
  bool ignore_case = false;
  bool whole_words = false;
  bool both_strands = false;
  bool overlapping = false;
};

// Whole characters of the text, with the middle one changed so that matches are rare. Duplicates
// are dropped.
std::vector<std::string> swept_patterns(const SweptQuery& query, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  const std::string& text = query.text;
  const auto boundary = [&](size_t offset) {
    while (static_cast<unsigned char>(text[offset]) / 64 == 2) ++offset;
    return offset;
  };
  const auto piece = [&](size_t from, size_t length) {
    return text.substr(boundary(from), boundary(boundary(from) + length) - boundary(from));
  };
  std::vector<std::string> patterns(query.count);
  for (std::string& pattern : patterns) {
    const size_t from = random() % (text.size() - query.length - 32);
    pattern = piece(from, query.length / 2);
    pattern += piece(random() % (text.size() - 32), 1);
    if (pattern.size() < query.length)
      pattern += piece(boundary(from) + pattern.size(), query.length - pattern.size());
  }
  return some_of(std::move(patterns), query.count, seed);
}

template <class AnyMotif>
std::vector<AnyMotif> swept_motifs(const SweptQuery& query,
                                   const std::vector<std::string>& patterns) {
  std::vector<AnyMotif> motifs;
  for (const std::string& pattern : patterns) {
    std::string hex;
    for (size_t i = 0; i < pattern.size(); ++i) {
      if (query.gap > 0 && i == pattern.size() / 2) hex += fmt::format("[0-{}]", query.gap);
      hex += query.wildcard && i % 16 == 5
                 ? "??"
                 : fmt::format("{:02x}", static_cast<unsigned char>(pattern[i]));
    }
    motifs.push_back(AnyMotif::hex(hex));
  }
  return motifs;
}

MatchSearch searcher_for(const SweptQuery& query, const std::vector<std::string>& patterns) {
  const MatchKind kind = query.overlapping ? MatchKind::overlapping : MatchKind::leftmost_longest;
  if (query.unicode)
    return UnicodeSetSearcher(patterns, {kind, query.ignore_case, true, query.whole_words});
  if (query.edits > 0) return EditSearcher(patterns, {.edits = query.edits});
  const SetOptions options{.kind = kind,
                           .ignore_case = query.ignore_case,
                           .mismatches = query.mismatches,
                           .whole_words = query.whole_words,
                           .both_strands = query.both_strands};
  if (query.gap > 0) return SetSearcher(swept_motifs<GappedMotif>(query, patterns), options);
  if (query.wildcard) return SetSearcher(swept_motifs<Motif>(query, patterns), options);
  return SetSearcher(patterns, options);
}

Contest swept_contest(std::string text, const MatchSearch& searcher) {
  const auto kept = std::make_shared<const std::string>(std::move(text));
  Lineup lineup(*kept);
  lineup.add("leapfind", counting(searcher));
  Contest contest = lineup.contest(5);
  contest.kept = kept;
  return contest;
}

Contest swept_contest(SweptQuery query, std::uint64_t seed) {
  const std::vector<std::string> patterns = swept_patterns(query, seed);
  for (size_t i = 0; i < query.planted; ++i) {
    const std::string& pattern = patterns[i % patterns.size()];
    query.text.replace(i * (swept_text_size / query.planted), pattern.size(), pattern);
  }
  const MatchSearch searcher = searcher_for(query, patterns);
  return swept_contest(std::move(query.text), searcher);
}

std::string swept_text(const Settings& settings, const char* name) {
  return valid_utf8(std::string_view(settings.text(name).text).substr(0, swept_text_size), 0);
}

void add_axes(Sheet& sheet, const Settings& settings, const std::string& kind,
              const SweptQuery& base) {
  const auto add_axis = [&](const char* axis, size_t SweptQuery::*member,
                            std::initializer_list<size_t> steps, size_t length = 16) {
    for (const size_t step : steps) {
      sheet.add(fmt::format("{}: {}", kind, axis), std::to_string(step), [=, &settings] {
        SweptQuery query = base;
        query.length = length;
        query.*member = step;
        return swept_contest(std::move(query), settings.seed);
      });
    }
  };
  add_axis("length", &SweptQuery::length, {2, 10, 100, 1000});
  add_axis("matches a MB", &SweptQuery::planted, {10, 100, 1000, 10'000, 50'000});
  if (base.edits > 0 && base.count == 1) {
    add_axis("k at m = 32", &SweptQuery::edits, {1, 2, 4, 8}, 32);
    add_axis("k at m = 1000", &SweptQuery::edits, {8, 16, 32, 64, 128}, 1000);
  }
  if (base.gap > 0) add_axis("gap", &SweptQuery::gap, {1, 10, 100, 1000});
  if (base.count > 1 && base.edits > 0) add_axis("patterns", &SweptQuery::count, {1, 10, 100});
  if (base.count > 1 && base.edits == 0)
    add_axis("patterns", &SweptQuery::count, {1, 10, 100, 1000, 10'000});
  if (base.wildcard) add_axis("k at m = 32", &SweptQuery::mismatches, {0, 1, 2, 4, 8}, 32);
}

void add_numeric_axes(Sheet& sheet, const Settings& settings) {
  for (const bool multiples : {false, true}) {
    for (const size_t width : {1U, 10U, 100U, 1000U}) {
      sheet.add(multiples ? "multiples: length" : "less than: length", std::to_string(width),
                [=, &settings] {
                  const Condition condition =
                      multiples ? Condition::multiple_of(7, width)
                                : Condition::less(random_text("0123456789", width, settings.seed));
                  return swept_contest(random_text("0123456789", swept_text_size),
                                       NumericSearcher(Alphabet("0123456789"), condition));
                });
    }
  }
}

struct SweptOption {
  const char* name;
  void (*set)(SweptQuery&);
};
constexpr auto swept_options = std::to_array<SweptOption>({
    {"none", [](SweptQuery& /*query*/) {}},
    {"case", [](SweptQuery& query) { query.ignore_case = true; }},
    {"words", [](SweptQuery& query) { query.whole_words = true; }},
    {"overlap", [](SweptQuery& query) { query.overlapping = true; }},
    {"strands", [](SweptQuery& query) { query.both_strands = true; }},
    {"wildcard", [](SweptQuery& query) { query.wildcard = true; }},
    {"k = 1", [](SweptQuery& query) { query.mismatches = 1; }},
    {"Unicode", [](SweptQuery& query) { query.unicode = true; }},
});

// A row for each first option. Its first cell has no other, and the later cells have one more.
void add_pairs(Sheet& sheet, const Settings& settings, const char* text, size_t count) {
  const bool bases = text == std::string_view("dna");
  for (size_t first = 0; first + 1 < swept_options.size(); ++first) {
    for (size_t second = first; second < swept_options.size(); ++second) {
      SweptQuery query{.count = count};
      swept_options[first].set(query);
      swept_options[second].set(query);
      const bool inexact = query.wildcard || query.mismatches > 0 || query.both_strands;
      if ((query.unicode && (inexact || bases)) || (bases ? query.whole_words : query.both_strands))
        continue;
      sheet.add(
          fmt::format("{} in {}, {}", count, settings.text(text).name, swept_options[first].name),
          second == first ? "alone" : swept_options[second].name, [=, &settings]() mutable {
            query.text = swept_text(settings, text);
            return swept_contest(query, settings.seed);
          });
    }
  }
}

// One searcher, called on many texts of each size.
void add_call_sizes(Sheet& sheet, const Settings& settings, const std::string& kind,
                    const SweptQuery& query) {
  constexpr size_t calls = 1000;
  for (const size_t size :
       {1U, 2U, 4U, 8U, 15U, 16U, 24U, 31U, 32U, 48U, 64U, 100U, 128U, 256U, 600U}) {
    sheet.add(kind, std::to_string(size), [=, &settings] {
      const auto text = std::make_shared<const std::string>(query.text.substr(0, calls * size));
      Lineup lineup(*text);
      lineup.add("leapfind",
                 [size, searcher = searcher_for(query, swept_patterns(query, settings.seed))](
                     std::string_view all) {
                   Tally total;
                   for (size_t at = 0; at < all.size(); at += size)
                     total.count += searcher.count(all.substr(at, size));
                   return total;
                 });
      Contest contest = lineup.contest(9);
      contest.kept = text;
      return contest;
    });
  }
}

double time_of_call(const Cell& cell) { return std::stod(cell.column) / cell["leapfind"]; }

// Lists each size of call that takes over twice as long as some larger one.
void list_slow_sizes(const Sheet& sheet, autotune::Table& cliffs) {
  for (auto cell = sheet.cells().begin(); cell != sheet.cells().end(); ++cell) {
    const auto faster = std::find_if(cell, sheet.cells().end(), [&](const Cell& larger) {
      return larger.row == cell->row && time_of_call(*cell) > 2 * time_of_call(larger);
    });
    if (faster != sheet.cells().end())
      cliffs.add({cell->row + ": bytes in a call", faster->column, cell->column,
                  figure_text(time_of_call(*cell) / time_of_call(*faster))});
  }
}

// Sets each cell against the one before it in its row, or else against the row's first.
void list_cliffs(const Sheet& sheet, bool against_first, autotune::Table& cliffs) {
  const Cell* from = nullptr;
  for (const Cell& cell : sheet.cells()) {
    const bool same_row = from != nullptr && from->row == cell.row;
    const double ratio = same_row ? (*from)["leapfind"] / cell["leapfind"] : 1;
    if (ratio > cliff) cliffs.add({cell.row, from->column, cell.column, figure_text(ratio)});
    if (!same_row || !against_first) from = &cell;
  }
}

}  // namespace

Report sweep_suite(const Settings& settings) {
  const auto axes = std::make_shared<Sheet>("sweep_axes");
  const auto pairs = std::make_shared<Sheet>("sweep_pairs");
  for (const size_t count : {1U, 100U}) {
    const auto kind = [&](const char* one, const char* text) {
      return fmt::format("{} {} in {}", count, one, settings.text(text).name);
    };
    for (const char* text : {"english", "dna"}) {
      add_axes(*axes, settings, kind("literal", text), {swept_text(settings, text), count});
      add_axes(*axes, settings, kind("motif", text),
               {.text = swept_text(settings, text), .count = count, .wildcard = true});
      add_axes(*axes, settings, kind("gapped", text),
               {.text = swept_text(settings, text), .count = count, .gap = 8});
      add_axes(*axes, settings, kind("with an edit", text),
               {.text = swept_text(settings, text), .count = count, .edits = 1});
      add_pairs(*pairs, settings, text, count == 1 ? 1 : 1000);
    }
    add_axes(*axes, settings, kind("Unicode", "chinese"),
             {.text = swept_text(settings, "chinese"),
              .count = count,
              .unicode = true,
              .ignore_case = true});
  }
  add_numeric_axes(*axes, settings);
  const auto calls = std::make_shared<Sheet>("sweep_calls");
  const std::string prose = swept_text(settings, "english");
  for (const size_t count : {1U, 10U, 100U}) {
    const auto add = [&](const char* kind, SweptQuery query) {
      query.text = prose;
      query.count = count;
      add_call_sizes(*calls, settings, fmt::format("{} {}", count, kind), query);
    };
    add("literal", {});
    add("with mismatches", {.mismatches = 2});
    add("gapped", {.gap = 8});
    add("with edits", {.edits = 2});
    add("Unicode", {.unicode = true, .ignore_case = true});
  }
  return [=, &settings] {
    settings.show("sweep: GB/s along each axis", axes->matrix("step", speed_of("leapfind")));
    settings.show("sweep: GB/s with a second option", pairs->matrix("with", speed_of("leapfind")));
    settings.show("sweep: nanoseconds for a call", calls->matrix("bytes", time_of_call));
    autotune::Table cliffs({"workload", "from", "to", ">times as long"});
    list_cliffs(*axes, false, cliffs);
    list_cliffs(*pairs, true, cliffs);
    list_slow_sizes(*calls, cliffs);
    settings.show("sweep: cliffs", cliffs);
  };
}

}  // namespace leapfind::bench
