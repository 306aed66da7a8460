// Searches Arrow's string and binary views.
//
// A view holds up to 12 bytes itself, or else points into one of several buffers. The short rows
// are copied together. The long ones mostly lie end to end already, and are searched one by one
// where they do not.
#pragma once

#include "engine/columns/row_search.hpp"

namespace leapfind::detail {

struct ViewColumn {
  // Empty if it is null. The row has been searched, which checks its view.
  std::string_view row(size_t index) const;

  const Byte* views;
  size_t rows;
  std::span<const void* const> buffers;
  const std::int64_t* buffer_sizes;
  const Byte* validity;  // may be null
  size_t first_bit;
};

// Throws `std::invalid_argument` for a view that leaves its buffer.
void search_views(RowSearch& search, const ViewColumn& column, RowAnswers answers);

}  // namespace leapfind::detail
