#include "files/search/compacted_search.hpp"

#include "files/decode/decode_stage.hpp"
#include "files/search/reporter.hpp"

namespace leapfind::input {

using std::size_t;
using std::uint64_t;

Findings search_compacted(File& file, const Query& query, const Request& request,
                          const Listener& listener) {
  Compactor compactor(query, request, file.head());
  // Its range is set when the copy gets there.
  Request inner = request;
  inner.begin = inner.end = npos;
  // The last match has to be placed while that can still be done, so all of them are.
  inner.each_last = request.wanted == Wanted::last;
  KeptMatch latest;
  const auto place = [&](const Match& match) {
    const Compactor::Place start = compactor.place_of(match.offset);
    const uint64_t length = compactor.end_of(match.offset + match.extent.length) - start.offset;
    latest.match = {start.offset, {static_cast<std::uint32_t>(length), match.extent.pattern}};
    latest.bytes = match.bytes;
    if (match.surroundings != nullptr) {
      latest.surroundings = *match.surroundings;
      latest.surroundings->line = start.line;
    }
    if (!inner.each_last) latest.report(listener);
  };
  const Listener placing{place, {}};
  Scanner scanner(query, inner, placing, file);

  constexpr size_t part = 8 * detail::kib;
  std::string raw(File::most_seen, '\0');
  std::string copy((part + 1) * Compactor::most_growth, '\0');
  size_t filled = 0;
  const auto scan = [&](std::string_view bytes) {
    const uint64_t offset = compactor.offset();
    const uint64_t kept = compactor.kept();
    if (offset >= request.begin) inner.begin = std::min(inner.begin, kept);
    if (offset >= request.end) inner.end = std::min(inner.end, kept);
    // A part ends where the range begins or ends.
    const uint64_t limit = offset < request.begin ? request.begin : request.end;
    compactor.take(bytes, limit > offset ? std::min(part, limit - offset) : part,
                   writable_bytes(copy).data());
    scanner.scan(std::string_view(copy).substr(0, compactor.kept() - kept));
    compactor.place_of(scanner.undecided());
    return compactor.offset() - offset;
  };
  Findings findings = scanner.run([&] {
    listener.on_progress(compactor.offset());
    const size_t got = file.read(writable_bytes(raw).subspan(filled));
    filled += got;
    size_t done = 0;
    while (const size_t taken = scan(std::string_view(raw).substr(done, filled - done)))
      done += taken;
    std::memmove(raw.data(), &raw[done], filled -= done);
    return got > 0;
  });
  if (inner.each_last && findings.matches > 0) latest.report(listener);
  return findings;
}

}  // namespace leapfind::input
