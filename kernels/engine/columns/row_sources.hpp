// The layouts in which rows are given.
#pragma once

#include "engine/columns/view_search.hpp"

namespace leapfind::detail {

class RowSource {
 public:
  size_t rows() const { return rows_; }
  // About as many as all the rows have.
  virtual size_t bytes() const = 0;
  // `answers` are for the rows from `first` on. Throws `std::invalid_argument` for a bad row.
  virtual void search(RowSearch& search, size_t first, size_t count, RowAnswers answers) const = 0;
  // One that has been searched.
  virtual std::string_view row(size_t index) const = 0;

 protected:
  explicit RowSource(size_t rows) : rows_(rows) {}
  ~RowSource() = default;

 private:
  size_t rows_;
};

template <class Offset>
class OffsetRows final : public RowSource {
 public:
  OffsetRows(std::string_view data, std::span<const Offset> offsets)
      : RowSource(minus_or_zero(offsets.size(), 1)), data_(data), offsets_(offsets) {}

  size_t bytes() const override {
    return std::min(data_.size(),
                    static_cast<size_t>(offsets_.back()) - static_cast<size_t>(offsets_.front()));
  }
  void search(RowSearch& search, size_t first, size_t count, RowAnswers answers) const override {
    search.search(data_, offsets_.subspan(first, count + 1), answers);
  }
  std::string_view row(size_t index) const override {
    return {data_.data() + offsets_[index],
            static_cast<size_t>(offsets_[index + 1] - offsets_[index])};
  }

 private:
  std::string_view data_;
  std::span<const Offset> offsets_;
};

class ArrowViewRows final : public RowSource {
 public:
  explicit ArrowViewRows(const ViewColumn& column) : RowSource(column.rows), column_(column) {}

  size_t bytes() const override {
    size_t total = 0;
    for (size_t index = 0; index < rows(); index += rows() / 256 + 1)
      total += load<uint32_t>(column_.views + 16 * index) % mib;
    return total * (rows() / 256 + 1);
  }
  void search(RowSearch& search, size_t first, size_t count, RowAnswers answers) const override {
    ViewColumn some = column_;
    some.views += 16 * first;
    some.first_bit += first;
    some.rows = count;
    search_views(search, some, answers);
  }
  std::string_view row(size_t index) const override { return column_.row(index); }

 private:
  ViewColumn column_;
};

// The selected ones of some rows that each have a pointer and a size, in the selection's order.
class SelectedRows final : public RowSource {
 public:
  using Selection = std::optional<std::span<const uint32_t>>;

  // `View` converts to a string view by `as_view`. Throws `std::invalid_argument` for a bad index.
  template <class View, class AsView>
  SelectedRows(std::span<const View> views, Selection selection, AsView /*as_view*/)
      : RowSource(selection ? selection->size() : views.size()),
        views_(views.data()),
        all_rows_(views.size()),
        view_at_([](const void* all, size_t index) -> std::string_view {
          return AsView()(static_cast<const View*>(all)[index]);
        }),
        selection_(selection) {
    if (selection && !selection->empty() && std::ranges::max(*selection) >= views.size())
      throw std::invalid_argument("the selection has row " +
                                  std::to_string(std::ranges::max(*selection)) +
                                  ", but there are " + std::to_string(views.size()));
  }
  explicit SelectedRows(const StringViews& views)
      : SelectedRows(views.rows, views.selection, std::identity()) {}

  size_t all_rows() const { return all_rows_; }
  size_t place_of(size_t index) const { return selection_ ? (*selection_)[index] : index; }

  size_t bytes() const override {
    size_t total = 0;
    for (size_t index = 0; index < rows(); ++index) total += row(index).size();
    return total;
  }
  void search(RowSearch& search, size_t first, size_t count, RowAnswers answers) const override {
    for (size_t i = 0; i < count; ++i) search.search_alone(row(first + i), answers.from(i));
  }
  std::string_view row(size_t index) const override { return view_at_(views_, place_of(index)); }

 private:
  const void* views_;
  size_t all_rows_;
  std::string_view (*view_at_)(const void*, size_t);
  Selection selection_;
};

}  // namespace leapfind::detail
