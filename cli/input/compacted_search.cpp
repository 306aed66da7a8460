#include "cli/input/compacted_search.hpp"

#include <algorithm>
#include <deque>

#include "cli/input/scanner.hpp"

namespace leapfind::input {
namespace {

using detail::Byte;
using std::size_t;
using std::uint64_t;

// Copies the file's code units, and remembers where the latest came from.
class Compactor {
 public:
  Compactor(const Query& query, const Request& request, std::string_view head)
      : encoding_(query.narrowed ? query.narrowed.get() : query.encoding.get()),
        newline_(line_end_in(head, encoding_)),
        unit_(newline_.size()),
        kept_unit_(query.narrowed ? 1 : unit_),
        mapping_(request.wanted != Wanted::count) {
    low_byte_ = newline_.find_first_not_of('\0');
    for (const char blank : request.ignore_space ? white_space : "") {
      const std::string unit(1, blank);
      dropped_[static_cast<Byte>((encoding_ ? encoding_->encode(unit) : unit)[low_byte_])] = true;
    }
  }

  size_t unit() const { return unit_; }
  uint64_t offset() const { return next_.offset; }
  uint64_t kept() const { return next_.kept; }

  // Takes whole units, and only counts them unless `keep`. Returns how many bytes it stored.
  size_t take(std::string_view units, bool keep, Byte* out) {
    Byte* const first = out;
    for (size_t at = 0; at < units.size(); at += unit_, next_.offset += unit_) {
      const Byte* const unit = detail::bytes_of(units) + at;
      const Byte low = unit[low_byte_];
      bool narrow = true;
      for (size_t i = 0; i < unit_; ++i) narrow = narrow && (i == low_byte_ || unit[i] == 0);
      const bool ends_line = narrow && low == static_cast<Byte>(newline_[low_byte_]);
      const bool dropped = !keep || (narrow && dropped_[low]);
      if (!dropped) {
        if (mapping_ && !in_stretch_) stretches_.push_back(next_);
        if (kept_unit_ == 1) *out = narrow ? low : 0xFF;
        if (kept_unit_ != 1) std::copy_n(unit, unit_, out);
        out += kept_unit_;
        next_.kept += kept_unit_;
      }
      in_stretch_ = !dropped && !ends_line;
      next_.line += ends_line ? 1 : 0;
    }
    return static_cast<size_t>(out - first);
  }

  struct Place {
    uint64_t kept = 0;  // the offset in the copy
    uint64_t offset = 0;
    uint64_t line = 1;
  };
  // Forgets what comes before, so offsets must ascend.
  Place place_of(uint64_t kept) {
    while (stretches_.size() > 1 && stretches_[1].kept <= kept) stretches_.pop_front();
    if (stretches_.empty()) return {};
    const Place& start = stretches_.front();
    return {kept, start.offset + (kept - start.kept) * (unit_ / kept_unit_), start.line};
  }

 private:
  const Encoding* encoding_;
  std::string newline_;
  size_t unit_;
  size_t kept_unit_;
  bool mapping_;
  size_t low_byte_;
  std::array<bool, 256> dropped_{};
  Place next_;
  bool in_stretch_ = false;
  std::deque<Place> stretches_;  // each lies within a line, and has no gap
};

}  // namespace

Findings search_compacted(File& file, const Query& query, const Request& request,
                          const Listener& listener) {
  Compactor compactor(query, request, file.head());
  // The last match has to be placed while that can still be done, so all of them are.
  const bool last = request.wanted == Wanted::last;
  Request inner = request;
  inner.begin = 0;
  inner.end = npos;
  if (last) inner = {.overlap = Overlap::yes, .surroundings = request.surroundings};
  KeptMatch latest;
  const Listener placing{[&](const Match& match) {
                           const Compactor::Place place = compactor.place_of(match.offset);
                           latest.match = {place.offset, match.extent};
                           if (match.surroundings != nullptr) {
                             latest.surroundings = *match.surroundings;
                             latest.surroundings->line = place.line;
                           }
                           if (!last) latest.report(listener);
                         },
                         {}};
  Scanner scanner(query, inner, placing, file);

  std::string raw(File::most_seen, '\0');
  std::string copy = raw;
  size_t filled = 0;
  const auto scan = [&](std::string_view units) {
    const uint64_t offset = compactor.offset();
    if (offset >= request.end) inner.end = std::min(inner.end, compactor.kept());
    // A part ends where the range begins or ends.
    const uint64_t limit = offset < request.begin ? request.begin : request.end;
    const size_t unit = compactor.unit();
    if (limit > offset && limit - offset < units.size())
      units = units.substr(0, (limit - offset + unit - 1) / unit * unit);
    const size_t kept = compactor.take(units, offset >= request.begin, writable_bytes(copy).data());
    scanner.scan(std::string_view(copy).substr(0, kept));
    compactor.place_of(scanner.undecided());
    return units.size();
  };
  Findings findings = scanner.run([&] {
    listener.on_progress(compactor.offset());
    const size_t got = file.read(writable_bytes(raw).subspan(filled));
    filled += got;
    const size_t whole = filled / compactor.unit() * compactor.unit();
    for (size_t done = 0; done < whole;)
      done += scan(std::string_view(raw).substr(done, whole - done));
    std::memmove(raw.data(), &raw[whole], filled -= whole);
    return got > 0;
  });
  if (last && findings.matches > 0) latest.report(listener);
  return findings;
}

}  // namespace leapfind::input
