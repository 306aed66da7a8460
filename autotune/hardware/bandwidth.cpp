#include "hardware/bandwidth.hpp"

#include <bit>

#include <leapfind/autotune.hpp>

#include "core/bytes.hpp"
#include "hardware/plain_read.hpp"
#include "platform/topology.hpp"

namespace leapfind::autotune {

using detail::kib;
using detail::mib;
using std::size_t;

namespace {

// One load from each cache line.
void touch_lines(std::string_view text) {
  const volatile char* const bytes = text.data();
  LEAPFIND_UNROLL(8)
  for (size_t at = 0; at < text.size(); at += 64) static_cast<void>(+bytes[at]);
}

// Noise only ever slows a read, so each point keeps its best of many sweeps.
template <class Read>
void sweep(std::vector<Bandwidth>& curve, std::string_view arena, const Clock& clock,
           const Read& read) {
  for (Bandwidth& point : curve) {
    const std::string_view text = arena.substr(0, point.size);
    const size_t repeats = std::max<size_t>(1, 4 * mib / point.size);
    for (int pass = 0; pass < (point.size <= 32 * mib ? 3 : 1); ++pass) {
      const double taken = time_of(clock, [&] {
        for (size_t i = 0; i < repeats; ++i) read(text);
      });
      point.speed = std::max(point.speed, static_cast<double>(repeats * point.size) / taken / 1e9);
    }
  }
}

}  // namespace

size_t arena_size(double budget_seconds) {
  if (budget_seconds >= 20) return 512 * mib;
  if (budget_seconds >= 5) return 256 * mib;
  return budget_seconds >= 1.5 ? 128 * mib : 64 * mib;
}

void measure_bandwidth(Machine& machine, std::string_view arena, double seconds,
                       const Clock& clock) {
  machine.curve.clear();
  for (size_t size = 8 * kib; size <= arena.size(); size *= 2) {
    machine.curve.push_back({size, 0});
    // Caches come in sizes such as 48 KiB too; main memory needs no such detail.
    if (size < std::min(arena.size(), 64 * mib)) machine.curve.push_back({size + size / 2, 0});
  }
  // A second-level cache may keep up with a plain read, but not with one load a line.
  Machine by_lines;
  std::ranges::copy_if(machine.curve, std::back_inserter(by_lines.curve),
                       [](const Bandwidth& point) { return point.size <= 192 * kib; });
  const double deadline = clock() + seconds;
  for (double taken = 0; taken == 0 || clock() + taken < deadline;) {
    taken = time_of(clock, [&] {
      sweep(machine.curve, arena, clock, plain_read);
      sweep(by_lines.curve, arena, clock, touch_lines);
    });
  }
  find_caches(machine);
  find_caches(by_lines);
  if (by_lines.caches.empty() ||
      (!machine.caches.empty() && machine.caches.front().size <= 192 * kib))
    return;
  machine.caches.insert(
      machine.caches.begin(),
      *std::ranges::find(machine.curve, by_lines.caches.front().size, &Bandwidth::size));
}

void find_caches(Machine& machine) {
  // Neighbouring levels differ by a third or more, and points within one by under a fifth.
  constexpr double same_level = 0.8;
  constexpr size_t shortest_plateau = 3;
  std::vector<Bandwidth> curve = machine.curve;
  // A larger buffer is never really faster, so a dip is noise.
  for (size_t i = curve.size(); i-- > 1;)
    curve[i - 1].speed = std::max(curve[i - 1].speed, curve[i].speed);

  machine.caches.clear();
  machine.memory_speed = curve.empty() ? 0 : curve.back().speed;
  for (size_t first = 0; first < curve.size() && curve[first].speed > 1.5 * machine.memory_speed;) {
    size_t end = first;
    while (end < curve.size() && curve[end].speed >= same_level * curve[first].speed) ++end;
    if (end - first < shortest_plateau) {
      ++first;  // on the slope between two levels
      continue;
    }
    machine.caches.push_back({curve[end - 1].size, curve[(first + end) / 2].speed});
    first = end;
  }
}

Limits limits_for(const Machine& machine) {
  Limits limits;
  if (machine.caches.empty()) return limits;
  const auto largest_up_to = [&](size_t most, size_t otherwise) {
    for (const Bandwidth& cache : machine.caches) {
      if (cache.size <= most) otherwise = cache.size;
    }
    return otherwise;
  };
  // Sizes tell the levels apart, because a narrow target reads two of them at one speed.
  const size_t first_level = largest_up_to(128 * kib, limits.table);
  limits.core_text = std::max(largest_up_to(3 * mib, limits.core_text), 256 * kib);
  limits.cache_text = std::max(machine.caches.back().size, limits.core_text);
  limits.table = std::clamp(std::bit_floor(first_level), 8 * kib, 64 * kib);
  // What streams in from the last cache during its latency, taken to be 15 ns.
  const auto in_flight = static_cast<size_t>(machine.caches.back().speed * 15);
  limits.prefetch = std::clamp(std::bit_ceil(in_flight), kib, limits.table / 8);
  // The copy's source and its destination both pass through the core's cache.
  limits.file_buffer = std::clamp(std::bit_ceil(limits.core_text) / 4, 64 * kib, 512 * kib);
  return limits;
}

Machine measure_machine(double seconds) {
  const double deadline = steady_seconds() + seconds;
  Topology topology;
  topology.pin_to_one_kind();
  Machine machine = topology.describe();
  const std::string arena(arena_size(10 * seconds), 'a');
  measure_bandwidth(machine, arena, deadline - steady_seconds(), steady_seconds);
  return machine;
}

}  // namespace leapfind::autotune
