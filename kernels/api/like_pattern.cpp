#include <leapfind/like.hpp>

#include <leapfind/utf8.hpp>

#include "api/column_answers.hpp"
#include "like/like_rows.hpp"

namespace leapfind {

class LikePattern::State final : public detail::RowPredicate {
 public:
  State(std::string_view pattern, const LikeOptions& options)
      : binary_(detail::read_like(pattern, options, RowType::binary), RowType::binary) {
    if (is_utf8(pattern) && is_utf8(options.escape))
      strings_.emplace(detail::read_like(pattern, options, RowType::string), RowType::string);
  }

  std::size_t shortest(bool characters) const override { return rows_of(characters).shortest(); }
  void test(std::string_view data, Offsets offsets, const ArrowOptions& options,
            detail::RowBits& bits) const override {
    std::visit(
        [&](auto own) { rows_of(options.characters).test(data, own, bits, options.on_progress); },
        offsets);
  }

  detail::RowQuestion question(bool characters,
                               const std::function<void()>& on_progress = {}) const {
    return {.engine = nullptr,
            .wanted = RowResult::contains,
            .options = {characters, false, on_progress},
            .predicate = this};
  }

 private:
  const detail::LikeRows& rows_of(bool characters) const {
    if (characters && !strings_)
      throw std::invalid_argument("the LIKE pattern is not UTF-8, so it takes only binary values");
    return characters ? *strings_ : binary_;
  }

  detail::LikeRows binary_;
  std::optional<detail::LikeRows> strings_;
};

LikePattern::LikePattern(std::string_view pattern, const LikeOptions& options) {
  if (pattern.size() > max_like_length)
    throw std::length_error("a LIKE pattern may have at most " + std::to_string(max_like_length) +
                            " bytes (got " + std::to_string(pattern.size()) + ")");
  if (options.escape.size() > std::max<std::size_t>(1, utf8_length(options.escape)))
    throw std::invalid_argument("the escape has to be one character, or none (got " +
                                quote(options.escape) + ")");
  state_ = std::make_shared<const State>(pattern, options);
}

void LikePattern::match_each(const StringColumn& column, std::span<std::uint8_t> bits,
                             RowType type) const {
  detail::search_column(state_->question(type == RowType::string), column, bits);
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
