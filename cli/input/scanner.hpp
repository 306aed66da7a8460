// Searches a text in the order that it is read: what pipes, line numbers and encodings need.
#pragma once

#include "cli/input/file_search.hpp"
#include "drivers/window.hpp"

namespace leapfind::input {

class Scanner {
 public:
  Scanner(const Query& query, const Request& request, const Listener& listener);

  // Starts again at this offset, in a FASTA record if it has a name.
  void restart(std::uint64_t offset, std::optional<std::string_view> record = {});

  std::span<detail::Byte> space() { return window_.space(); }
  // Takes `size` more bytes, which are in `space()`, and reports the matches that they settle.
  void scan(std::size_t size, bool at_end);

  // Whether nothing further on can be wanted.
  bool done() const { return done_; }
  Findings finish();

 private:
  std::size_t settled_starts(bool at_end) const;
  void take(const detail::Match& match);
  void count_lines(std::size_t offset);
  Surroundings surroundings_of(std::size_t offset, std::size_t length);

  const Query& query_;
  const Request& request_;
  const Listener& listener_;
  const detail::Engine& engine_;
  std::optional<CharacterFilter> filter_;
  std::string newline_;
  std::size_t margin_;
  detail::Window window_;
  std::optional<std::string> record_;
  Findings findings_;
  bool done_ = false;

  std::uint64_t free_from_ = 0;  // the end of the latest match, where the filter keeps them apart
  std::uint64_t line_ = 1;
  std::uint64_t counted_to_ = 0;

  struct Latest {
    detail::Match match;
    std::optional<std::string> record;
    std::optional<Surroundings> surroundings;
  };
  Latest latest_{};
  void report_latest() const;
};

}  // namespace leapfind::input
