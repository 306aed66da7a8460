#include "files/search/file_search.hpp"

#include "compile/access.hpp"
#include "files/decode/decode_stage.hpp"
#include "files/decode/line_end.hpp"
#include "files/decode/wide_strings.hpp"
#include "files/search/join_stage.hpp"
#include "files/search/line_scan.hpp"
#include "files/search/reporter.hpp"
#include "files/source/sources.hpp"
#include "files/unpack/unpack_stages.hpp"

namespace leapfind::files {
namespace {

using detail::mib;
using std::size_t;
using std::uint64_t;

// The blocks of all threads take about this much memory together.
constexpr size_t all_buffers = 24 * mib;
// A compressed member is unpacked into one block. pzstd writes frames of 8 MiB, and of 32 at its
// highest usual level.
constexpr size_t largest_member = 32 * mib;
constexpr size_t all_members = 128 * mib;

// In the file's own bytes.
std::string line_end_of(const FileJob& job) {
  const bool goes_by_lines = job.options.surroundings || job.options.select != Select::matches;
  // Wide strings lie in a file that is not itself in their encoding.
  const Encoding* const encoding = job.options.wide ? nullptr : job.search.encoding.get();
  if (goes_by_lines && !job.records) return line_end_in(job.file, encoding);
  return encoding != nullptr ? encoding->encode("\n") : "\n";
}

// What is asked of the search itself.
FileOptions for_the_search(const FileJob& job) {
  FileOptions options = job.options;
  if (needs_every_match(job)) options.wanted = Wanted::all;
  if (judges_lines_or_records(options)) options.overlap = Overlap::yes;
  return options;
}

// A byte-order mark is no text. This gives the bytes that it takes at the start of the text that is
// searched, if the search could match there without naming it.
size_t mark_size_of(const FileJob& job) {
  if (!job.outline.may_match_unnamed_bytes() || job.records || job.options.encoding == "raw")
    return 0;
  const std::string_view start = job.file.seen().substr(0, 4);
  const bool has_mark = job.search.decodes
                            ? job.search.encoding->decode(start).starts_with(utf8_mark)
                            : start.starts_with(utf8_mark);
  return has_mark ? utf8_mark.size() : 0;
}

class FileSearch {
 public:
  explicit FileSearch(const FileJob& job)
      : job_(job),
        options_(for_the_search(job)),
        engine_(detail::Access::engine(job.search.search)),
        encoding_(job.search.text_encoding()),
        has_records_(job.records.has_value()),
        decodes_(job.search.decodes || (options_.ignore_space && !has_records_)),
        splits_(job.file.size() && !decodes_ && !has_records_ &&
                (encoding_ == nullptr || !encoding_->hides_characters())),
        // Lines can be counted only forwards.
        backward_(splits_ && options_.wanted == Wanted::last && !options_.surroundings),
        selects_(options_.select != Select::matches),
        own_line_end_(line_end_of(job)),
        line_end_(job.search.decodes ? job.search.encoding->decode(own_line_end_) : own_line_end_),
        results_(job, own_line_end_),
        reporter_(job, results_, line_end_) {
    const size_t shown =
        options_.surroundings ? shown_around * (encoding_ != nullptr ? encoding_->unit() : 1) : 0;
    // A line that begins before this margin is past every window, wherever it does begin.
    const size_t to_line_start =
        selects_ && !has_records_ ? job.outline.window_bound.value_or(0) : 0;
    margins_ = {job.search.reach(), std::max(shown, engine_.shape().before()) + to_line_start,
                selects_ ? 1 : shown};
    buffer_ =
        std::max(engine_.limits().file_buffer / (decodes_ ? 4 : 1), margins_.reach + to_line_start);
    threads_ = std::clamp<size_t>(all_buffers / (buffer_ + margins_.reach) / (splits_ ? 1 : 3), 1,
                                  options_.threads);
  }

  Findings run() {
    try {
      if (splits_) search_by_ranges();
      if (!splits_) search_in_order();
      results_.finish(/*complete=*/true);
    } catch (InputError& error) {
      if (results_.sink_threw()) throw;
      results_.finish(/*complete=*/false);
      error.position = fault_position_.value_or(position_);
      error.matches = given();
      throw;
    }
    return {matches_, given(), results_.tied_records(), witnessed_, misaligned_, std::move(notes_)};
  }

 private:
  class BlockTask;

  uint64_t given() const { return needs_every_match(job_) ? results_.count() : matches_; }

