// Hands a column of results over through Arrow's C data interface.

#include "engine/columns/result_column.hpp"

namespace leapfind::detail {

bool ResultColumn::export_ends(ArrowColumn& column, bool is_large) {
  is_large = is_large || ends_.back() > INT32_MAX;
  if (is_large) {
    column.buffers.push_back(ends_.data());
  } else {
    short_ends_.resize(ends_.size());
    std::ranges::transform(std::exchange(ends_, {}), short_ends_.begin(),
                           [](std::int64_t end) { return static_cast<std::int32_t>(end); });
    column.buffers.push_back(short_ends_.data());
  }
  return is_large;
}

void ResultColumn::export_texts(ArrowColumn& column) {
  const bool has_strings = (text_format_.back() | case_bit) == 'u';
  const auto is_too_long_for_a_view = [](std::int64_t begin, std::int64_t end) {
    return end - begin > INT32_MAX;
  };
  if (text_format_[0] == 'v' &&
      (ends_.back() <= INT32_MAX ||
       std::ranges::adjacent_find(ends_, is_too_long_for_a_view) == ends_.end())) {
    column.format = has_strings ? "vu" : "vz";
    return export_views(column);
  }
  const bool is_large = export_ends(column, (text_format_[0] & case_bit) == 0);
  column.format = std::array{"z", "u", "Z", "U"}[(is_large ? 2U : 0U) + (has_strings ? 1U : 0U)];
  column.buffers.push_back(bytes_.data());
}

// The bytes stay where they are. They count as several buffers if one would be too long.
void ResultColumn::export_views(ArrowColumn& column) {
  constexpr size_t longest_inline = 12;
  set_aside(views_, size_ + 1);
  views_.resize(size_ + 1);
  column.buffers.push_back(views_.data());
  std::vector<std::int64_t> starts = {0};
  for (size_t row = 0; row < size_; ++row) {
    if (ends_[row + 1] - starts.back() > INT32_MAX) starts.push_back(ends_[row]);
    const std::string_view own = text(row);
    std::array<uint32_t, 4> view = {static_cast<uint32_t>(own.size())};
    if (own.size() > longest_inline) {
      view = {view[0], load<uint32_t>(bytes_of(own)), static_cast<uint32_t>(starts.size() - 1),
              static_cast<uint32_t>(ends_[row] - starts.back())};
    }
    std::memcpy(views_[row].data(), view.data(), sizeof view);
    if (own.size() <= longest_inline) std::memcpy(&views_[row][4], own.data(), own.size());
  }
  starts.push_back(ends_.back());
  for (size_t i = 0; i + 1 < starts.size(); ++i) {
    column.buffers.push_back(bytes_.data() + starts[i]);
    buffer_sizes_.push_back(starts[i + 1] - starts[i]);
  }
  column.buffers.push_back(buffer_sizes_.data());
  ends_ = std::vector<std::int64_t>();
}

void ResultColumn::export_lists(ArrowColumn& column) {
  const std::int64_t items = ends_.back();
  const auto field = [&](const char* format, auto& values, const char* name) {
    values.reserve(1);
    return ArrowColumn{format, items, 0, {nullptr, values.data()}, column.owner, name};
  };
  column.format = export_ends(column, false) ? "+L" : "+l";
  column.children.push_back(
      shape_ == Shape::patterns
          ? field("i", patterns_, "item")
          : ArrowColumn{"+s",
                        items,
                        0,
                        {nullptr},
                        column.owner,
                        "item",
                        ARROW_FLAG_NULLABLE,
                        {field("l", offsets_, "offset"), field("l", lengths_, "length"),
                         field("i", patterns_, "pattern")}});
}

void ResultColumn::hand_over(const std::shared_ptr<ResultColumn>& column, ArrowSchema& schema,
                             ArrowArray& array) {
  ArrowColumn exported{column->shape_ == Shape::bits ? "b" : "l",
                       static_cast<std::int64_t>(column->size_),
                       static_cast<std::int64_t>(column->nulls_),
                       {column->validity_.data()},
                       column};
  if (column->shape_ == Shape::bits) {
    exported.buffers.push_back(column->bits_.data());
  } else if (column->shape_ == Shape::numbers) {
    exported.buffers.push_back(column->numbers_.data());
  } else {
    column->shape_ == Shape::texts ? column->export_texts(exported)
                                   : column->export_lists(exported);
  }
  // A schema may long outlive the array, and should not keep the results.
  const std::function<ArrowColumn(const ArrowColumn&)> type_of = [&](const ArrowColumn& own) {
    ArrowColumn type{own.format, 0, 0, {}, nullptr, own.name};
    for (const ArrowColumn& child : own.children) type.children.push_back(type_of(child));
    return type;
  };
  // Neither structure is given out unless both can be.
  ArrowOwner<ArrowSchema> made;
  ArrowExport<ArrowSchema>::of(type_of(exported), made);
  ArrowExport<ArrowArray>::of(exported, array);
  schema = std::exchange(static_cast<ArrowSchema&>(made), {});
}

}  // namespace leapfind::detail
