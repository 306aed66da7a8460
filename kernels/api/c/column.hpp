// Turns the C interface's column into that of C++.
#pragma once

#include <leapfind/columns.hpp>

#include "api/c/handles.hpp"

namespace leapfind::c_interface {

inline StringColumn column_from(const leapfind_column& from) {
  StringColumn column{checked_view(from.data, from.size), {}, from.validity, from.first_bit};
  if (from.rows == 0) return column;
  if (from.offset_bits != 32 && from.offset_bits != 64)
    throw std::invalid_argument("offsets have 32 or 64 bits");
  if (from.offset_bits == 32) {
    column.offsets =
        std::span(static_cast<const std::int32_t*>(given(from.offsets)), from.rows + 1);
  } else {
    column.offsets =
        std::span(static_cast<const std::int64_t*>(given(from.offsets)), from.rows + 1);
  }
  return column;
}

}  // namespace leapfind::c_interface
