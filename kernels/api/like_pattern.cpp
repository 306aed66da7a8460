#include <leapfind/like.hpp>

#include <leapfind/utf8.hpp>

#include "api/column_answers.hpp"
#include "core/messages.hpp"
#include "like/like_rows.hpp"

namespace leapfind {

namespace {

bool takes_strings(std::string_view pattern, const LikeOptions& options) {
  return (detail::is_ascii(pattern) || is_utf8(pattern)) &&
         (detail::is_ascii(options.escape) || is_utf8(options.escape));
}

RowType type_of(bool characters) { return characters ? RowType::string : RowType::binary; }

}  // namespace

class LikePattern::State final : public detail::RowPredicate {
 public:
  State(std::string_view pattern, const LikeOptions& options)
      : takes_strings_(takes_strings(pattern, options)),
        threads_(options.threads),
        rows_(pattern, options, type_of(takes_strings_)) {
    if (takes_strings_ && options.ignore_case && !options.ascii_only && !detail::is_ascii(pattern))
      binary_ = std::make_unique<const detail::LikeRows>(pattern, options, RowType::binary);
  }

  const detail::LikeRows& rows_of(RowType type) const {
    if (type == RowType::string && !takes_strings_) detail::refuse_strings();
    return type == RowType::binary && binary_ != nullptr ? *binary_ : rows_;
  }

  std::size_t shortest(bool characters) const override {
    return rows_of(type_of(characters)).shortest();
  }
  void test(std::string_view data, Offsets offsets, const ArrowOptions& options,
            detail::RowBits& bits) const override {
    const RowType type = type_of(options.characters);
    std::visit([&](auto own) { rows_of(type).test(data, own, type, bits, options.on_progress); },
               offsets);
  }
  bool test(std::string_view row, const ArrowOptions& options) const override {
    const RowType type = type_of(options.characters);
    return rows_of(type).matches(row, type, &options.on_progress);
  }

  detail::RowQuestion question(bool characters,
                               const std::function<void()>& on_progress = {}) const {
    return {.engine = nullptr,
            .wanted = RowResult::contains,
            .options = {characters, false, on_progress},
            .predicate = this,
            .threads = threads_};
  }

 private:
  bool takes_strings_;
  std::size_t threads_;
  detail::LikeRows rows_;
  std::unique_ptr<const detail::LikeRows> binary_;  // only if binary values need other masks
};

LikePattern::LikePattern(std::string_view pattern, const LikeOptions& options) {
  detail::check_like(pattern, options);
  state_ = std::make_shared<const State>(pattern, options);
}

bool LikePattern::matches(std::string_view row, RowType type) const {
  return state_->rows_of(type).matches(row, type);
}

bool LikePattern::matches(std::string_view row, RowType type,
                          const std::function<void()>& on_progress) const {
  return state_->rows_of(type).matches(row, type, &on_progress);
}

bool like(std::string_view row, std::string_view pattern, const LikeOptions& options,
          RowType type) {
  detail::check_like(pattern, options);
  if (type == RowType::string && !takes_strings(pattern, options)) detail::refuse_strings();
  return detail::like_once(row, pattern, options, type);
}

void LikePattern::match_each(const StringColumn& column, std::span<std::uint8_t> bits,
                             RowType type) const {
  answer_into(state_->question(type == RowType::string), column, bits);
}

void LikePattern::match_each(const StringViews& views, std::span<std::uint8_t> bits,
                             RowType type) const {
  answer_into(state_->question(type == RowType::string), detail::SelectedRows(views), bits);
}

void LikePattern::match_each(const ArrowSchema& schema, const ArrowArray& array,
                             ArrowSchema& result_schema, ArrowArray& result,
                             const std::function<void()>& on_progress) const {
  detail::ResultColumn::hand_over(
      detail::search_arrow(state_->question(true, on_progress), schema, array), result_schema,
      result);
}

void LikePattern::match_each(ArrowArrayStream& chunks, ArrowSchema& result_schema,
                             ArrowArray& result, const std::function<void()>& on_progress) const {
  detail::ResultColumn::hand_over(detail::search_arrow(state_->question(true, on_progress), chunks),
                                  result_schema, result);
}

}  // namespace leapfind
