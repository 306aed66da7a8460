// The Unicode data, from utf8proc.
#pragma once

#include "unicode/unicode_data.hpp"

namespace leapfind::detail {

extern const UnicodeData utf8proc_data;

}  // namespace leapfind::detail
