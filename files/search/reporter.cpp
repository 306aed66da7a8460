#include "files/search/reporter.hpp"

#include "compile/access.hpp"

namespace leapfind::files {
namespace {

using std::size_t;
using std::uint64_t;

bool continues_utf8(char byte) { return (static_cast<detail::Byte>(byte) & 0xC0) == 0x80; }

}  // namespace

Reporter::Reporter(const FileJob& job, Results& results, const std::string& line_end)
    : options_(job.options),
      problem_(detail::Access::engine(job.search.search).problem()),
      results_(results),
      encoding_(job.search.text_encoding()),
      line_end_(line_end) {
  if (options_.surroundings) line_ends_.emplace(line_end, Options{.profile = Profile()});
}

uint64_t Reporter::lines_in(const Block& block, size_t begin, size_t end) const {
  if (begin >= std::min(end, block.text.size())) return 0;
  const size_t unit = line_end_.size();
  const std::string_view text = block.text.substr(begin, end - begin + unit - 1);
  if (unit == 1) return line_ends_->count(text);
  uint64_t lines = 0;
  for (const size_t offset : line_ends_->find_all(text, Overlap::yes))
    lines += (block.base + begin + offset) % unit == 0 ? 1U : 0U;
  return lines;
}

void Reporter::begin_block(const Block& block) {
  line_ = first_line_;
  counted_to_ = block.begin;
  boundary_ = 0;
}

void Reporter::report(const Chain& chain, const Block& block, const detail::MatchBatch& matches) {
  for (size_t i = 0; i < matches.size() && results_.wants_matches(); ++i) {
    const auto [offset, extent] = matches[i];
    const size_t index = offset - block.base;
    FileMatch match{
        offset, extent.length, extent.pattern, {}, {block.text.data() + index, extent.length}};
    match.problem = &problem_;
    chain.map_back(block, match);
    if (options_.surroundings) {
      surroundings_ = match.record ? in_record(block, index, extent.length)
                                   : in_line(block, index, extent.length);
      match.surroundings = &surroundings_;
    }
    results_.take(match, {offset, extent});
  }
}

Surroundings Reporter::in_record(const Block& block, size_t offset, size_t length) {
  const size_t record = block.sequences.record_at(offset);
  const std::string_view bases = block.as_written.bases().substr(0, block.sequences.end_of(record));
  const size_t reach = std::min(shown_around, offset - block.sequences.begin_of(record));
  const size_t shown = std::min(length, shown_of_match);
  // One base fewer, as after a match in a line.
  const std::string_view after =
      shown < length ? "..." : bases.substr(offset + length, shown_around - 1);
  return {{},
          std::string(bases.substr(offset - reach, reach)),
          std::string(bases.substr(offset, shown)),
          std::string(after)};
}

std::string Reporter::decoded(std::string_view bytes) const {
  if (encoding_ == nullptr) return std::string(bytes);
  return encoding_->decode(
      encoding_->hides_characters() ? bytes.substr(0, encoding_->whole_characters(bytes)) : bytes);
}

Surroundings Reporter::in_line(const Block& block, size_t offset, size_t length) {
  line_ += lines_in(block, std::exchange(counted_to_, offset), offset);
  const std::string_view text = block.text;
  const size_t unit = encoding_ != nullptr ? encoding_->unit() : 1;
  const size_t margin = shown_around * unit;
  size_t reach = std::min(offset, margin) / unit * unit;
  if (encoding_ != nullptr && encoding_->hides_characters()) {
    boundary_ += encoding_->whole_characters(text.substr(boundary_, offset - reach - boundary_));
    reach = offset - boundary_;
  }
  const size_t shown = std::min(length, shown_of_match * unit);
  const char line_end = line_end_.find('\r') != npos ? '\r' : '\n';
  Surroundings near{line_ + block.offsets.place_of(block.base + offset).line,
                    decoded(text.substr(offset - reach, reach)),
                    decoded(text.substr(offset, shown)), "..."};

  size_t cut = near.before.rfind(line_end) + 1;
  if (near.before.starts_with("\uFEFF")) cut = std::max<size_t>(cut, 3);
  while (cut < std::min<size_t>(3, near.before.size()) && reach == margin &&
         continues_utf8(near.before[cut]))
    ++cut;
  near.before.erase(0, cut);
  if (shown < length) return near;

  near.after = near.match.ends_with(line_end) ? "" : decoded(text.substr(offset + shown, margin));
  cut = near.after.find(line_end);
  if (cut != npos && cut > 0 && near.after[cut - 1] == '\r') --cut;
  if (cut == npos && near.after.size() >= shown_around) {
    // The last character may be cut off, so it is left out.
    for (cut = near.after.size() - 1; cut > shown_around - 4 && continues_utf8(near.after[cut]);)
      --cut;
  }
  near.after.erase(std::min(cut, near.after.size()));
  return near;
}

}  // namespace leapfind::files
