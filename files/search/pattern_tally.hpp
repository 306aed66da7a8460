// The patterns that have occurred in a file, or in its latest record.
#pragma once

#include <leapfind/files.hpp>

#include <utility>
#include <vector>

namespace leapfind::files {

class PatternTally {
 public:
  // With 2 `strands`, a pattern counts once for both.
  PatternTally(std::size_t patterns, std::size_t strands)
      : strands_(strands), latest_records_(patterns / strands) {}

  // Takes the matches in order. Returns whether the pattern is new.
  bool add(const FileMatch& match) {
    const std::uint64_t record = match.record_index + 1;
    if (std::exchange(record_, record) != record) count_ = 0;
    if (std::exchange(latest_records_[match.pattern / strands_], record) == record) return false;
    ++count_;
    return true;
  }
  bool has_all() const { return count_ == latest_records_.size(); }

 private:
  std::size_t strands_;
  std::vector<std::uint64_t> latest_records_;  // by pattern, counted from 1
  std::uint64_t record_ = 0;
  std::size_t count_ = 0;
};

}  // namespace leapfind::files
