#include "report/units.hpp"

#include <fmt/format.h>

#include "core/messages.hpp"

namespace leapfind::autotune {

std::string size_text(double bytes) {
  for (const char* unit : {"B", "KiB", "MiB"}) {
    if (bytes < 1024) return fmt::format("{:.4g} {}", bytes, unit);
    bytes /= 1024;
  }
  return fmt::format("{:.4g} GiB", bytes);
}

std::string caches_text(const std::vector<Bandwidth>& caches) {
  if (caches.empty()) return "none found";
  return detail::listed(caches, [](const Bandwidth& cache) {
    return fmt::format("{} at {:.0f} GB/s", size_text(cache.size), cache.speed);
  });
}

std::string speed_text(double speed) {
  return fmt::format("{:.{}f}", speed, speed >= 10 ? 1 : (speed >= 0.1 ? 2 : 3));
}

}  // namespace leapfind::autotune
