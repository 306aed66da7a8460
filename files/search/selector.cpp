#include "files/search/selector.hpp"

#include <fmt/format.h>

#include "files/search/line_ends.hpp"

namespace leapfind::files {

using std::size_t;
using std::uint64_t;

void Selector::take(const Block& block, std::string_view bytes, uint64_t decided) {
  latest_ = bytes;
  end_ += bytes.size();
  pass_complete(block, decided);
  matches_.erase(matches_.begin(),
                 matches_.begin() + static_cast<std::ptrdiff_t>(std::exchange(dropped_, 0)));
  if (end_ - passed_ > max_selected_length) {
    throw InputError(
        name_, fmt::format("the {} at byte {} is over the limit of {} MiB for {}; search for the "
                           "matches' offsets instead",
                           unit_, passed_, max_selected_length / detail::mib,
                           options_.name_option("select", "")));
  }
  if (const std::string_view rest = bytes_up_to(end_); passed_ >= latest_offset()) {
    held_ = rest;
  } else {
    held_.erase(0, passed_ - held_offset_);
  }
  held_offset_ = passed_;
  latest_ = {};
}

std::string_view Selector::bytes_up_to(uint64_t offset) {
  if (passed_ >= latest_offset())
    return latest_.substr(passed_ - latest_offset(), offset - passed_);
  if (const uint64_t held_end = held_offset_ + held_.size(); offset > held_end)
    held_ += latest_.substr(held_end - latest_offset(), offset - held_end);
  return std::string_view(held_).substr(passed_ - held_offset_, offset - passed_);
}

namespace {

class LineSelector final : public Selector {
 public:
  LineSelector(const FileOptions& options, const std::string& name, std::string line_end,
               LineTest test, FileSink give)
      : Selector("line", options, name, std::move(give)),
        line_end_(std::move(line_end)),
        test_(std::move(test)) {
    if (counts_lines() && line_end_.size() == 1)
      line_ends_.emplace(line_end_, Options{.profile = Profile()});
  }

  void finish() override { pass_lines(bytes_up_to(end())); }

 private:
  void pass_complete(const Block& /*block*/, uint64_t decided) override {
    // Only the line that began in an earlier block is copied.
    if (passed() < latest_offset())
      pass_complete_before(std::min(decided, latest_offset() + after_first_end(latest())));
    pass_complete_before(decided);
  }

  void pass_complete_before(uint64_t offset) {
    if (offset <= searched_) return;
    const std::string_view bytes = bytes_up_to(offset);
    // A long line is searched for its end only once.
    const size_t open = searched_ - passed();
    searched_ = offset;
    if (const size_t ended = after_last_end(bytes.substr(open)); ended > 0)
      pass_lines(bytes.substr(0, open + ended));
  }

  void pass_lines(std::string_view lines) {
    // Lines that are not wanted are passed together.
    const auto pass_next = [&](size_t length, bool has_match) {
      for (const uint64_t end = passed() + length; passed() < end;) {
        const bool is_tested = has_match && test_;
        const bool is_alone = wants(has_match) || is_tested || (counts_lines() && !line_ends_);
        const std::string_view next = lines.substr(0, is_alone ? after_first_end(lines) : length);
        if (counts_lines()) line_ += is_alone ? 1 : line_ends_->count(next);
        pass(next, wants(is_tested ? test_(next, passed() == 0) : has_match), {}, 0, line_);
        lines.remove_prefix(next.size());
      }
    };
    while (!lines.empty()) {
      const auto [begin, end] = matches_after(passed());
      prefetch_lines();
      if (begin >= passed() + lines.size()) return pass_next(lines.size(), false);
      pass_next(after_last_end(lines.substr(0, std::max(begin, passed()) - passed())), false);
      const size_t reached = std::min<uint64_t>(end - passed(), lines.size());
      const bool is_whole = ends_line(lines.substr(0, reached));
      pass_next(reached + (is_whole ? 0 : after_first_end(lines.substr(reached))), true);
    }
  }

  bool ends_line(std::string_view bytes) const {
    return line_end_.size() == 1 ? bytes.ends_with(line_end_[0]) : bytes.ends_with(line_end_);
  }

  // The bytes begin with a character. Without a line end, these give their size and 0.
  size_t after_first_end(std::string_view bytes) const {
    if (line_end_.size() == 1)
      return std::min(bytes.size(), loops_.next_end(bytes, 0, line_end_[0]) + 1);
    for (size_t at = 0;; ++at) {
      const size_t found = find(bytes.substr(at), line_end_);
      if (found == npos) return bytes.size();
      if (is_aligned(at += found)) return at + line_end_.size();
    }
  }
  size_t after_last_end(std::string_view bytes) const {
    if (is_aligned(bytes.size()) && (bytes.empty() || ends_line(bytes))) return bytes.size();
    for (size_t found = 0; (found = rfind(bytes, line_end_)) != npos;
         bytes = bytes.substr(0, found + line_end_.size() - 1)) {
      if (is_aligned(found)) return found + line_end_.size();
    }
    return 0;
  }
  bool is_aligned(size_t offset) const { return (offset & (line_end_.size() - 1)) == 0; }

  std::string line_end_;
  LineTest test_;
  std::optional<Searcher> line_ends_;  // only to count them
  uint64_t line_ = 0;                  // the lines that have been passed, if they are counted
  const LineEndLoops loops_ = line_end_loops();
  uint64_t searched_ = 0;  // no line ends between `passed()` and this offset
};

class RecordSelector final : public Selector {
 public:
  RecordSelector(const FileOptions& options, const std::string& name, FileSink give)
      : Selector("record", options, name, std::move(give)) {}

  void finish() override { pass_up_to(end(), open_name_); }

 private:
  // A record ends where the next begins.
  void pass_complete(const Block& block, uint64_t /*decided*/) override {
    const Sequences& sequences = block.sequences;
    for (size_t next = begun_ - block.first_record; next < sequences.records(); ++next, ++begun_)
      pass_up_to(sequences.source_of(next), next > 0 ? sequences.name_of(next - 1) : "");
    if (sequences.records() > 0) open_name_ = sequences.name_of(sequences.records() - 1);
  }

  // What comes before the first record is never selected.
  void pass_up_to(uint64_t offset, std::string_view name) {
    pass(bytes_up_to(offset), begun_ > 0 && wants(matches_after(begun_ - 1).begin < begun_), name,
         begun_ - 1);
  }

  uint64_t begun_ = 0;  // the number of records whose start has been met
  std::string open_name_;
};

}  // namespace

std::unique_ptr<Selector> line_selector(const FileOptions& options, const std::string& name,
                                        std::string line_end, LineTest test, FileSink give) {
  return std::make_unique<LineSelector>(options, name, std::move(line_end), std::move(test),
                                        std::move(give));
}

std::unique_ptr<Selector> record_selector(const FileOptions& options, const std::string& name,
                                          FileSink give) {
  return std::make_unique<RecordSelector>(options, name, std::move(give));
}

}  // namespace leapfind::files
