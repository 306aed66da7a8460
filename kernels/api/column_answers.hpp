// What the public classes for columns share.
#pragma once

#include "engine/columns/arrow_search.hpp"

namespace leapfind::detail {

template <class Element>
void search_column(const RowQuestion& question, const StringColumn& column,
                   std::span<Element> room) {
  constexpr bool bits = sizeof(Element) == 1;
  const std::size_t rows =
      minus_or_zero(std::visit([](auto offsets) { return offsets.size(); }, column.offsets), 1);
  const std::size_t needed = bits ? (rows + 7) / 8 : rows;
  if (room.size() < needed)
    throw std::invalid_argument("there is no room for the results of " + std::to_string(rows) +
                                " rows");
  const std::int64_t none = no_match_for(question.wanted);
  std::ranges::fill(room.first(needed), static_cast<Element>(none));
  RowAnswers answers{nullptr, nullptr};
  if constexpr (bits) answers.bits = room.data();
  if constexpr (!bits) answers.numbers = room.data();
  RowSearch search(question);
  std::visit([&](auto offsets) { search.search(column.data, offsets, answers); }, column.offsets);
  each_null(column.validity, column.first_bit, rows,
            [&](std::size_t row) { answers.set(row, none); });
}

}  // namespace leapfind::detail
