#include "files/search/file_search.hpp"

#include "compile/access.hpp"
#include "files/decode/wide_strings.hpp"
#include "files/search/line_scan.hpp"
#include "files/search/reporter.hpp"
#include "files/search/route.hpp"
#include "files/source/sources.hpp"

namespace leapfind::files {
namespace {

using detail::mib;
using std::size_t;
using std::uint64_t;

class FileSearch {
 public:
  explicit FileSearch(const FileJob& job)
      : job_(job),
        route_(route_for(job)),
        engine_(detail::Access::engine(job.search.search)),
        results_(job, route_.own_line_end),
        reporter_(job, results_, route_.line_end) {}

  Findings run() {
    try {
      if (is_by_ranges()) search_by_ranges();
      if (!is_by_ranges()) search_in_order();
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

  bool is_by_ranges() const { return route_.source == Route::Source::ranges; }
  uint64_t given() const { return needs_every_match(job_) ? results_.count() : matches_; }

  void search_by_ranges() {
    // A line needs its last bytes too, though no match can start there.
    const uint64_t end = std::min<uint64_t>(
        options_.end, detail::minus_or_zero(*job_.file.size() + 1,
                                            route_.passes_bytes() ? 1 : job_.search.shortest()));
    const uint64_t begin = options_.surroundings ? 0 : std::min(options_.begin, end);
    // A near match does not wait for the choice between mapping and reading.
    const uint64_t near = std::min<uint64_t>(end - begin, 8 * mib);
    if (options_.wanted == Wanted::first) {
      search_range(begin, begin + near);
      if (matches_ == 0) search_range(begin + near, end);
    } else if (route_.backward) {
      search_range(end - near, end);
      if (matches_ == 0) search_range(begin, end - near);
    } else {
      search_range(begin, end);
    }
  }

  bool should_map(uint64_t begin, uint64_t end) const {
    return options_.mapping == Mapping::always ||
           (options_.mapping == Mapping::if_faster &&
            is_cheaper_mapped(job_.file, begin, end, route_.buffer));
  }

  void search_range(uint64_t begin, uint64_t end) {
    const bool maps = should_map(begin, end);
    // A buffer stays in its core's cache, whereas a mapped piece only has to keep memory bounded.
    size_t piece = maps ? std::max(route_.buffer, all_buffers / 3 / route_.threads) : route_.buffer;
    if (options_.wanted == Wanted::all)
      piece = std::min(piece, std::max(route_.buffer, detail::most_held(route_.threads)));
    if (maps) mapped_.emplace(job_.file, piece + route_.margins.carried());
    Chain chain;
    chain.add<SplitSource>(job_.file, route_.margins, maps ? &*mapped_ : nullptr);
    run_chain(chain, {.begin = begin,
                      .end = end,
                      .backward = route_.backward,
                      .threads = route_.threads,
                      .shortest_piece = route_.margins.reach,
                      .longest_piece = piece,
                      .limits = engine_.limits()});
    mapped_.reset();
  }

  void search_in_order() {
    // One thread parses at a time. Any other threads read meanwhile, so reading costs no time, and
    // the parser finds the bytes in cache.
    const bool has_spare_threads = route_.threads > 1 && options_.mapping == Mapping::if_faster;
    if (route_.source == Route::Source::chunks && !has_spare_threads &&
        should_map(0, *job_.file.size()))
      mapped_.emplace(job_.file, route_.buffer);
    Chain chain;
    const RecordStage* const records =
        add_stages(chain, job_, route_, mapped_ ? &*mapped_ : nullptr);
    detail::Schedule schedule{.end = UINT64_MAX / 2,
                              .threads = route_.threads,
                              .shortest_piece = route_.buffer,
                              .longest_piece = route_.buffer,
                              .limits = engine_.limits()};
    schedule.limits.thread_cost = route_.thread_cost;
    run_chain(chain, schedule);
    if (records != nullptr) notes_ = records->notes();
  }

  void run_chain(Chain& chain, detail::Schedule schedule);

  const FileJob& job_;
  const Route route_;
  const FileOptions& options_ = route_.options;
  const detail::Engine& engine_;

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
    const bool passed_range = !search_.is_by_ranges() && options_.end != UINT64_MAX &&
                              !block_.text.empty() && offset_in_file(block_.end) >= options_.end;
    if (passed_range) block_.failure = nullptr;

    look_for_witness(begin, end);
    const bool counts_lines = options_.surroundings && !search_.job_.records.has_value();
    lines_ = counts_lines ? search_.reporter_.lines_in(block_, block_.begin, block_.end) : 0;
    found_ = piece_search_.search(without_mark(begin, end), piece.is_due);
    // Lines have to follow each other, so they end where a file that has shrunk does.
    const bool is_cut_short = search_.route_.passes_bytes() && block_.text.size() < block_.end;
    ends_search_ = block_.is_last || passed_range || is_cut_short ||
                   (found_ && (options_.wanted == Wanted::first || search_.route_.backward));
    const bool has_results = found_ || counts_lines || search_.route_.passes_bytes() ||
                             ends_search_ || search_.job_.file.may_wait();
    if (!has_results) block_.mapping = {};
    return {has_results, ends_search_};
  }

  bool deliver() override {
    Reporter& reporter = search_.reporter_;
    reporter.begin_block(block_);
    if (found_) {
      piece_search_.deliver([this](const detail::MatchBatch& matches) {
        // Selected lines are checked once for the block, just before they are given.
        if (search_.mapped_ && !search_.route_.passes_bytes()) search_.mapped_->check_intact();
        search_.reporter_.report(chain_, block_, matches);
      });
    }
    reporter.end_block(lines_);
    if (holds_results_back(options_)) end_results();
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
        std::min(block_.text.size(), detail::minus_or_zero(search_.route_.mark_size, block_.base));
    uint64_t origin =
        search_.route_.selects() ? 0 : detail::minus_or_zero(block_.base, search_.route_.mark_size);
    if (search_.job_.records.has_value()) origin = block_.record_offset;
    return {detail::Text(block_.text.substr(mark)), block_.base + mark,
            detail::minus_or_zero(begin, mark), detail::minus_or_zero(end, mark), origin};
  }

  void end_results() {
    if (search_.mapped_) search_.mapped_->check_intact();
    if (search_.route_.decodes || search_.job_.records.has_value()) {
      const bool is_decided = search_.job_.records.has_value() || block_.end >= block_.text.size();
      search_.results_.end_block(block_, block_.input(),
                                 is_decided ? block_.position : offset_in_file(block_.end));
    } else {
      const std::string_view own =
          block_.text.substr(0, block_.end).substr(std::min(block_.begin, block_.text.size()));
      search_.results_.end_block(block_, own, block_.base + block_.begin + own.size());
    }
  }

  detail::MatchSource match_source() {
    if (search_.job_.records.has_value()) return within_records(search_.engine_, block_.sequences);
    if (search_.route_.selects())
      return lines_with_matches(search_.engine_, search_.route_.line_end[0]);
    if (search_.job_.search.tries_each_alignment)
      return at_each_alignment(search_.engine_, *search_.job_.search.text_encoding());
    if (!search_.job_.search.checks_starts) return {};
    return at_characters(search_.engine_, *search_.job_.search.text_encoding(),
                         search_.misaligned_);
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
    bool found =
        !search_.job_.records.has_value() && begin < end && witness->find(block_.text, begin) < end;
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
  const uint64_t size = is_by_ranges()
                            ? schedule.end - schedule.begin
                            : job_.file.size().value_or(job_.file.seen_whole() ? 0 : all_buffers);
  detail::SharedSearch shared{engine_,
                              options_.wanted,
                              options_.overlap,
                              schedule.threads,
                              size,
                              mapped_ && is_by_ranges() ? size : 0,
                              job_.search.shortest()};
  if (job_.on_progress) {
    schedule.on_progress = [&](uint64_t covered) {
      job_.on_progress(route_.backward ? covered : position_.load());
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
  if (as_it_is && job.options.select != Select::without_match && !job.options.replace &&
      job.file.seen_whole() && job.witness == nullptr && !job.search.search.find(job.file.seen()))
    return {};
  return FileSearch(job).run();
}

}  // namespace leapfind::files
