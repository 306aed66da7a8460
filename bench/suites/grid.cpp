// Texts by pattern lengths, against every peer.

#include "field.hpp"

namespace leapfind::bench {
namespace {

Report against_peers(const Settings& settings, const std::string& name,
                     const std::shared_ptr<Sheet>& sheet) {
  return [=, &settings] {
    settings.show(name + ": leapfind, GB/s", sheet->matrix("text \\ m", speed_of("leapfind")));
    autotune::Chart chart{name + ": leapfind over the best peer",
                          {"pattern length m", true},
                          {"times as fast", true},
                          sheet->series(over_best_peer("leapfind"))};
    settings.save(name + ".svg", to_svg(chart));
    settings.show(
        name + ": summary",
        sheet->summary(
            {{"over the best peer", over_best_peer("leapfind")},
             {"over memmem", ratio_of("leapfind", "memmem")},
             {"over a plain read", ratio_of("leapfind", "read")},
             {"the same, m = 4 and 8", in_columns(4, 8, ratio_of("leapfind", "read"))},
             {"the same, m = 16 to 64", in_columns(16, 64, ratio_of("leapfind", "read"))},
             {"over the best peer, m = 16 to 64", in_columns(16, 64, over_best_peer("leapfind"))},
             {"tuned, over the best peer", over_best_peer("tuned")},
             {"tuned, over no profile", ratio_of("tuned", "leapfind")},
             {"a plain read, over the best peer", over_best_peer("read")},
             {"a plain read, GB/s", speed_of("read")}}));
    settings.show(name + ": leapfind over the best peer",
                  sheet->matrix("text \\ m", over_best_peer("leapfind")));
  };
}

size_t sum_offsets(const Searcher& searcher, std::string_view text) {
  size_t sum = 0;
  for (const size_t offset : searcher.find_all(text, Overlap::yes)) sum += offset;
  return sum;
}

}  // namespace

Report grid_suite(const Settings& settings) {
  const auto sheet = grid_sheet("grid", settings, [&](const Sample& text, auto patterns) {
    return Field(text.text, patterns).add_ours(settings).add_peers().add_read().contest();
  });
  return against_peers(settings, "grid", sheet);
}

Report find_all_suite(const Settings& settings) {
  const auto sheet = grid_sheet("find_all", settings, [&](const Sample& text, auto patterns) {
    return Field(text.text, patterns, &Tally::offset_sum)
        .add_ours(settings, sum_offsets)
        .add_peers()
        .contest();
  });
  return against_peers(settings, "find_all", sheet);
}

Report memory_suite(const Settings& settings) {
  constexpr std::array<size_t, 4> lengths = {4, 16, 64, 1024};
  const auto prepare = [&](const Sample& text, std::vector<std::string> patterns) {
    patterns.resize(2);
    // The standard searchers would take minutes here.
    return Field(gigabyte_of(text), patterns)
        .add_ours(settings)
        .add_peers("std::")
        .add_read()
        .contest(3);
  };
  const auto sheet = grid_sheet("memory", settings, prepare, lengths);
  return [=, &settings] {
    against_peers(settings, "memory", sheet)();
    settings.show("memory: leapfind over a plain read",
                  sheet->matrix("text \\ m", ratio_of("leapfind", "read")));
  };
}

}  // namespace leapfind::bench
