#include "files/search/reporter.hpp"

#include <algorithm>

#include "api/access.hpp"

namespace leapfind::input {
namespace {

using detail::minus_or_zero;
using std::size_t;
using std::uint64_t;

std::optional<CharacterFilter> needed_filter(const Query& query) {
  return query.filter && !query.filter->passes_all() ? query.filter : std::nullopt;
}

std::string line_end_of(std::string_view head, const Query& query) {
  if (query.transcoded) return query.transcoded->decode(line_end_in(head, query.transcoded.get()));
  // Strings at any offset lie in a file that is not itself in their encoding.
  return line_end_in(head,
                     query.filter && query.filter->aligned() ? query.encoding.get() : nullptr);
}

bool continues_utf8(char byte) { return (static_cast<detail::Byte>(byte) & 0xC0) == 0x80; }

}  // namespace

Scanner::Scanner(const Query& query, const Request& request, const Listener& listener, File& file)
    : query_(query),
      request_(request),
      listener_(listener),
      engine_(detail::Access::engine(query.search)),
      filter_(needed_filter(query)),
      trailing_(request.surroundings && filter_ && filter_->follows_text() ? filter_
                                                                           : std::nullopt),
      words_(request.whole_words ? std::optional<WholeWords>(query) : std::nullopt),
      selector_(Selector::is_needed(query, request) ? std::optional(Selector(query, request))
                                                    : std::nullopt),
      newline_(line_end_of(request.surroundings ? file.head() : "", query)),
      unit_(query.encoding ? query.encoding->unit() : 1),
      margin_(std::max(request.surroundings ? shown_around * unit_ : 0,
                       words_ ? WholeWords::reach : 0)),
      window_(engine_, selector_ || request.wanted == Wanted::last ? Overlap::yes : request.overlap,
              file.seen_whole() ? file.seen().size() + 1 : engine_.limits().file_buffer,
              margin_ + 4) {}

Findings Scanner::run(const std::function<bool()>& scan_more) {
  try {
    while (!done_ && scan_more()) {
    }
  } catch (const InputError& error) {
    findings_.failure = error.what();
  }
  scan(0, /*at_end=*/true);
  if (request_.wanted == Wanted::last && !request_.each_last && findings_.matches > 0)
    latest_.report(listener_);
  findings_.misaligned = filter_ && filter_->met_misaligned();
  return findings_;
}

void Scanner::scan(std::string_view bytes) {
  while (!bytes.empty() && !done_) {
    const std::span<detail::Byte> room = space();
    const size_t copied = bytes.copy(reinterpret_cast<char*>(room.data()), room.size());
    bytes.remove_prefix(copied);
    scan(copied);
  }
}

// A match waits for the text after it, but not beyond the end of its line.
size_t Scanner::settled_starts(bool at_end) const {
  const std::string_view text = window_.text().view();
  const size_t all = engine_.starts(window_.text());
  if (at_end) return all;
  const auto after_last_line = [&](size_t from) {
    const size_t newline = text.substr(from).rfind(newline_);
    return from + (newline != npos ? newline + newline_.size() : 0);
  };
  const size_t starts = minus_or_zero(after_last_line(minus_or_zero(text.size(), margin_)) + 1,
                                      engine_.shape().longest);
  const bool by_lines = query_.within_lines && !engine_.shape().uniform && newline_ == "\n";
  return by_lines ? std::min(all, after_last_line(starts)) : starts;
}

void Scanner::scan(size_t size, bool at_end) {
  if (done_) return;
  window_.grow(size);
  const detail::Text text = window_.text();
  const uint64_t base = window_.base();
  const size_t starts = settled_starts(at_end);
  const auto place_of = [&](uint64_t offset) {
    return static_cast<size_t>(std::clamp(offset, base, base + starts) - base);
  };
  const size_t end = place_of(request_.end);
  detail::Cursor& cursor = window_.cursor();
  cursor.size_hint = static_cast<size_t>(std::min<uint64_t>(window_.end(), npos));
  if (cursor.next < place_of(request_.begin)) cursor.seek(place_of(request_.begin));

  if (query_.witness && !findings_.witnessed && cursor.next < end) {
    findings_.witnessed = query_.witness->find(text.view(), cursor.next) < end;
  }
  if (request_.wanted == Wanted::count && !selector_)
    findings_.matches += engine_.count(text, end, cursor);
  detail::MatchBuffer<256> batch;
  while (cursor.next < end && !done_) {
    const size_t found = engine_.collect(text, end, cursor, batch.offsets, batch.extents.data());
    for (size_t i = 0; i < found && !done_; ++i)
      take(engine_.match_at(batch.offsets[i], batch.extents[i]));
  }
  if (request_.surroundings) count_lines(starts);
  if (filter_) filter_->follow(text.view(), base, starts);
  if (words_) words_->follow(text.view(), base, starts);
  if (trailing_) trailing_->follow(text.view(), base, minus_or_zero(starts, margin_));
  done_ = done_ || base + starts >= request_.end;
}

void Scanner::take(const detail::Match& match) {
  const auto offset = static_cast<size_t>(match.offset);
  const uint64_t absolute = window_.base() + offset;
  const std::string_view text = window_.text().view();
  if ((filter_ && !filter_->passes(text, window_.base(), match)) ||
      (words_ && !words_->passes(text, window_.base(), match)) ||
      (selector_ && !selector_->take({absolute, match.extent})))
    return;
  ++findings_.matches;
  if (request_.wanted == Wanted::count) return;
  latest_.match = {absolute, match.extent};
  if (request_.match_bytes) latest_.bytes = text.substr(offset, match.extent.length);
  if (request_.surroundings) latest_.surroundings = surroundings_of(offset, match.extent.length);
  if (request_.wanted != Wanted::last || request_.each_last) latest_.report(listener_);
  done_ = request_.wanted == Wanted::first;
}

void Scanner::count_lines(size_t offset) {
  if (counted_to_ >= window_.base() + offset) return;
  const std::string_view text = window_.text().view().substr(0, offset).substr(
      static_cast<size_t>(counted_to_ - window_.base()));
  const size_t unit = newline_.size();
  if (unit == 1) {
    line_ += static_cast<uint64_t>(std::ranges::count(text, newline_.front()));
  } else {
    for (size_t at = 0; at + unit <= text.size(); at += unit)
      line_ += text.substr(at, unit) == newline_ ? 1U : 0U;
  }
  counted_to_ += text.size() / unit * unit;
}

Surroundings Scanner::surroundings_of(size_t offset, size_t length) {
  count_lines(offset);
  const std::string_view text = window_.text().view();
  const auto decoded = [&](std::string_view bytes) {
    return query_.encoding ? query_.encoding->decode(bytes) : std::string(bytes);
  };
  const auto whole = [&](std::string_view bytes) {
    return trailing_ ? bytes.substr(0, query_.encoding->whole_characters(bytes)) : bytes;
  };
  size_t reach = std::min(offset, margin_) / unit_ * unit_;
  if (trailing_) reach = offset - trailing_->follow(text, window_.base(), offset - reach);
  const size_t shown = std::min(length, shown_of_match * unit_);
  const char line_end = newline_.find('\r') != npos ? '\r' : '\n';
  Surroundings near{line_, decoded(text.substr(offset - reach, reach)),
                    decoded(whole(text.substr(offset, shown))), "..."};

  size_t cut = near.before.rfind(line_end) + 1;
  if (near.before.starts_with("\uFEFF")) cut = std::max<size_t>(cut, 3);
  while (cut < std::min<size_t>(3, near.before.size()) && reach == margin_ &&
         continues_utf8(near.before[cut]))
    ++cut;
  near.before.erase(0, cut);
  if (shown < length) return near;

  near.after =
      near.match.ends_with(line_end) ? "" : decoded(whole(text.substr(offset + shown, margin_)));
  cut = near.after.find(line_end);
  if (cut != npos && cut > 0 && near.after[cut - 1] == '\r') --cut;
  if (cut == npos && near.after.size() >= shown_around) {
    // The last character may be cut off, so it goes.
    for (cut = near.after.size() - 1; cut > shown_around - 4 && continues_utf8(near.after[cut]);)
      --cut;
  }
  near.after.erase(std::min(cut, near.after.size()));
  return near;
}

}  // namespace leapfind::input
