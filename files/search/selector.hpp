// Gives whole lines or records, as they stand, by whether they have a match.
#pragma once

#include <deque>

#include "files/chain/chain.hpp"

namespace leapfind::files {

// Takes a file's bytes in order, and holds those of a line or record until it has ended.
class Selector {
 public:
  Selector(const Selector&) = delete;
  Selector& operator=(const Selector&) = delete;
  virtual ~Selector() = default;

  // Notes a match, by its offset in the file or its record's number. They come in order.
  void note_match(std::uint64_t place) {
    if (matches_.empty() || matches_.back() != place) matches_.push_back(place);
  }
  // `bytes` follow those of the last call, and last during this one. The block's matches have been
  // noted, and with them all that start before the offset `decided`.
  void take(const Block& block, std::string_view bytes, std::uint64_t decided);
  // At the end of a file that had no fault.
  virtual void finish() = 0;

 protected:
  // `name` is the file's, and outlives this object as the options do.
  Selector(const FileOptions& options, const std::string& name, FileSink give)
      : options_(options), name_(name), give_(std::move(give)) {}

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

  bool wants(bool has_match) const { return has_match == (options_.select == Select::with_match); }
  // `bytes` are the next ones.
  void pass(std::string_view bytes, bool selected, std::optional<std::string_view> record = {}) {
    if (selected) give_({passed_, bytes.size(), 0, record, bytes});
    passed_ += bytes.size();
  }
  // Forgets the matches before this place, and says whether there were any.
  bool drop_matches_before(std::uint64_t place);
  std::uint64_t next_match() const { return matches_.empty() ? UINT64_MAX : matches_.front(); }

 private:
  const FileOptions& options_;
  const std::string& name_;
  FileSink give_;
  std::deque<std::uint64_t> matches_;
  std::string held_;
  std::uint64_t held_offset_ = 0;
  std::string_view latest_;
  std::uint64_t passed_ = 0;
  std::uint64_t end_ = 0;
};

// `line_end` is in the file's own bytes.
std::unique_ptr<Selector> line_selector(const FileOptions& options, const std::string& name,
                                        std::string line_end, FileSink give);
std::unique_ptr<Selector> record_selector(const FileOptions& options, const std::string& name,
                                          FileSink give);

}  // namespace leapfind::files
