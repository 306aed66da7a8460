// A search that is tuned on the first half of a text, against the same search untuned and with the
// best plan that can be forced. The second half is searched.

#include <fmt/format.h>

#include <leapfind/compile.hpp>

#include "fastest_plan.hpp"
#include "hardware/clock.hpp"
#include "row_lists.hpp"

namespace leapfind::bench {
namespace {

constexpr size_t longest_call = 1'000'000;

std::vector<Pattern> patterns_like(const Pattern& like, const std::vector<std::string>& texts) {
  std::vector<Pattern> patterns(texts.size(), like);
  for (size_t i = 0; i < texts.size(); ++i) patterns[i].text = texts[i];
  return patterns;
}

struct NamedPatterns {
  std::string name;
  bool is_list;
  std::vector<Pattern> patterns;
};

std::vector<NamedPatterns> searches_for(std::string_view text, std::uint64_t seed) {
  const std::vector<std::string> list = list_from(text, text.substr(text.size() / 2, 200'000), 12);
  std::vector<std::string> plain = list;
  std::erase_if(plain, [](const std::string& item) {
    return std::ranges::any_of(item, [](char byte) { return byte < ' ' || byte > '~'; });
  });
  const std::vector<std::string> one = some_of(plain, 1, seed);
  std::string gapped;
  for (const char byte : one[0]) gapped += fmt::format("{:02x} ", byte);
  return {{"exact", false, patterns_like({}, one)},
          {"2 mismatches", false, patterns_like({.text = {}, .mismatches = 2}, one)},
          {"a gap", false, {{gapped.replace(15, 5, "[1-8]"), Syntax::hex}}},
          {"2 edits", false, patterns_like({.text = {}, .edits = 2}, one)},
          {"Unicode", false,
           patterns_like({.text = {}, .ignore_case = Folding::full, .canonical = true}, one)},
          {"30 phrases", true, patterns_like({}, some_of(list, 30, seed))},
          {"2000 phrases", true, patterns_like({}, some_of(list, 2000, seed))},
          {"100 rules", true, patterns_like({}, rules_from(text, 100, seed))},
          {"3000 rules", true, patterns_like({}, rules_from(text, 3000, seed))},
          {"200 with a mismatch", true,
           patterns_like({.text = {}, .mismatches = 1}, some_of(list, 200, seed))}};
}

Contest tuned_contest(const Sample& sample, const std::vector<Pattern>& patterns, size_t call_size,
                      const Settings& settings, std::vector<double>& tuning_seconds) {
  const size_t half = sample.text.size() / 2;
  const std::string_view searched = std::string_view(sample.text).substr(half, longest_call);
  const size_t size = std::min(call_size, searched.size());
  // The profile goes through a file, as a user's does.
  const std::filesystem::path file = settings.out / "tuned.json";
  std::filesystem::remove(file);
  const SetSearcher untuned = compile(patterns);
  tuning_seconds.push_back(autotune::time_of(autotune::steady_seconds, [&] {
    autotune::save_profile(autotune::tune({.searcher = untuned,
                                           .samples = {{sample.name, sample.text.substr(0, half)}},
                                           .call_sizes = {size}})
                               .profile,
                           file);
  }));
  const auto forced = [&](size_t /*index*/, const std::string& plan) {
    return compile(patterns, {.kernel = plan});
  };
  Lineup lineup(searched);
  lineup.add("tuned", counting_in_calls(size, compile(patterns, {.profile = Profile::load(file)})));
  lineup.add("untuned", counting_in_calls(size, untuned));
  lineup.add("forced", counting_in_calls(size, forced(0, fastest_plan(searched, size, 1, forced))));
  return lineup.contest(41);
}

}  // namespace

Report tuned_suite(const Settings& settings) {
  const auto lists = std::make_shared<Sheet>("tuned/lists");
  const auto others = std::make_shared<Sheet>("tuned/one");
  const auto seconds = std::make_shared<std::vector<double>>();
  for (const Sample& sample : read_texts(settings.rows)) {
    const auto text = std::make_shared<const Sample>(sample);
    for (const NamedPatterns& search : searches_for(sample.text, settings.seed)) {
      for (const size_t size : {size_t{100}, size_t{1400}, longest_call}) {
        (search.is_list ? lists : others)
            ->add(sample.name + ", " + search.name, std::to_string(size), [=, &settings] {
              return tuned_contest(*text, search.patterns, size, settings, *seconds);
            });
      }
    }
  }
  return [=, &settings] {
    const std::vector<std::pair<std::string, Figure>> figures = {
        {"tuned over untuned", ratio_of("tuned", "untuned")},
        {"tuned over the best forced plan", ratio_of("tuned", "forced")}};
    for (const auto& sheet : {lists, others}) {
      for (const auto& [title, figure] : figures)
        settings.show(title, sheet->matrix("search \\ bytes", figure));
      settings.show("The same in the mean", sheet->summary(figures));
    }
    if (seconds->empty()) return;
    autotune::Table times({">median", ">longest"});
    times.add({figure_text(autotune::median(*seconds)), figure_text(std::ranges::max(*seconds))});
    settings.show("Seconds to tune one search", times);
  };
}

}  // namespace leapfind::bench
