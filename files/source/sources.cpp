#include "files/source/sources.hpp"

#include <thread>

#include "api/access.hpp"
#include "engine/work_queue.hpp"
#include "files/platform/mapped_file.hpp"

namespace leapfind::input {
namespace {

using detail::Byte;
using detail::mib;
using detail::Text;
using std::size_t;
using std::uint64_t;

class PieceSearch {
 public:
  PieceSearch(const File& file, const Query& query, const Request& request,
              const Listener& listener)
      : file_(file),
        query_(query),
        request_(request),
        listener_(listener),
        engine_(detail::Access::engine(query.search)),
        starts_(detail::minus_or_zero(*file.size() + 1, engine_.shape().shortest)) {}

  Findings run() {
    const uint64_t end = std::min(request_.end, starts_);
    const uint64_t begin = std::min(request_.begin, end);
    // A near match does not wait for the choice between mapping and reading.
    const uint64_t near = std::min<uint64_t>(end - begin, 8 * mib);
    uint64_t matches = 0;
    if (request_.wanted == Wanted::first) {
      matches = search(begin, begin + near);
      if (matches == 0) matches = search(begin + near, end);
    } else if (request_.wanted == Wanted::last) {
      matches = search(end - near, end);
      if (matches == 0) matches = search(begin, end - near);
    } else {
      matches = search(begin, end);
    }
    return {matches, witnessed_};
  }

 private:
  // Where the file is read, each worker has a buffer of its own, which stays in its core's cache.
  detail::PieceReader make_reader() {
    const auto mapping = mapped_ ? std::make_shared<MappedFile::Reader>(*mapped_) : nullptr;
    return [this, mapping, buffer = std::vector<Byte>()](uint64_t offset, size_t size) mutable {
      if (std::this_thread::get_id() == caller_) {
        const std::unique_lock lock(listening_, std::try_to_lock);
        if (lock)
          listener_.on_progress(request_.wanted == Wanted::last ? starts_ - offset : offset);
      }
      std::optional<Text> text = mapping ? mapping->view(offset, size) : std::nullopt;
      if (!text) {
        buffer.resize(std::max(buffer.size(), size + 64));
        Byte* const aligned = &buffer[(0 - std::bit_cast<std::uintptr_t>(buffer.data())) % 64];
        text = Text(aligned, file_.read_at(offset, {aligned, size}));
      }
      if (query_.witness && !witnessed_ && query_.witness->find(text->view()) != npos)
        witnessed_ = true;
      return *text;
    };
  }

  void report(const detail::MatchBatch& list) {
    if (mapped_) mapped_->check_intact();
    const std::lock_guard lock(listening_);
    for (size_t i = 0; i < list.size(); ++i) listener_.on_match({list[i].offset, list[i].extent});
  }

  uint64_t search(uint64_t begin, uint64_t end) {
    constexpr size_t all_buffers = 24 * mib;
    const size_t longest_match = engine_.shape().longest;
    const size_t buffer = std::max(engine_.limits().file_buffer, longest_match);
    const size_t threads =
        std::clamp<size_t>(all_buffers / (buffer + longest_match), 1, request_.threads);
    const bool map = request_.map ? *request_.map : is_cheaper_mapped(file_, begin, end, buffer);
    const size_t piece = map ? std::max(buffer, all_buffers / 3 / threads) : buffer;
    mapped_.reset();
    if (map) mapped_.emplace(file_, piece + longest_match);
    const detail::ParallelJob job{.engine = engine_,
                                  .make_reader = [this] { return make_reader(); },
                                  .begin = begin,
                                  .end = end,
                                  .overlap = request_.overlap,
                                  .threads = threads,
                                  .longest_piece = piece,
                                  .buffer_size = map ? end - begin : 0};
    uint64_t matches = 0;
    if (request_.wanted == Wanted::count) {
      matches = all_matches(job);
    } else if (request_.wanted == Wanted::all) {
      matches = all_matches(job, [this](const detail::MatchBatch& list) { report(list); });
    } else if (const detail::Match match =
                   request_.wanted == Wanted::first ? first_match(job) : last_match(job);
               match.found()) {
      report({{&match.offset, 1}, {&match.extent, 1}});
      matches = 1;
    }
    if (mapped_) mapped_->check_intact();
    return matches;
  }

  const File& file_;
  const Query& query_;
  const Request& request_;
  const Listener& listener_;
  const detail::Engine& engine_;
  const uint64_t starts_;
  const std::thread::id caller_ = std::this_thread::get_id();
  std::optional<MappedFile> mapped_;
  std::mutex listening_;
  std::atomic<bool> witnessed_ = false;
};

}  // namespace

Findings search_pieces(const File& file, const Query& query, const Request& request,
                       const Listener& listener) {
  return PieceSearch(file, query, request, listener).run();
}

}  // namespace leapfind::input