  void search_by_ranges() {
    // A line needs its last bytes too, though no match can start there.
    const uint64_t end = std::min<uint64_t>(
        options_.end,
        detail::minus_or_zero(*job_.file.size() + 1, selects_ ? 1 : job_.search.shortest()));
    const uint64_t begin = options_.surroundings ? 0 : std::min(options_.begin, end);
    // A near match does not wait for the choice between mapping and reading.
    const uint64_t near = std::min<uint64_t>(end - begin, 8 * mib);
    if (options_.wanted == Wanted::first) {
      search_range(begin, begin + near);
      if (matches_ == 0) search_range(begin + near, end);
    } else if (backward_) {
      search_range(end - near, end);
      if (matches_ == 0) search_range(begin, end - near);
    } else {
      search_range(begin, end);
    }
  }

  bool should_map(uint64_t begin, uint64_t end) const {
    return options_.mapping == Mapping::always ||
           (options_.mapping == Mapping::if_faster &&
            is_cheaper_mapped(job_.file, begin, end, buffer_));
  }

  void search_range(uint64_t begin, uint64_t end) {
    const bool maps = should_map(begin, end);
    // A buffer stays in its core's cache, whereas a mapped piece only has to keep memory bounded.
    size_t piece = maps ? std::max(buffer_, all_buffers / 3 / threads_) : buffer_;
    if (options_.wanted == Wanted::all)
      piece = std::min(piece, std::max(buffer_, detail::most_held(threads_)));
    if (maps) mapped_.emplace(job_.file, piece + margins_.carried());
    Chain chain;
    chain.add<SplitSource>(job_.file, margins_, maps ? &*mapped_ : nullptr);
    run_chain(chain, {.begin = begin,
                      .end = end,
                      .backward = backward_,
                      .threads = threads_,
                      .shortest_piece = margins_.reach,
                      .longest_piece = piece,
                      .limits = engine_.limits()});
    mapped_.reset();
  }

  void search_in_order() {
    const Encoding* const decoded = job_.search.decodes ? job_.search.encoding.get() : nullptr;
    // A thread that waits for a pipe cannot be told that the search has ended. So a pipe gets
    // threads only if all of it is wanted, and if it takes more work than reading and searching.
    const bool has_stages = job_.file.is_unpacked() || decodes_ || has_records_;
    const bool alone =
        job_.file.may_wait() &&
        (!has_stages || job_.options.wanted == Wanted::first || options_.end != UINT64_MAX);
    // These chains take at least four times as long for each byte as a plain search does.
    const size_t thread_cost = engine_.limits().thread_cost / 4 + 1;
    const bool unpacks_ahead = job_.file.is_unpacked() && !alone && threads_ > 1;
    // The stages in order leave work for few threads.
    const size_t threads = alone ? 1 : std::min<size_t>(threads_, 16);
    // Looking for a member's end in a pipe would hold back what has arrived.
    const bool unpacks_members = unpacks_ahead && !job_.file.may_wait() && decoded == nullptr;
    Chain chain;
    if (job_.file.size() && has_records_ && !decodes_) {
      // One thread parses at a time. Any other threads read meanwhile, so reading costs no time,
      // and the parser finds the bytes in cache.
      const bool has_spare_threads = threads > 1 && options_.mapping == Mapping::if_faster;
      if (!has_spare_threads && should_map(0, *job_.file.size()))
        mapped_.emplace(job_.file, buffer_);
      chain.add<ChunkSource>(job_.file, mapped_ ? &*mapped_ : nullptr);
    } else {
      chain.add<StreamSource>(
          job_.file, margins_,
          decoded != nullptr ? std::bind_front(&Encoding::whole_characters, decoded)
                             : StreamSource::WholeLength(),
          unpacks_ahead ? thread_cost : UINT64_MAX,
          unpacks_members ? std::min(largest_member, all_members / threads) : 0);
    }
    if (unpacks_members) {
      chain.add<UnpackStage>();
      chain.add<PositionStage>();
    }
    if (decodes_) {
      const bool maps_offsets =
          !has_records_ && (options_.wanted != Wanted::count || has_range(options_));
      chain.add<DecodeStage>(
          DecodeStage::Settings{decoded, options_.ignore_space && !has_records_, line_end_[0],
                                maps_offsets, job_.search.kept_ascii},
          margins_);
    }
    const RecordStage* records = nullptr;
    if (has_records_) {
      records = &chain.add<RecordStage>(job_.file.name(), options_, *job_.records, margins_,
                                        engine_.limits().prefetch);
    } else {
      const bool within_lines =
          (selects_ || !job_.outline.spans_lines) && line_end_.find('\n') != npos && !options_.wide;
      chain.add<JoinStage>(JoinStage::Settings{encoding_, job_.file.may_wait() ? line_end_ : "",
                                               engine_.shape().context != 0, within_lines},
                           margins_);
    }
    detail::Schedule schedule{.end = UINT64_MAX / 2,
                              .threads = threads,
                              .shortest_piece = buffer_,
                              .longest_piece = buffer_,
                              .limits = engine_.limits()};
    schedule.limits.thread_cost = thread_cost;
    run_chain(chain, schedule);
    if (records != nullptr) notes_ = records->notes();
  }

