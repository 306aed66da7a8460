#include "cli/input/file_search.hpp"

#include <atomic>
#include <mutex>
#include <thread>

#include "cli/input/fasta.hpp"
#include "cli/input/scanner.hpp"
#include "drivers/access.hpp"
#include "drivers/work_queue.hpp"

namespace leapfind::input {
namespace {

using detail::Byte;
using detail::Text;
using std::size_t;
using std::uint64_t;

// Each worker reads its pieces into a buffer of its own, which stays in its core's cache.
Findings search_pieces(const File& file, const Query& query, const Request& request,
                       const Listener& listener) {
  constexpr size_t all_buffers = 24 * detail::mib;
  const detail::Engine& engine = detail::Access::engine(query.search);
  const size_t longest = std::max(engine.limits().file_buffer, engine.shape().longest);
  const size_t buffer_size = longest + engine.shape().longest;
  const uint64_t starts =
      *file.size() + 1 - std::min<uint64_t>(*file.size() + 1, engine.shape().shortest);

  std::mutex listening;
  std::atomic<bool> witnessed = false;
  const std::thread::id caller = std::this_thread::get_id();
  const auto make_reader = [&]() -> detail::PieceReader {
    return [&, buffer = std::vector<Byte>()](uint64_t offset, size_t size) mutable {
      if (std::this_thread::get_id() == caller) {
        const std::unique_lock lock(listening, std::try_to_lock);
        if (lock) listener.on_progress(request.wanted == Wanted::last ? starts - offset : offset);
      }
      buffer.resize(std::max(buffer.size(), size + 64));
      Byte* const aligned = buffer.data() + (0 - std::bit_cast<std::uintptr_t>(buffer.data())) % 64;
      const Text text(aligned, file.read_at(offset, {aligned, size}));
      if (query.witness && !witnessed && query.witness->find(text.view()) != npos) witnessed = true;
      return text;
    };
  };
  const detail::ParallelJob job{
      .engine = engine,
      .make_reader = make_reader,
      .begin = request.begin,
      .end = std::min(request.end, starts),
      .overlap = request.overlap,
      .threads = std::clamp<size_t>(all_buffers / buffer_size, 1, request.threads),
      .longest_piece = longest};

  const auto report = [&](const detail::MatchList& list) {
    const std::lock_guard lock(listening);
    for (size_t i = 0; i < list.size(); ++i) listener.on_match({list[i].offset, list[i].extent});
  };
  uint64_t matches = 0;
  if (request.wanted == Wanted::count) {
    matches = all_matches(job);
  } else if (request.wanted == Wanted::all) {
    matches = all_matches(job, report);
  } else if (const detail::Match match =
                 request.wanted == Wanted::first ? first_match(job) : last_match(job);
             match.found()) {
    report({{&match.offset, 1}, {&match.extent, 1}});
    matches = 1;
  }
  return {matches, witnessed};
}

Findings search_in_order(File& file, const Query& query, const Request& request,
                         const Listener& listener) {
  Scanner scanner(query, request, listener);
  uint64_t offset = 0;
  if (file.size() && !request.surroundings && !(query.filter && query.filter->follows_text())) {
    offset = std::min(request.begin, *file.size());
    file.skip_to(offset);
    scanner.restart(offset);
  }
  for (size_t got = 1; got > 0 && !scanner.done(); offset += got) {
    listener.on_progress(offset);
    got = file.read(scanner.space());
    scanner.scan(got, /*at_end=*/got == 0);
  }
  return scanner.finish();
}

Findings search_fasta(File& file, const Query& query, const Request& request,
                      const Listener& listener) {
  Scanner scanner(query, request, listener);
  const auto on_record = [&](std::string_view name) {
    scanner.scan(0, /*at_end=*/true);
    scanner.restart(0, name);
  };
  const auto on_sequence = [&](std::string_view sequence) {
    while (!sequence.empty() && !scanner.done()) {
      const std::span<Byte> room = scanner.space();
      const size_t copied = sequence.copy(reinterpret_cast<char*>(room.data()), room.size());
      sequence.remove_prefix(copied);
      scanner.scan(copied, /*at_end=*/false);
    }
  };
  FastaParser parser(on_record, on_sequence);
  std::string buffer(64 * detail::kib, '\0');
  uint64_t offset = 0;
  for (size_t got = 1; got > 0 && !scanner.done(); offset += got) {
    listener.on_progress(offset);
    got = file.read(writable_bytes(buffer));
    if (!parser.feed({buffer.data(), got})) {
      throw InputError(file.name(),
                       "is not FASTA, which starts with a '>name' line; leave out --fasta");
    }
  }
  scanner.scan(0, /*at_end=*/true);
  return scanner.finish();
}

}  // namespace

Findings search_file(File& file, const Query& query, const Request& request,
                     const Listener& listener) {
  if (request.fasta) return search_fasta(file, query, request, listener);
  const bool filtered = query.filter && !query.filter->passes_all();
  if (file.size() && !request.surroundings && !filtered)
    return search_pieces(file, query, request, listener);
  return search_in_order(file, query, request, listener);
}

}  // namespace leapfind::input
