// Searches the arrays of Arrow's C data interface.
#pragma once

#include <stdexcept>

#include "engine/columns/result_column.hpp"

namespace leapfind::detail {

// These throw as `ColumnSearcher::search` does. Offsets in a binary column always count bytes.
std::shared_ptr<ResultColumn> search_arrow(const RowQuestion& question, const ArrowSchema& schema,
                                           const ArrowArray& array);
std::shared_ptr<ResultColumn> search_arrow(const RowQuestion& question, ArrowArrayStream& chunks);

}  // namespace leapfind::detail
