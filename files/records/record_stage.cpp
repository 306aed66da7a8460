// Each thread takes a block of the file through four stages: read, parse, search and report. All
// but the search go in the blocks' order, and different stages run side by side.

#include "files/records/record_stage.hpp"

#include "api/access.hpp"
#include "engine/rows.hpp"
#include "engine/work_queue.hpp"
#include "files/chain/turns.hpp"
#include "files/search/selector.hpp"

namespace leapfind::input {
namespace {

using detail::minus_or_zero;
using std::size_t;
using std::uint64_t;

// Where a block's first record left off in the block before.
struct Continuation {
  uint64_t record = 0;     // its number in the file
  uint64_t offset = 0;     // of the block's first base, in that record
  size_t first_start = 0;  // those before it are decided
};

struct Hit {
  size_t record;
  detail::Match match;
};

struct Block {
  std::string raw;
  size_t raw_size = 0;
  bool last = false;
  Sequences sequences;
  Continuation from;
  size_t end = 0;  // of the starts that it decides
  detail::Cursor cursor;
  std::vector<Hit> hits;
  std::exception_ptr failure;
};

class SequenceSearch {
 public:
  SequenceSearch(File& file, const Query& query, const Request& request, const Listener& listener)
      : file_(file),
        query_(query),
        request_(request),
        listener_(listener),
        engine_(detail::Access::engine(query.search)),
        margin_(request.surroundings ? shown_around : 0),
        block_size_(std::max(engine_.limits().file_buffer, engine_.shape().longest)),
        parser_(*request.sequences, query.symbols),
        selector_(query, request) {}

  Findings run() {
    work(engine_.limits().thread_cost / 4 / block_size_ + 1);
    // A thread that waits for a pipe could not be told that the first match has been found.
    const bool alone = file_.may_wait() && request_.wanted == Wanted::first;
    // One for each stage, and as many again for searching, which is all that can be shared.
    const size_t most = alone ? 1 : std::clamp<size_t>(8 * detail::mib / block_size_, 1, 16);
    if (!stopped_) detail::run_on_threads(std::min(request_.threads, most), [&] { work(npos); });
    if (fatal_) std::rethrow_exception(fatal_);
    if (request_.wanted == Wanted::last && findings_.matches > 0) latest_.report(listener_);
    findings_.title = parser_.title();
    findings_.other_case = parser_.met_other_case();
    return findings_;
  }

 private:
  void work(size_t blocks) {
    Block block;
    block.cursor.size_hint = static_cast<size_t>(file_.size().value_or(0));
    const auto attempt = [&](void (SequenceSearch::*stage)(Block&)) {
      try {
        if (!stopped_) (this->*stage)(block);
      } catch (...) {
        block.failure = std::current_exception();
      }
    };
    for (; blocks > 0 && !stopped_; --blocks) {
      const uint64_t ticket = tickets_++;
      block.failure = nullptr;
      reading_.wait_for(ticket);
      attempt(&SequenceSearch::read);
      reading_.end_turn();
      parsing_.wait_for(ticket);
      attempt(&SequenceSearch::parse);
      parsing_.end_turn();
      attempt(&SequenceSearch::search);
      reporting_.wait_for(ticket);
      attempt(&SequenceSearch::report);
      if (!stopped_ && (block.last || block.failure)) stop(block.failure);
      reporting_.end_turn();
    }
  }

  void stop(const std::exception_ptr& failure) {
    stopped_ = true;
    try {
      if (failure) std::rethrow_exception(failure);
    } catch (const SequenceError& error) {
      findings_.failure = InputError(file_.name(), error.what()).what();
    } catch (const InputError& error) {
      findings_.failure = error.what();
    } catch (...) {
      fatal_ = failure;
    }
  }

  // A block is at least as long as what it carries over, unless that is little.
  void read(Block& block) {
    block.raw_size = 0;
    block.last = true;
    if (std::exchange(read_all_, true)) return;
    block.raw.resize(file_.seen_whole() ? file_.seen().size() + 1 : block_size_);
    size_t got = 0;
    do {
      got = file_.read(writable_bytes(block.raw).subspan(block.raw_size));
      block.raw_size += got;
    } while (got > 0 && block.raw_size + 4 * detail::kib < engine_.shape().longest);
    read_all_ = block.last = got == 0;
  }

  void parse(Block& block) {
    Sequences& sequences = block.sequences;
    sequences.clear();
    block.end = 0;
    if (std::exchange(parsed_all_, true)) return;
    block.from = next_;
    if (carried_.records() > 0) {
      sequences.add_record(carried_.name_of(0));
      sequences.add_bases(carried_.bases());
    }
    try {
      parser_.feed({block.raw.data(), block.raw_size}, sequences);
      if (block.last && !block.failure) parser_.finish();
    } catch (const SequenceError&) {
      block.failure = std::current_exception();
      block.last = true;
    }
    block.end = sequences.bases().size();
    if (!block.last && sequences.records() > 0) carry_over(block);
    parsed_all_ = block.last;
  }

