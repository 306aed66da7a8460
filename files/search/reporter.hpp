// Searches a text in the order that it is read: what pipes, line numbers and encodings need.
#pragma once

#include "engine/window.hpp"
#include "files/search/selector.hpp"
#include "files/search/whole_words.hpp"

namespace leapfind::input {

class Scanner {
 public:
  // Reads nothing of `file` but its head.
  Scanner(const Query& query, const Request& request, const Listener& listener, File& file);

  // Starts again at this offset.
  void restart(std::uint64_t offset) { window_.restart(offset); }

  std::span<detail::Byte> space() { return window_.space(); }
  // Takes `size` more bytes, which are in `space()`, and reports the matches that they settle.
  void scan(std::size_t size, bool at_end = false);
  // The same for bytes that lie elsewhere.
  void scan(std::string_view bytes);
  // No match will be reported before this offset.
  std::uint64_t undecided() { return window_.base() + window_.cursor().next; }

  // Calls `scan_more` until it returns false at the text's end, or nothing further can be wanted.
  Findings run(const std::function<bool()>& scan_more);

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
  std::optional<CharacterFilter> trailing_;  // finds where the text before a match may begin
  std::optional<WholeWords> words_;
  std::optional<Selector> selector_;
  std::string newline_;
  std::size_t unit_;
  std::size_t margin_;
  detail::Window window_;
  Findings findings_;
  bool done_ = false;

  std::uint64_t line_ = 1;
  std::uint64_t counted_to_ = 0;
  KeptMatch latest_;
};

}  // namespace leapfind::input
