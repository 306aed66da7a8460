#include "columns/view_search.hpp"

#include <numeric>
#include <stdexcept>

namespace leapfind::detail {
namespace {

struct View {
  uint32_t size;
  uint32_t prefix;
  uint32_t buffer;
  uint32_t offset;
};
constexpr size_t longest_inline = 12;
constexpr size_t most_views = 1024;

class ViewSearch {
 public:
  ViewSearch(RowSearch& search, const ViewColumn& column, RowAnswers answers)
      : search_(search), column_(column), answers_(answers) {}

  // In each of these two, the other's rows are empty.
  void search_short_rows(size_t first, size_t rows) {
    copies_.resize(std::max(copies_.size(), rows * longest_inline));
    size_t size = 0;
    // The offsets come first, so that no load waits for the address of a store.
    for (size_t i = 0; i < rows; ++i) {
      const size_t length = view_at(first + i).size;
      offsets_[i + 1] = static_cast<std::int64_t>(size += length <= longest_inline ? length : 0);
    }
    for (size_t i = 0; i < rows; ++i)
      std::memcpy(copies_.data() + offsets_[i], column_.views + sizeof(View) * (first + i) + 4,
                  longest_inline);
    search({copies_.data(), size}, first, rows);
  }

  void search_long_rows(size_t first, size_t rows) {
    View anchor{};
    for (size_t i = 0; i < rows && anchor.size <= longest_inline; ++i) anchor = view_at(first + i);
    if (anchor.size <= longest_inline) return;
    size_t size = 0;
    size_t strays = 0;
    for (size_t i = 0; i < rows; ++i) {
      const View view = view_at(first + i);
      const size_t is_long = 0 - size_t{view.size > longest_inline};
      strays |= is_long & ((view.buffer ^ anchor.buffer) | (view.offset ^ (anchor.offset + size)));
      offsets_[i + 1] = static_cast<std::int64_t>(size += view.size & is_long);
    }
    if (strays == 0) return search(bytes_at(anchor, size, first), first, rows);
    // Views may share their bytes, so a copy could be far larger than the column.
    if (size > mib) {
      search_long_rows(first, rows / 2);
      return search_long_rows(first + rows / 2, rows - rows / 2);
    }
    copies_.resize(std::max(copies_.size(), size));
    for (size_t i = 0; i < rows; ++i) {
      const View view = view_at(first + i);
      if (view.size > longest_inline)
        bytes_at(view, view.size, first + i).copy(copies_.data() + offsets_[i], view.size);
    }
    search({copies_.data(), size}, first, rows);
  }

 private:
  // That of a null row may hold anything.
  View view_at(size_t row) const {
    const bool null =
        column_.validity != nullptr && !bit_at(column_.validity, column_.first_bit + row);
    return null ? View() : load<View>(column_.views + sizeof(View) * row);
  }

  std::string_view bytes_at(const View& view, size_t size, size_t row) const {
    if (view.buffer >= column_.buffers.size() ||
        static_cast<std::int64_t>(view.offset + size) > column_.buffer_sizes[view.buffer]) {
      throw std::invalid_argument("the view of row " + std::to_string(answers_.first_row + row) +
                                  ", or of one soon after it, leaves its buffer");
    }
    return {static_cast<const char*>(column_.buffers[view.buffer]) + view.offset, size};
  }

  void search(std::string_view data, size_t first, size_t rows) {
    search_.search(data, std::span<const std::int64_t>(offsets_).first(rows + 1),
                   answers_.from(first));
  }

  RowSearch& search_;
  const ViewColumn& column_;
  RowAnswers answers_;
  std::array<std::int64_t, most_views + 1> offsets_{};
  std::string copies_;
};

}  // namespace

void search_views(RowSearch& search, const ViewColumn& column, size_t shortest_match,
                  RowAnswers answers) {
  search.expect(
      std::accumulate(column.buffer_sizes, column.buffer_sizes + column.buffers.size(), size_t{0}));
  ViewSearch views(search, column, answers);
  for (size_t first = 0; first < column.rows; first += most_views) {
    const size_t rows = std::min(most_views, column.rows - first);
    if (shortest_match <= longest_inline) views.search_short_rows(first, rows);
    views.search_long_rows(first, rows);
  }
}

}  // namespace leapfind::detail
