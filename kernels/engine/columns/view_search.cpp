#include "engine/columns/view_search.hpp"

#include <memory>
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
constexpr size_t most_views = 2048;

class ViewSearch {
 public:
  ViewSearch(RowSearch& search, const ViewColumn& column, RowAnswers answers)
      : search_(search), column_(column), answers_(answers) {}

  void search_batch(size_t first, size_t rows) {
    const LongRows long_rows = measure(first, rows);
    const auto spanned = static_cast<size_t>(offsets_[rows] - offsets_[0]);
    if (long_rows.in_order && spanned <= 2 * long_rows.bytes + longest_inline * rows) {
      const View all{0, 0, long_rows.buffer, 0};
      if (long_rows.bytes > 0)
        search(bytes_at(all, static_cast<size_t>(offsets_[rows]), first), rows,
               answers_.from(first));
    } else {
      search_long_rows_alone(first, rows);
    }
    search_short_rows(first, rows);
  }

 private:
  // What a batch has of rows that do not fit their views.
  struct LongRows {
    uint32_t buffer;
    size_t bytes;
    bool in_order;  // whether they ascend in one buffer, with gaps only where a short row is
  };

  // Notes the short rows, and the offsets that the rows have if they are in order. A short row
  // takes the gap in its place, so its answer means nothing.
  LongRows measure(size_t first, size_t rows) {
    View anchor{};
    for (size_t i = 0; i < rows && anchor.size <= longest_inline; ++i) anchor = view_at(first + i);
    uint64_t end = anchor.offset;
    uint64_t bytes = 0;
    uint64_t strays = 0;
    uint64_t was_long = 0;
    for (size_t base = 0; base < rows; base += 64) {
      uint64_t shorts = 0;
      for (size_t i = base; i < std::min(rows, base + 64); ++i) {
        const View view = view_at(first + i);
        const uint64_t is_long = 0 - uint64_t{view.size > longest_inline};
        const uint64_t gap = (view.offset - end) & is_long;
        strays |=
            ((view.buffer ^ anchor.buffer) & is_long) | (gap & (was_long | uint64_t{1} << 63));
        offsets_[i] = static_cast<std::int64_t>(end + gap);
        end += gap + (view.size & is_long);
        bytes += view.size & is_long;
        shorts |= (~is_long & 1) << i % 64;
        was_long = is_long;
      }
      shorts_[base / 64] = shorts;
    }
    offsets_[rows] = static_cast<std::int64_t>(end);
    return {anchor.buffer, bytes, strays == 0};
  }

  void search_long_rows_alone(size_t first, size_t rows) const {
    // Such rows may lie anywhere, so the hardware cannot foresee them.
    constexpr size_t ahead = 8;
    for (size_t row = first; row < first + rows; ++row) {
      if (const View later = view_at(std::min(row + ahead, column_.rows - 1));
          later.size > longest_inline && later.buffer < column_.buffers.size())
        prefetch_line(std::bit_cast<std::uintptr_t>(column_.buffers[later.buffer]) + later.offset);
      if (const View view = view_at(row); view.size > longest_inline)
        search_.search_alone(bytes_at(view, view.size, row), answers_.from(row));
    }
    if (const OnProgress& on_progress = search_.question().options.on_progress) on_progress();
  }

  void search_short_rows(size_t first, size_t rows) {
    size_t count = 0;
    for (size_t base = 0; base < rows; base += 64) {
      for (uint64_t bits = shorts_[base / 64]; bits != 0; bits &= bits - 1)
        places_[count++] = static_cast<std::uint16_t>(base + lowest_bit(bits));
    }
    const RowQuestion& question = search_.question();
    std::array<Byte, most_views / 8> bits{};
    std::fill_n(numbers_.begin(), count, no_match_for(question.wanted));
    const RowAnswers own{answers_.bits != nullptr ? bits.data() : nullptr, numbers_.data()};
    if (question.shortest() <= longest_inline) {
      copies_.resize(std::max(copies_.size(), count * longest_inline));
      offsets_[0] = 0;
      // The offsets come first, so that no load waits for the address of a store.
      for (size_t i = 0; i < count; ++i)
        offsets_[i + 1] = offsets_[i] + view_at(first + places_[i]).size;
      for (size_t i = 0; i < count; ++i)
        std::memcpy(copies_.data() + offsets_[i],
                    column_.views + sizeof(View) * (first + places_[i]) + 4, longest_inline);
      short_search_.search({copies_.data(), static_cast<size_t>(offsets_[count])},
                           std::span<const std::int64_t>(offsets_).first(count + 1), own);
    }
    for (size_t i = 0; i < count; ++i) answers_.set(first + places_[i], own[i]);
  }

  // The view of a null row may hold anything, so its size is taken as 0.
  View view_at(size_t row) const {
    const auto view = load<View>(column_.views + sizeof(View) * row);
    const bool null =
        column_.validity != nullptr && !bit_at(column_.validity, column_.first_bit + row);
    return {null ? 0 : view.size, view.prefix, view.buffer, view.offset};
  }

  std::string_view bytes_at(const View& view, size_t size, size_t row) const {
    if (view.buffer >= column_.buffers.size() ||
        static_cast<std::int64_t>(view.offset + size) > column_.buffer_sizes[view.buffer]) {
      throw std::invalid_argument("the view of row " + std::to_string(answers_.first_row + row) +
                                  ", or of one soon after it, leaves its buffer");
    }
    return {static_cast<const char*>(column_.buffers[view.buffer]) + view.offset, size};
  }

  void search(std::string_view data, size_t rows, RowAnswers answers) {
    search_.search(data, std::span<const std::int64_t>(offsets_).first(rows + 1), answers);
  }

  RowSearch& search_;
  RowSearch short_search_{search_.question(), search_.matches()};
  const ViewColumn& column_;
  RowAnswers answers_;
  std::array<std::int64_t, most_views + 1> offsets_{};
  std::array<uint64_t, most_views / 64> shorts_{};
  // Each short row's index in the batch, and each short row's answer.
  std::array<std::uint16_t, most_views> places_;
  std::array<std::int64_t, most_views> numbers_;
  std::string copies_;
};

}  // namespace

std::string_view ViewColumn::row(size_t index) const {
  if (validity != nullptr && !bit_at(validity, first_bit + index)) return {};
  const Byte* const own = views + sizeof(View) * index;
  const auto view = load<View>(own);
  return Text(view.size <= longest_inline
                  ? own + sizeof view.size
                  : static_cast<const Byte*>(buffers[view.buffer]) + view.offset,
              view.size)
      .view();
}

void search_views(RowSearch& search, const ViewColumn& column, RowAnswers answers) {
  size_t bytes = 0;
  for (const std::int64_t size : std::span(column.buffer_sizes, column.buffers.size()))
    bytes += static_cast<size_t>(size);
  search.expect(bytes);
  // A `ViewSearch` would take over half of the stack that a search may use.
  const auto views = std::make_unique<ViewSearch>(search, column, answers);
  for (size_t first = 0; first < column.rows; first += most_views)
    views->search_batch(first, std::min(most_views, column.rows - first));
}

}  // namespace leapfind::detail
