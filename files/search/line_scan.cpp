#include "files/search/line_scan.hpp"

#include "files/search/line_ends.hpp"

namespace leapfind::files {
namespace {

using std::size_t;

class LineScan final : detail::RowFinder {
 public:
  LineScan(const detail::Engine& engine, const detail::PieceText& piece, char line_end)
      : engine_(engine), piece_(piece), text_(piece.text.view()), line_end_(line_end) {}

  void run(detail::Cursor& cursor, const std::function<bool(const detail::Match&)>& go_on) {
    if (engine_.shape().behind > 0) cursor.rows = this;
    detail::MatchBuffer<256> batch;
    size_t decided = 0;
    detail::Match lines;
    while (const size_t found = engine_.collect(piece_.text, piece_.end, cursor, batch.offsets,
                                                batch.extents.data())) {
      for (size_t i = 0; i < found; ++i) {
        if (batch.offsets[i] < decided) continue;
        const detail::Match given = engine_.match_at(batch.offsets[i], batch.extents[i]);
        const size_t terminator = terminator_from(given.offset);
        const size_t end = without_return(terminator);
        // The matches of one length that start later leave the line too.
        const detail::Match match = given.end() <= end        ? given
                                    : engine_.shape().uniform ? detail::Match()
                                                              : first_between(given.offset, end);
        const size_t known_start = std::exchange(decided, terminator + 1);
        if (!match.found()) continue;
        const size_t start =
            loops_.last_start(text_, std::max(known_start, piece_.begin), match.offset, line_end_);
        if (lines.found() && lines.end() != start && !go_on(std::exchange(lines, {}))) return;
        if (!lines.found()) lines.offset = start;
        lines.extent.length =
            static_cast<std::uint32_t>(std::min(decided, text_.size()) - lines.offset);
      }
      if (is_worth_seeking(cursor, decided, std::span(batch.offsets).first(found), engine_.shape()))
        cursor.seek(decided);
    }
    if (lines.found()) go_on(lines);
  }

 private:
  size_t terminator_from(size_t offset) const { return loops_.next_end(text_, offset, line_end_); }
  size_t without_return(size_t terminator) const {
    return line_end_ == '\n' && terminator > 0 && terminator < text_.size() &&
                   text_[terminator - 1] == '\r'
               ? terminator - 1
               : terminator;
  }

  Row row_around(size_t offset) override {
    if (offset < row_.begin || offset >= next_row_) {
      next_row_ = terminator_from(offset) + 1;
      row_ = {loops_.last_start(text_, 0, offset, line_end_), without_return(next_row_ - 1)};
    }
    return row_;
  }

  // A match that leaves its line may hide a shorter one.
  detail::Match first_between(size_t from, size_t end) const {
    const detail::Text line(piece_.text.data, end);
    detail::Cursor cursor(from);
    return engine_.first(line, std::min(piece_.end, engine_.starts(line)), cursor);
  }

  const detail::Engine& engine_;
  const detail::PieceText& piece_;
  std::string_view text_;
  char line_end_;
  const LineEndLoops loops_ = line_end_loops();
  Row row_{};
  size_t next_row_ = 0;
};

}  // namespace

detail::MatchSource lines_with_matches(const detail::Engine& engine, char line_end) {
  return [&engine, line_end](const detail::PieceText& piece, detail::Cursor& cursor,
                             const auto& go_on) {
    LineScan(engine, piece, line_end).run(cursor, go_on);
    cursor.rows = nullptr;
  };
}

}  // namespace leapfind::files