  void run_chain(Chain& chain, detail::Schedule schedule);

  const FileJob& job_;
  const FileOptions options_;
  const detail::Engine& engine_;
  const Encoding* const encoding_;
  const bool has_records_;
  const bool decodes_;
  const bool splits_;  // whether any thread can read any piece
  const bool backward_;
  const bool selects_;
  const std::string own_line_end_;  // in the file's own bytes
  const std::string line_end_;      // in the bytes of the text that is searched
  const size_t mark_size_ = mark_size_of(job_);
  Margins margins_{};
  size_t buffer_ = 0;
  size_t threads_ = 1;

  Results results_;
  Reporter reporter_;
  std::optional<MappedFile> mapped_;
  uint64_t matches_ = 0;
  std::optional<uint64_t> fault_position_;
  std::atomic<uint64_t> position_ = 0;
  std::atomic<bool> witnessed_ = false;
  std::atomic<bool> misaligned_ = false;
  SequenceNotes notes_;
};

// Takes a block through the chain, searches it, and in its turn reports the matches.
class FileSearch::BlockTask final : public detail::Task {
 public:
  BlockTask(FileSearch& search, Chain& chain, detail::SharedSearch& shared)
      : search_(search),
        options_(search.options_),
        chain_(chain),
        piece_search_(shared, match_source()) {}

  Outcome run(const detail::Piece& piece) override {
    block_.piece = piece;
    block_.failure = nullptr;
    chain_.process(block_);
    search_.position_.store(block_.position, std::memory_order_relaxed);
    const size_t begin = first_start_from(options_.begin);
    const size_t end = first_start_from(options_.end);
    const bool passed_range = !search_.splits_ && options_.end != UINT64_MAX &&
                              !block_.text.empty() && offset_in_file(block_.end) >= options_.end;
    if (passed_range) block_.failure = nullptr;

    look_for_witness(begin, end);
    const bool counts_lines = options_.surroundings && !search_.has_records_;
    lines_ = counts_lines ? search_.reporter_.lines_in(block_, block_.begin, block_.end) : 0;
    found_ = piece_search_.search(without_mark(begin, end), piece.is_due);
    // Lines have to follow each other, so they end where a file that has shrunk does.
    const bool is_cut_short = search_.selects_ && block_.text.size() < block_.end;
    ends_search_ = block_.is_last || passed_range || is_cut_short ||
                   (found_ && (options_.wanted == Wanted::first || search_.backward_));
    const bool has_results =
        found_ || counts_lines || search_.selects_ || ends_search_ || search_.job_.file.may_wait();
    if (!has_results) block_.mapping = {};
    return {has_results, ends_search_};
  }

  bool deliver() override {
    Reporter& reporter = search_.reporter_;
    reporter.begin_block(block_);
    if (found_) {
      piece_search_.deliver([this](const detail::MatchBatch& matches) {
        // Selected lines are checked once for the block, just before they are given.
        if (search_.mapped_ && !search_.selects_) search_.mapped_->check_intact();
        search_.reporter_.report(chain_, block_, matches);
      });
    }
    reporter.end_block(lines_);
    if (judges_lines_or_records(options_)) end_results();
    block_.mapping = {};
    if (search_.results_.is_done()) return false;
    if (block_.failure && !(found_ && options_.wanted == Wanted::first)) {
      search_.fault_position_ = block_.position;
      // The zeros that stand in for a file that was cut off look like a malformed record.
      if (search_.mapped_) search_.mapped_->check_intact();
      std::rethrow_exception(block_.failure);
    }
    if (search_.job_.file.may_wait() && search_.job_.on_progress)
      search_.job_.on_progress(block_.position);
    return !ends_search_;
  }

