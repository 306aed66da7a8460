#include "files/records/record_stage.hpp"

namespace leapfind::files {

using detail::minus_or_zero;
using std::size_t;

RecordStage::RecordStage(const std::string& name, const FileOptions& options,
                         const RecordLayout& layout, const Margins& margins, size_t prefetch)
    : name_(name),
      options_(options),
      margins_(margins),
      for_search_{SequenceParser(layout.format, layout.symbols, prefetch)} {
  if (options.surroundings)
    as_written_.emplace(Reader{SequenceParser(layout.format, {layout.symbols.digits})});
}

void RecordStage::Reader::read(const Block& block, Sequences& sequences) {
  if (carried.records() > 0) {
    sequences.add_record(carried.name_of(0));
    sequences.add_bases(carried.bases());
  }
  parser.feed(block.text, sequences);
  if (block.is_last && !block.failure) parser.finish();
}

void RecordStage::Reader::carry(const Sequences& sequences, size_t from) {
  carried.clear();
  carried.add_record(sequences.name_of(sequences.records() - 1));
  carried.add_bases(sequences.bases().substr(from));
}

void RecordStage::process(Block& block) {
  Sequences& sequences = block.sequences;
  sequences.clear();
  if (as_written_) block.as_written.clear();
  if (!ended_) parse(block);
  block.is_last = ended_ = ended_ || block.is_last;
  block.text = sequences.bases();
  block.base = base_;
  block.record_offset = record_offset_;
  block.first_record = first_record_;
  block.begin = begin_;
  block.end = block.text.size();
  if (!block.is_last && sequences.records() > 0) carry_over(block);
}

void RecordStage::parse(Block& block) {
  try {
    if (as_written_) as_written_->read(block, block.as_written);
  } catch (const SequenceError&) {
    // The other parser meets the same error.
  }
  try {
    for_search_.read(block, block.sequences);
  } catch (const SequenceError& error) {
    const std::string option =
        error.format.empty() ? "" : options_.name_option("format", error.format);
    block.failure = std::make_exception_ptr(InputError(name_, error.what() + option));
    block.is_last = true;
    // Where the block was decoded, its start is the nearest offset that is known.
    block.position =
        block.holder == &block.decoded ? block.base : block.position - for_search_.parser.unread();
  }
}

// The last record may go on, so its last starts are left to the next block.
void RecordStage::carry_over(Block& block) {
  const Sequences& sequences = block.sequences;
  const size_t record = sequences.records() - 1;
  const size_t begin = sequences.begin_of(record);
  block.end =
      std::max({begin, block.begin, minus_or_zero(block.end + 1, margins_.reach + margins_.after)});
  const size_t kept_from = std::max(begin, minus_or_zero(block.end, margins_.before));
  base_ += kept_from;
  first_record_ += record;
  record_offset_ = (record == 0 ? record_offset_ : 0) + kept_from - begin;
  begin_ = block.end - kept_from;
  for_search_.carry(sequences, kept_from);
  if (as_written_) as_written_->carry(block.as_written, kept_from);
}

void RecordStage::map_back(const Block& block, FileMatch& match) const {
  const size_t index = match.offset - block.base;
  const size_t record = block.sequences.record_at(index);
  match.record = block.sequences.name_of(record);
  match.record_index = block.first_record + record;
  match.offset = (record == 0 ? block.record_offset : 0) + index - block.sequences.begin_of(record);
}

namespace {

// All the records are searched in one pass. A match that leaves its record may hide a shorter one,
// so the records that it covers are then searched alone.
class RecordScan final : detail::RowFinder {
 public:
  RecordScan(const detail::Engine& engine, const Sequences& sequences,
             const detail::PieceText& piece, const std::function<bool(const detail::Match&)>& go_on)
      : engine_(engine), sequences_(sequences), piece_(piece), go_on_(go_on) {}

  void run(detail::Cursor& cursor) {
    cursor.rows = this;
    detail::MatchBuffer<256> batch;
    while (const size_t found = engine_.collect(piece_.text, piece_.end, cursor, batch.offsets,
                                                batch.extents.data())) {
      for (size_t i = 0; i < found; ++i) {
        if (!take(engine_.match_at(batch.offsets[i], batch.extents[i]))) return;
      }
      if (is_worth_seeking(cursor, decided_, std::span(batch.offsets).first(found),
                           engine_.shape()))
        cursor.seek(decided_);
    }
  }

 private:
  Row row_around(size_t offset) override {
    const size_t record = sequences_.record_at(offset);
    return {sequences_.begin_of(record), sequences_.end_of(record)};
  }

  bool take(const detail::Match& match) {
    if (match.offset < decided_) return true;
    while (sequences_.end_of(record_) <= match.offset) ++record_;
    if (std::exchange(latest_start_, match.offset) != match.offset) given_at_start_ = 0;
    // If the other strand's winner left the record, the one in its place might have to come first.
    const size_t reach =
        engine_.shape().two_strands ? match.offset + engine_.shape().longest : match.end();
    if (reach <= sequences_.end_of(record_)) {
      ++given_at_start_;
      return go_on_(match);
    }
    if (engine_.shape().uniform) return true;
    bool wanted = search_alone(match.offset, given_at_start_);
    while (wanted && sequences_.end_of(record_ + 1) < match.end())
      wanted = search_alone(sequences_.begin_of(++record_), 0);
    return wanted;
  }

  // Searches the rest of the record, whose first `given` matches have been passed on already.
  bool search_alone(size_t from, size_t given) {
    const detail::Text record(piece_.text.data, decided_ = sequences_.end_of(record_));
    detail::Cursor cursor(from);
    cursor.rows = this;
    cursor.origin = piece_.origin;
    bool wanted = true;
    engine_.each_batch(record, std::min(piece_.end, engine_.starts(record)), cursor, 0,
                       [&](const detail::MatchBatch& matches) {
                         for (size_t i = std::min(given, matches.size());
                              i < matches.size() && wanted; ++i)
                           wanted = go_on_(matches[i]);
                         given = minus_or_zero(given, matches.size());
                         return wanted;
                       });
    return wanted;
  }

  const detail::Engine& engine_;
  const Sequences& sequences_;
  const detail::PieceText& piece_;
  const std::function<bool(const detail::Match&)>& go_on_;
  size_t record_ = 0;
  size_t decided_ = 0;
  size_t latest_start_ = npos;
  size_t given_at_start_ = 0;
};

}  // namespace

detail::MatchSource within_records(const detail::Engine& engine, const Sequences& sequences) {
  return [&](const detail::PieceText& piece, detail::Cursor& cursor, const auto& go_on) {
    RecordScan(engine, sequences, piece, go_on).run(cursor);
    cursor.rows = nullptr;
  };
}

}  // namespace leapfind::files
