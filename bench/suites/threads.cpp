// Threads and streams, over one thread and one buffer.

#include <fmt/format.h>

#include <atomic>

#include <leapfind/stream.hpp>

#include "compile/access.hpp"
#include "engine/parallel_search.hpp"
#include "field.hpp"
#include "hardware/plain_read.hpp"

namespace leapfind::bench {
namespace {

size_t read_on_two_threads(std::string_view text) {
  constexpr size_t piece = 1 << 20;
  std::atomic<size_t> next = 0;
  run_on_threads(2, [&] {
    for (size_t at = 0; (at = next.fetch_add(piece)) < text.size();)
      autotune::plain_read(text.substr(at, piece));
  });
  return 0;
}

// `counting` a pattern of the text, or else finding one that is only at its end.
Contest one_and_two(const Settings& settings, size_t size, bool counting) {
  const Sample& sample = settings.text("english");
  std::string& buffer = gigabyte_of(sample);
  const std::string late = fmt::format("only at {}", size);
  buffer.replace(size - late.size(), late.size(), late);
  const std::string_view text = std::string_view(buffer).substr(0, size);
  const std::string pattern =
      counting ? cut_patterns(sample.text, 8, 1, settings.seed).front() : late;
  const Searcher searcher(pattern, {.profile = settings.profile});
  const size_t expected = counting ? Field(text, {pattern}).expected().front() : size - late.size();
  const ParallelSearcher two(searcher, {2});
  return {
      size,
      1,
      {{"one",
        [=](size_t /*trial*/) {
          return counting ? searcher.count(text, Overlap::yes) : searcher.find(text);
        },
        {expected}},
       {"two",
        [=](size_t /*trial*/) { return counting ? two.count(text, Overlap::yes) : two.find(text); },
        {expected}},
       {"read", [=](size_t /*trial*/) { return autotune::plain_read(text); }},
       {"read on two", [=](size_t /*trial*/) { return read_on_two_threads(text); }}},
      15};
}

// As a percentage of the distance. With pieces that grow, the iteration loss is twice the braking
// loss. The other threads also sit out the first stretch, and then their own start.
double predicted_loss(size_t threads, double distance, const autotune::Limits& limits) {
  const double braking = detail::braking_loss(
      threads,
      detail::best_piece_length(threads, distance, static_cast<double>(limits.piece_cost)));
  return 100 * (3 * braking + static_cast<double>((2 * threads - 1) * limits.thread_cost)) /
         distance;
}

}  // namespace

Report threads_suite(const Settings& settings) {
  const auto sheet = std::make_shared<Sheet>("threads");
  sheet->add("count", "1000", [&] { return one_and_two(settings, 1'000'000'000, true); });
  for (const size_t megabytes : {100U, 300U, 1000U}) {
    sheet->add("leftmost", std::to_string(megabytes),
               [&, megabytes] { return one_and_two(settings, megabytes * 1'000'000, false); });
  }
  return [=, &settings] {
    const autotune::Limits limits =
        detail::Access::engine(Searcher("a", {.profile = settings.profile})).limits();
    settings.show("threads: two over one",
                  sheet->list("search", "MB",
                              {{"leapfind", ratio_of("two", "one")},
                               {"a plain read", ratio_of("read on two", "read")},
                               {"predicted loss, %",
                                [&](const Cell& cell) {
                                  return predicted_loss(2, std::stod(cell.column) * 1e6, limits);
                                }},
                               {"measured loss, %", [](const Cell& cell) {
                                  return 100 * (2 * cell["one"] / cell["two"] - 1);
                                }}}));
    autotune::Table model({">threads", ">last piece, KiB", ">loss, %", ">speed-up"});
    for (size_t threads = 4; threads <= 64; threads *= 2) {
      const double loss = predicted_loss(threads, 1e9, limits);
      model.add({std::to_string(threads),
                 figure_text(detail::best_piece_length(threads, 1e9,
                                                       static_cast<double>(limits.piece_cost)) /
                             1024),
                 figure_text(loss), figure_text(static_cast<double>(threads) / (1 + loss / 100))});
    }
    settings.show(
        fmt::format("threads: the model at 1 GB, with a piece costing {} bytes and a start {}",
                    limits.piece_cost, limits.thread_cost),
        model);
  };
}

namespace {

constexpr size_t chunk_size = 64 << 10;

Contest chunks_in_separate_buffers(std::string_view text,
                                   const std::vector<std::string>& patterns) {
  const auto chunks = std::make_shared<std::vector<std::string>>();
  for (size_t at = 0; at < text.size(); at += chunk_size)
    chunks->emplace_back(text.substr(at, chunk_size));
  Contest contest = Field(text, patterns)
                        .add("buffer", {})
                        .add("stream", {},
                             [chunks](const Searcher& searcher, std::string_view /*text*/) {
                               Stream stream(searcher, Overlap::yes);
                               size_t count = 0;
                               for (const std::string& chunk : *chunks) count += stream.feed(chunk);
                               return count;
                             })
                        .contest(15);
  // Reading one copy before each trial would favour it. Taking turns keeps both in the cache.
  contest.cached = {};
  return contest;
}

}  // namespace

Report stream_suite(const Settings& settings) {
  const auto in_chunks = [](const Searcher& searcher, std::string_view text) {
    Stream stream(searcher, Overlap::yes);
    size_t count = 0;
    for (size_t at = 0; at < text.size(); at += chunk_size)
      count += stream.feed(text.substr(at, chunk_size));
    return count;
  };
  const auto sheet = grid_sheet("stream", settings, [](const Sample& text, auto patterns) {
    return chunks_in_separate_buffers(text.text, patterns);
  });
  const auto large = std::make_shared<Sheet>("stream_1GB");
  for (const char* name : {"english", "dna"}) {
    const Sample& text = settings.text(name);
    for (const size_t m : {4U, 16U, 64U, 256U, 1024U}) {
      large->add(text.name, std::to_string(m), [=, &text, &settings] {
        return Field(gigabyte_of(text), cut_patterns(text.text, m, 2, settings.seed))
            .add("buffer", {})
            .add("stream", {}, in_chunks)
            .contest();
      });
    }
  }
  return [=, &settings] {
    settings.show("stream: 64 KiB chunks over one buffer, on 1 GB",
                  large->matrix("text \\ m", ratio_of("stream", "buffer")));
    settings.show("stream: summary on 1 GB",
                  large->summary({{"over one buffer", ratio_of("stream", "buffer")}}));
    settings.show("stream: 64 KiB chunks over one buffer",
                  sheet->matrix("text \\ m", ratio_of("stream", "buffer")));
    settings.show("stream: summary",
                  sheet->summary(
                      {{"over one buffer", ratio_of("stream", "buffer")},
                       {"the same, m up to 64", in_columns(1, 64, ratio_of("stream", "buffer"))}}));
  };
}

}  // namespace leapfind::bench