  // The last record may go on, so its last starts are left to the next block.
  void carry_over(Block& block) {
    const Sequences& sequences = block.sequences;
    const size_t record = sequences.records() - 1;
    const size_t begin = sequences.begin_of(record);
    block.end = std::max({begin, block.from.first_start,
                          minus_or_zero(block.end + 1, engine_.shape().longest + margin_)});
    const size_t kept_from = std::max(begin, minus_or_zero(block.end, margin_));
    next_ = {block.from.record + record, (record == 0 ? block.from.offset : 0) + kept_from - begin,
             block.end - kept_from};
    carried_.clear();
    carried_.add_record(sequences.name_of(record));
    carried_.add_bases(sequences.bases().substr(kept_from));
  }

  void search(Block& block) {
    const Sequences& sequences = block.sequences;
    const detail::Text text(sequences.bases());
    const auto end_of = [&](size_t record) { return sequences.end_of(record); };
    block.hits.clear();
    block.cursor.seek(block.from.first_start);
    each_match_in_rows(engine_, text, block.end, block.cursor, end_of,
                       [&](size_t record, const detail::Match& match) {
                         block.hits.push_back({record, match});
                       });
    for (size_t record = 0; query_.witness && !witnessed_ && record < sequences.records();
         ++record) {
      const std::string_view bases = text.view().substr(0, end_of(record));
      if (query_.witness->find(bases, sequences.begin_of(record)) != npos) witnessed_ = true;
    }
  }

  void report(Block& block) {
    for (const auto& [record, match] : block.hits) {
      const uint64_t offset =
          (record == 0 ? block.from.offset : 0) + match.offset - block.sequences.begin_of(record);
      if (!selector_.take({offset, match.extent}, block.from.record + record)) continue;
      ++findings_.matches;
      if (request_.wanted == Wanted::count) continue;
      latest_.match = {offset, match.extent};
      latest_.record = block.sequences.name_of(record);
      if (request_.match_bytes)
        latest_.bytes = block.sequences.bases().substr(match.offset, match.extent.length);
      if (request_.surroundings) latest_.surroundings = surroundings_of(block, record, match);
      if (request_.wanted != Wanted::last) latest_.report(listener_);
      if (request_.wanted != Wanted::first) continue;
      stopped_ = true;
      break;
    }
    take_sample(block.sequences.bases().substr(0, block.end));
    findings_.witnessed = witnessed_;
    listener_.on_progress(progress_ += block.raw_size);
  }

  static Surroundings surroundings_of(const Block& block, size_t record,
                                      const detail::Match& match) {
    const Sequences& sequences = block.sequences;
    const std::string_view bases = sequences.bases().substr(0, sequences.end_of(record));
    const size_t reach = std::min<size_t>(shown_around, match.offset - sequences.begin_of(record));
    const size_t shown = std::min<size_t>(match.extent.length, shown_of_match);
    std::string_view after = bases.substr(match.end(), shown_around);
    if (after.size() == shown_around) after.remove_suffix(1);  // as after a match in a line
    return {{},
            std::string(bases.substr(match.offset - reach, reach)),
            std::string(bases.substr(match.offset, shown)),
            std::string(shown < match.extent.length ? "..." : after)};
  }

  // A chromosome may begin with millions of unknown bases.
  void take_sample(std::string_view bases) {
    constexpr size_t wanted = 4 * detail::kib;
    std::string& sample = findings_.bases;
    if (sample.size() == wanted || (bases.size() > wanted && bases.back() == 'N')) return;
    for (size_t i = 0; i < bases.size() && sample.size() < wanted; ++i) {
      if ((bases[i] | detail::case_bit) != 'n') sample += bases[i];
    }
  }

  File& file_;
  const Query& query_;
  const Request& request_;
  const Listener& listener_;
  const detail::Engine& engine_;
  const size_t margin_;
  const size_t block_size_;
  std::atomic<uint64_t> tickets_ = 0;
  std::atomic<bool> stopped_ = false;
  std::atomic<bool> witnessed_ = false;

  // Each of these guards the members after it.
  Turns reading_;
  bool read_all_ = false;

  Turns parsing_;
  SequenceParser parser_;
  Sequences carried_;
  Continuation next_;
  bool parsed_all_ = false;

  Turns reporting_;
  Selector selector_;
  uint64_t progress_ = 0;
  KeptMatch latest_;
  Findings findings_;
  std::exception_ptr fatal_;
};

}  // namespace

Findings search_sequences(File& file, const Query& query, const Request& request,
                          const Listener& listener) {
  return SequenceSearch(file, query, request, listener).run();
}

}  // namespace leapfind::input
