#include "files/decode/line_end.hpp"

#include <leapfind/files.hpp>

namespace leapfind::files {
namespace {

bool has_code_unit(std::string_view bytes, std::string_view unit) {
  std::size_t at = bytes.find(unit);
  while (at != npos && at % unit.size() != 0) at = bytes.find(unit, at + 1);
  return at != npos;
}

}  // namespace

std::string line_end_in(File& file, const Encoding* encoding) {
  const auto encoded = [&](const char* text) {
    return encoding != nullptr ? encoding->encode(text) : std::string(text);
  };
  const auto head_allows_cr = [&] {
    const std::string text =
        encoding != nullptr ? encoding->decode(file.seen()) : std::string(file.seen());
    return text.find('\r') != npos && !looks_binary(text);
  };
  const std::string feed = encoded("\n");
  bool may_be_cr = true;
  std::size_t passed = 0;
  std::string units;  // a piece, after any part of a code unit that the piece before ended in
  // A pipe is held in memory meanwhile, so this looks no further than the longest line reaches.
  file.look_ahead([&](std::string_view piece) {
    units += piece.substr(0, max_selected_length - passed);
    const bool completes_head =
        passed < File::most_seen && passed + piece.size() >= File::most_seen;
    passed += piece.size();
    may_be_cr = !has_code_unit(units, feed) && (!completes_head || head_allows_cr());
    units.erase(0, units.size() - units.size() % feed.size());
    return may_be_cr && passed < max_selected_length;
  });
  return encoded(may_be_cr && head_allows_cr() ? "\r" : "\n");
}

}  // namespace leapfind::files