 private:
  detail::PieceText without_mark(size_t begin, size_t end) const {
    const size_t mark =
        std::min(block_.text.size(), detail::minus_or_zero(search_.mark_size_, block_.base));
    uint64_t origin = search_.selects_ ? 0 : detail::minus_or_zero(block_.base, search_.mark_size_);
    if (search_.has_records_) origin = block_.record_offset;
    return {detail::Text(block_.text.substr(mark)), block_.base + mark,
            detail::minus_or_zero(begin, mark), detail::minus_or_zero(end, mark), origin};
  }

  void end_results() {
    if (search_.mapped_) search_.mapped_->check_intact();
    if (search_.decodes_ || search_.has_records_) {
      const bool is_decided = search_.has_records_ || block_.end >= block_.text.size();
      search_.results_.end_block(block_, block_.input(),
                                 is_decided ? block_.position : offset_in_file(block_.end));
    } else {
      const std::string_view own =
          block_.text.substr(0, block_.end).substr(std::min(block_.begin, block_.text.size()));
      search_.results_.end_block(block_, own, block_.base + block_.begin + own.size());
    }
  }

  detail::MatchSource match_source() {
    if (search_.has_records_) return within_records(search_.engine_, block_.sequences);
    if (search_.selects_) return lines_with_matches(search_.engine_, search_.line_end_[0]);
    if (search_.job_.search.tries_each_alignment)
      return at_each_alignment(search_.engine_, *search_.encoding_);
    if (!search_.job_.search.checks_starts) return {};
    return at_characters(search_.engine_, *search_.encoding_, search_.misaligned_);
  }

  uint64_t offset_in_file(size_t start) const {
    FileMatch match{block_.base + start, 1};
    chain_.map_back(block_, match);
    return match.offset;
  }

  // The first of the block's starts that lies at or after this offset in the file, or else their
  // end.
  size_t first_start_from(uint64_t offset) const {
    if (offset == UINT64_MAX) return block_.end;
    size_t low = block_.begin;
    for (size_t high = offset == 0 ? low : block_.end; low < high;) {
      const size_t middle = low + (high - low) / 2;
      if (offset_in_file(middle) < offset) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  void look_for_witness(size_t begin, size_t end) {
    const PreparedSearch* const witness = search_.job_.witness;
    const Sequences& sequences = block_.sequences;
    if (witness == nullptr || search_.witnessed_) return;
    bool found = !search_.has_records_ && begin < end && witness->find(block_.text, begin) < end;
    for (size_t record = 0; record < sequences.records() && !found; ++record)
      found = witness->find(block_.text.substr(0, sequences.end_of(record)),
                            sequences.begin_of(record)) != npos;
    if (found) search_.witnessed_ = true;
  }

  FileSearch& search_;
  const FileOptions& options_;
  Chain& chain_;
  Block block_;
  detail::PieceSearch piece_search_;
  uint64_t lines_ = 0;
  bool found_ = false;
  bool ends_search_ = false;
};

void FileSearch::run_chain(Chain& chain, detail::Schedule schedule) {
  const uint64_t size = splits_
                            ? schedule.end - schedule.begin
                            : job_.file.size().value_or(job_.file.seen_whole() ? 0 : all_buffers);
  detail::SharedSearch shared{engine_,
                              options_.wanted,
                              options_.overlap,
                              schedule.threads,
                              size,
                              mapped_ && splits_ ? size : 0,
                              job_.search.shortest()};
  if (job_.on_progress) {
    schedule.on_progress = [&](uint64_t covered) {
      job_.on_progress(backward_ ? covered : position_.load());
    };
  }
  try {
    run_pieces(schedule, [&] { return std::make_unique<BlockTask>(*this, chain, shared); });
  } catch (const InputError&) {
    matches_ = shared.matches;
    throw;
  }
  matches_ = shared.matches;
  if (mapped_) mapped_->check_intact();
}

}  // namespace

Findings search(const FileJob& job) {
  const bool as_it_is = !job.search.decodes && !job.search.tries_each_alignment &&
                        !job.options.ignore_space && !job.records && !job.outline.window_bound;
  // Most small files have no match, and then need no buffer.
  if (as_it_is && job.options.select != Select::without_match && job.file.seen_whole() &&
      job.witness == nullptr && !job.search.search.find(job.file.seen()))
    return {};
  return FileSearch(job).run();
}

}  // namespace leapfind::files
