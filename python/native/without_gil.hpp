// Lets other threads run during a long search, which still answers Ctrl-C.
#pragma once

#include <nanobind/nanobind.h>

#include <optional>

#include "plan/race.hpp"

namespace leapfind::python {

class WithoutGil {
 public:
  // On a short text, taking the lock back could take longer than the search.
  static constexpr std::size_t short_text = 64 * detail::kib;

  explicit WithoutGil(bool release = true) {
    if (release) released_.emplace();
  }

  // Throws what a signal's handler raises.
  void check_signals() {
    const std::uint64_t now = detail::steady_nanoseconds();
    if (now - checked_ < interval) return;
    const nanobind::gil_scoped_acquire acquired;
    if (PyErr_CheckSignals() != 0) throw nanobind::python_error();
    checked_ = now;
  }

  // Calls `search(done, size)` for slices of `total` until it returns false. They grow for as long
  // as they are quick.
  template <class Search>
  void in_slices(std::size_t total, const Search& search) {
    for (std::size_t done = 0, size = short_text; done < total;) {
      const std::uint64_t start = detail::steady_nanoseconds();
      size = std::min(size, total - done);
      if (!search(done, size) || (done += size) == total) return;
      const bool quick = detail::steady_nanoseconds() - start < interval / 16;
      size = std::min(quick ? 16 * size : size, 32 * detail::mib);
      check_signals();
    }
  }

 private:
  static constexpr std::uint64_t interval = 50'000'000;

  std::optional<nanobind::gil_scoped_release> released_;
  std::uint64_t checked_ = detail::steady_nanoseconds();
};

}  // namespace leapfind::python
