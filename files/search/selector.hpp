// Gives whole lines or records, as they stand, by whether they have a match.
#pragma once

#include "files/chain/chain.hpp"

namespace leapfind::files {

// Takes a file's bytes in order, and holds those of a line or record until it has ended.
class Selector {
 public:
  Selector(const Selector&) = delete;
  Selector& operator=(const Selector&) = delete;
  virtual ~Selector() = default;

  // Notes that the lines which these bytes of the file touch have a match, or else the records of
  // these numbers. They come in the order of `begin`.
  void note_matches(std::uint64_t begin, std::uint64_t end) {
    if (matches_.empty() || matches_.back().end < begin) matches_.emplace_back().begin = begin;
    matches_.back().end = std::max(matches_.back().end, end);
  }
  // `bytes` follow those of the last call, and last during this one. The block's matches have been
  // noted, and with them all that start before the offset `decided`.
  void take(const Block& block, std::string_view bytes, std::uint64_t decided);
  // At the end of a file that had no fault.
  virtual void finish() = 0;

 protected:
  // `unit` is "line" or "record". `name` is the file's, and outlives this object as the options do.
  Selector(std::string_view unit, const FileOptions& options, const std::string& name,
           FileSink give)
      : unit_(unit), options_(options), name_(name), give_(std::move(give)) {}

  // Passes the lines or records that are complete and decided.
  virtual void pass_complete(const Block& block, std::uint64_t decided) = 0;

  // The offsets in the file of the first byte that is not passed, of the latest bytes, and of their
  // end.
  std::uint64_t passed() const { return passed_; }
  std::uint64_t latest_offset() const { return end_ - latest_.size(); }
  std::uint64_t end() const { return end_; }
  std::string_view latest() const { return latest_; }
  // The bytes from `passed()` up to an offset.
  std::string_view bytes_up_to(std::uint64_t offset);

  bool counts_lines() const { return options_.line_numbers; }
  bool wants(bool has_match) const { return has_match == (options_.select == Select::with_match); }
  // `bytes` are the next ones.
  void pass(std::string_view bytes, bool selected, std::optional<std::string_view> record = {},
            std::uint64_t record_index = 0, std::uint64_t line = 0) {
    if (selected)
      give_({passed_, bytes.size(), 0, record, bytes, nullptr, record_index, nullptr, line});
    passed_ += bytes.size();
  }
  struct Noted {
    std::uint64_t begin;
    std::uint64_t end;
  };
  // The first of the noted ranges that ends after `place`, which never goes back.
  Noted matches_after(std::uint64_t place) {
    while (dropped_ < matches_.size() && matches_[dropped_].end <= place) ++dropped_;
    return dropped_ == matches_.size() ? Noted{UINT64_MAX, UINT64_MAX} : matches_[dropped_];
  }
  // Asks for the lines of a later match. They may lie in the cache of the core that searched them.
  LEAPFIND_INLINE void prefetch_lines() const {
    constexpr std::size_t ahead = 8;
    if (dropped_ + ahead >= matches_.size()) return;
    const auto [first, last] = matches_[dropped_ + ahead];
    const std::uint64_t origin = std::bit_cast<std::uintptr_t>(latest_.data()) - latest_offset();
    for (const std::uint64_t offset : {first - 1, first + 63, first + 127, last - 1})
      detail::prefetch_line(origin + offset);
  }

 private:
  std::string_view unit_;
  const FileOptions& options_;
  const std::string& name_;
  FileSink give_;
  std::vector<Noted> matches_;
  std::size_t dropped_ = 0;  // of those
  std::string held_;
  std::uint64_t held_offset_ = 0;
  std::string_view latest_;
  std::uint64_t passed_ = 0;
  std::uint64_t end_ = 0;
};

// Whether a line that has a match, given with its end, really counts as having one. It may be
// empty.
using LineTest = std::function<bool(std::string_view line, bool is_first)>;

// `line_end` is in the file's own bytes.
std::unique_ptr<Selector> line_selector(const FileOptions& options, const std::string& name,
                                        std::string line_end, LineTest test, FileSink give);
std::unique_ptr<Selector> record_selector(const FileOptions& options, const std::string& name,
                                          FileSink give);

}  // namespace leapfind::files
