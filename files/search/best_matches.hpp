// Keeps, of each record's matches, those that are closest to their pattern.
#pragma once

#include <leapfind/files.hpp>

#include "core/problem.hpp"

namespace leapfind::files {

class BestMatches {
 public:
  // `name` is the file's. It outlives this object, as the problem and the options do.
  BestMatches(const detail::Problem& problem, const detail::Outline& outline,
              const FileOptions& options, const std::string& name, FileSink give);

  // Takes every match in order.
  void take(const FileMatch& match);
  // Gives the matches of a record before this one, since none can follow.
  void close_before(std::uint64_t record);
  std::uint64_t tied_records() const { return tied_records_; }

 private:
  struct Kept {
    std::uint64_t offset;
    std::size_t pattern;
    std::size_t length;  // their bytes follow each other in `bytes_`
  };
  void start_afresh(std::size_t differences);

  const detail::Problem& problem_;
  const FileOptions& options_;
  const std::string& name_;
  FileSink give_;
  std::size_t strands_;
  bool drops_overlaps_;
  std::uint64_t tied_records_ = 0;

  std::uint64_t record_ = 0;
  std::string record_name_;
  std::size_t fewest_ = npos;
  bool tied_ = false;
  bool overflowed_ = false;
  detail::OverlapFilter overlaps_;
  std::vector<Kept> kept_;
  std::string bytes_;
  std::vector<Surroundings> surroundings_;
};

}  // namespace leapfind::files
