// Copies a file's characters into the form that a search takes, and knows where they came from.
#pragma once

#include <deque>

#include "files/search/file_search.hpp"

namespace leapfind::input {

// It drops white space, narrows code units to bytes or converts to UTF-8, as the search needs.
class Compactor {
 public:
  // The most bytes that one becomes.
  static constexpr std::size_t most_growth = 12;

  Compactor(const Query& query, const Request& request, std::string_view head);

  // The bytes taken so far, and those that were made of them.
  std::uint64_t offset() const { return next_.offset; }
  std::uint64_t kept() const { return next_.kept; }

  // Takes the whole characters that start among the first `most` bytes, and stores their copies.
  void take(std::string_view bytes, std::size_t most, detail::Byte* out);

  struct Place {
    std::uint64_t kept = 0;  // the offset in the copy
    std::uint64_t offset = 0;
    std::uint64_t line = 1;
  };
  // Of the character that has this byte of the copy. Forgets those before it.
  Place place_of(std::uint64_t kept);
  // The offset in the file after the character that ends here in the copy.
  std::uint64_t end_of(std::uint64_t kept) const;

 private:
  struct Character {
    std::array<detail::Byte, most_growth> copy;
    detail::Byte size = 0;  // in the file; 0 if it is cut off
    detail::Byte copy_size = 0;
    bool ends_line = false;
  };
  // Characters of one size that lie within a line, and have no gap.
  struct Stretch : Place {
    detail::Byte size;
    detail::Byte copy_size;
  };

  Character convert(std::string_view bytes) const;
  Character character_at(std::string_view bytes);

  const Query& query_;
  const Encoding* encoding_;
  std::string newline_;
  std::vector<std::string> blanks_;
  bool mapping_;
  // By their first byte, and then by their first two.
  std::vector<std::optional<Character>> known_;
  Place next_;
  bool in_stretch_ = false;
  std::deque<Stretch> stretches_;
};

}  // namespace leapfind::input
