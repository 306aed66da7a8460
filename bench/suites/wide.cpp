// Strings of 16- and 32-bit units, against the standard library and the search of their bytes.

#include <random>

#include <leapfind/utf8.hpp>

#include "core/messages.hpp"
#include "field.hpp"

namespace leapfind::bench {
namespace {

template <class Unit>
std::basic_string<Unit> in_units(std::string_view utf8) {
  std::basic_string<Unit> units;
  for (size_t size = 0; !utf8.empty(); utf8.remove_prefix(size)) {
    size = utf8_length(utf8);
    // The few characters that UTF-16 spells with two units lose their high bits.
    units += static_cast<Unit>(detail::code_of(utf8.substr(0, size)));
  }
  return units;
}

// Each pattern is a piece of the text with one character exchanged, so most searches reach the end.
template <class Unit>
Contest wide_contest(const Sample& sample, size_t m, uint64_t seed) {
  using String = std::basic_string<Unit>;
  struct Kept {
    String text;
    std::vector<String> patterns;
  };
  const auto kept = std::make_shared<Kept>();
  kept->text = in_units<Unit>(valid_utf8(sample.text)).substr(0, 500'000);
  const std::basic_string_view<Unit> text = kept->text;
  std::mt19937_64 random(seed);
  while (kept->patterns.size() < 10) {
    String pattern(text.substr(random() % (text.size() - m), m));
    pattern[random() % m] = text[random() % text.size()];
    if (text.find(pattern) == npos) kept->patterns.push_back(pattern);
  }
  const auto& patterns = kept->patterns;
  const std::vector<size_t> none(patterns.size(), npos);
  return {text.size() * sizeof(Unit),
          patterns.size(),
          {{"leapfind", [=, &patterns](size_t i) { return find(text, patterns[i]); }, none},
           {"std", [=, &patterns](size_t i) { return text.find(patterns[i]); }, none},
           {"bytes",
            [=, &patterns](size_t i) {
              return find(detail::bytes_in(text), detail::bytes_in<Unit>(patterns[i]));
            }}},
          9,
          detail::bytes_in(text),
          kept};
}

}  // namespace

Report wide_suite(const Settings& settings) {
  const auto sheets =
      std::make_shared<std::array<Sheet, 2>>(std::array{Sheet("wide16"), Sheet("wide32")});
  for (const Sample& text : read_texts(settings.languages)) {
    for (const size_t m : {4U, 8U, 16U, 64U}) {
      (*sheets)[0].add(text.name, std::to_string(m),
                       [=, &settings] { return wide_contest<char16_t>(text, m, settings.seed); });
      (*sheets)[1].add(text.name, std::to_string(m),
                       [=, &settings] { return wide_contest<char32_t>(text, m, settings.seed); });
    }
  }
  return [sheets, &settings] {
    for (const size_t i : {0U, 1U}) {
      const std::string title = i == 0 ? "16-bit units" : "32-bit units";
      settings.show(title + ": GB/s", (*sheets)[i].matrix("text \\ m", speed_of("leapfind")));
      settings.show(title, (*sheets)[i].summary(
                               {{"over std::basic_string_view::find", ratio_of("leapfind", "std")},
                                {"over the search of the bytes", ratio_of("leapfind", "bytes")}}));
    }
  };
}

}  // namespace leapfind::bench
