// An option's START:END.
#pragma once

#include <cstdint>
#include <string_view>

namespace leapfind::cli {

struct Span {
  std::uint64_t begin = 0;
  std::uint64_t end = UINT64_MAX;
};

// Either bound may be left out. Throws `std::invalid_argument`, which names the option.
Span span_from(std::string_view option, std::string_view text);

}  // namespace leapfind::cli
