#include "cli/input/file_search.hpp"

#include "cli/input/fasta.hpp"
#include "cli/input/piece_search.hpp"
#include "cli/input/scanner.hpp"

namespace leapfind::input {
namespace {

using detail::Byte;
using std::size_t;
using std::uint64_t;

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
