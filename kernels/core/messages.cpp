#include "core/messages.hpp"

#include <cmath>

namespace leapfind::detail {

// macOS has `std::to_chars` for a double only from release 13.3.
std::string decimal(double value, int digits) {
  const auto places = static_cast<size_t>(digits);
  std::string text = std::to_string(std::llround(std::fmin(value * std::pow(10, digits), 1e18)));
  if (text.size() <= places) text.insert(0, places + 1 - text.size(), '0');
  return places == 0 ? text : text.insert(text.size() - places, ".");
}

}  // namespace leapfind::detail
