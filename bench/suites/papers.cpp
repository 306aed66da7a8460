// The skip kernels against textbook loops, and the experiments of the papers that define them.

#include <fmt/format.h>

#include <numeric>

#include "exact/multiwindow.hpp"
#include "field.hpp"

namespace leapfind::bench {
namespace {

using detail::Byte;

// Quick Search with `past` 1 and Horspool with `past` 0: compare byte by byte, then shift.
template <size_t past>
Search textbook(std::string_view pattern) {
  const size_t m = pattern.size();
  const size_t pivot = m - 1 + past;
  std::array<size_t, 256> shifts{};
  shifts.fill(pivot + 1);
  for (size_t i = 0; i < pivot; ++i) shifts[static_cast<Byte>(pattern[i])] = pivot - i;
  return [=](std::string_view text) {
    Tally tally;
    // Quick Search reads the terminator that the benchmark's strings have.
    const Byte* const bytes = detail::bytes_of(text);
    for (size_t start = 0; start + m <= text.size(); start += shifts[bytes[start + pivot]]) {
      size_t agreed = 0;
      while (agreed < m && text[start + agreed] == pattern[agreed]) ++agreed;
      if (agreed == m) tally.add(start);
    }
    return tally;
  };
}

Field against_textbook(std::string_view text, std::vector<std::string> patterns,
                       const std::vector<std::string>& plans) {
  Field field(text, std::move(patterns));
  field.add_rival("QS", textbook<1>);
  for (const std::string& plan : plans) field.add(plan, {.sample = text, .kernel = plan});
  return field;
}

// D2, D3 or D4 as the multi-window paper fills it: all at once, then for each pattern byte.
void fill_by_element(std::span<Byte> table, std::span<const uint32_t> skips, size_t windows) {
  const size_t m = skips[0];
  const auto store = [&](size_t index, size_t value) {
    table[index] = static_cast<Byte>(value);
    asm volatile("" ::: "memory");  // or the compiler would turn the loops into block fills
  };
  for (size_t i = 0; i < table.size(); ++i) store(i, windows * m);
  for (size_t block = 1; windows-- > 0; block *= skips.size()) {
    for (size_t outer = 0; outer < table.size(); outer += block * skips.size()) {
      for (size_t symbol = 1; symbol < skips.size(); ++symbol) {
        if (skips[symbol] == m) continue;
        for (size_t i = 0; i < block; ++i)
          store(outer + symbol * block + i, windows * m + skips[symbol]);
      }
    }
  }
}

void fill_by_block(std::span<Byte> table, std::span<const uint32_t> skips, size_t windows) {
  detail::fill_window_table(table, skips, skips, windows);
}

// For a pattern of 8 distinct symbols among `classes`.
Contest fill_contest(size_t windows, size_t classes) {
  constexpr size_t m = 8;
  constexpr size_t repeats = 100;
  std::vector<uint32_t> skips(classes, m);
  std::iota(skips.begin() + 1, skips.begin() + 1 + m, 0);
  const auto table =
      std::make_shared<std::vector<Byte>>(static_cast<size_t>(std::pow(classes, windows)));
  const auto repeated = [=](auto fill) {
    return [=](size_t /*trial*/) {
      for (size_t i = 0; i < repeats; ++i) fill(*table, skips, windows);
      return size_t{(*table)[classes + 2]};
    };
  };
  const std::vector<size_t> expected = {(windows - 2) * m};
  return {repeats * table->size(),
          1,
          {{"block", repeated(fill_by_block), expected},
           {"element", repeated(fill_by_element), expected}}};
}

}  // namespace

Report skip_suite(const Settings& settings) {
  const std::vector<std::string> plans = {"qs",
                                          "horspool",
                                          "qlqs",
                                          "tbm",
                                          "multiwindow",
                                          "probe",
                                          "qlqs:cursors=1",
                                          "multiwindow:cursors=1",
                                          "tbm:cursors=1",
                                          "tbm:cursors=1,unroll=1"};
  const Sample& text = settings.text("english");
  const auto sheet = std::make_shared<Sheet>("skip");
  for (const size_t m : {4U, 8U, 16U, 32U}) {
    sheet->add(text.name, std::to_string(m), [=, &text, &settings] {
      Field field =
          against_textbook(text.text, cut_patterns(text.text, m, 10, settings.seed), plans);
      const auto padded = std::make_shared<PaddedText>(text.text);
      // Both search the copy, so that they find the same in the caches.
      field.add("bounded", {.kernel = "tbm:cursors=1"},
                [=](const Searcher& searcher, auto /*text*/) {
                  return searcher.count(padded->view(), Overlap::yes);
                });
      field.add("sentinel", {.kernel = "tbm:cursors=1"},
                [=](const Searcher& searcher, auto /*text*/) {
                  return searcher.count(*padded, Overlap::yes);
                });
      return field.contest();
    });
  }
  return [=, &settings] {
    std::vector<std::pair<std::string, Figure>> figures;
    figures.reserve(plans.size() + 3);
    for (const std::string& plan : plans) figures.emplace_back(plan, ratio_of(plan, "QS"));
    figures.emplace_back("tbm, unrolled over not",
                         ratio_of("tbm:cursors=1", "tbm:cursors=1,unroll=1"));
    figures.emplace_back("tbm, sentinels over none", ratio_of("sentinel", "bounded"));
    figures.emplace_back("textbook Quick Search, GB/s", speed_of("QS"));
    settings.show("skip: over textbook Quick Search, m = 4 to 32", sheet->summary(figures));
  };
}

Report qlqs_suite(const Settings& settings) {
  const auto one_cursor = [](size_t z) { return fmt::format("qlqs:z={},cursors=1", z); };
  const auto sweep = std::make_shared<Sheet>("qlqs");
  for (const Sample* text : {&settings.text("english"), &settings.text("dna")}) {
    for (const size_t m : {2U, 5U, 12U}) {
      for (size_t z = m; z <= 2 * m + 2; ++z) {
        sweep->add(fmt::format("{}, m = {}", text->name, m), std::to_string(z), [=, &settings] {
          Field field = against_textbook(text->text, cut_patterns(text->text, m, 4, settings.seed),
                                         {"qs:cursors=1"});
          return field.add("qlqs", {.kernel = one_cursor(z)}).contest(3);
        });
      }
    }
  }
  const auto best_case = std::make_shared<Sheet>("qlqs_best_case");
  const auto letters = std::make_shared<std::string>(random_text("abcdefghij", 4'000'000));
  for (const size_t m : {1U, 4U, 16U, 64U, 256U}) {
    best_case->add("disjoint", std::to_string(m), [=] {
      Field field = against_textbook(*letters, {random_text("0123456789", m)}, {});
      return field.add("qlqs", {.kernel = one_cursor(2 * m + 1)}).contest(21);
    });
  }
  return [=, &settings] {
    const Figure gain = ratio_of("qlqs", "QS");
    settings.show("qlqs: one cursor over textbook Quick Search", sweep->matrix("text \\ z", gain));
    settings.show("qlqs: one cursor over qs with one",
                  sweep->matrix("text \\ z", ratio_of("qlqs", "qs:cursors=1")));
    settings.show("qlqs: its best case", best_case->matrix("alphabets \\ m", gain));
    settings.save("qlqs.svg", autotune::to_svg({"One-cursor QLQS against z",
                                                {"z"},
                                                {"times textbook Quick Search"},
                                                sweep->series(gain)}));
  };
}

Report windows_suite(const Settings& settings) {
  const auto text = std::make_shared<std::string>(random_text(thirty_two_symbols, 10'000'000));
  const auto sheet = std::make_shared<Sheet>("windows");
  for (size_t m = 2; m <= 12; ++m) {
    sheet->add("random32", std::to_string(m), [=, &settings] {
      Field field = against_textbook(*text, cut_patterns(*text, m, 2, settings.seed), {});
      field.add_rival("Horspool", textbook<0>);
      for (const int windows : {2, 3, 4}) {
        field.add(fmt::format("D{}", windows),
                  {.kernel = fmt::format("multiwindow:windows={},cursors=1", windows)});
      }
      return field.contest();
    });
  }
  const auto fills = std::make_shared<Sheet>("fill");
  fills->add("D2", "128", [] { return fill_contest(2, 128); });
  fills->add("D3", "32", [] { return fill_contest(3, 32); });
  fills->add("D4", "16", [] { return fill_contest(4, 16); });
  return [=, &settings] {
    std::vector<std::pair<std::string, Figure>> figures;
    autotune::Chart chart{
        "One cursor on 32 random symbols", {"m"}, {"times textbook Horspool"}, {}};
    for (const char* name : {"QS", "D2", "D3", "D4"}) {
      figures.emplace_back(name, ratio_of(name, "Horspool"));
      chart.series.push_back({name, sheet->series(figures.back().second).front().points});
    }
    settings.show("windows: over textbook Horspool, m = 2 to 12", sheet->summary(figures));
    settings.show("windows: filling the table",
                  fills->list("table", "classes",
                              {{"by block over by element", ratio_of("block", "element")}}));
    settings.save("windows.svg", autotune::to_svg(chart));
  };
}

}  // namespace leapfind::bench
