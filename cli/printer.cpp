#include "cli/printer.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/terminal.hpp"
#include "core/messages.hpp"

namespace leapfind::cli {
namespace {

using detail::printable;

// In ASCII, so that nothing in it can act on a terminal either.
std::string json_string(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
}

// JSON cannot hold bytes that are not UTF-8, so such a name is given in hex as well.
std::string json_name(std::string_view key, const std::string& name) {
  std::string member = fmt::format(R"("{}":{},)", key, json_string(name));
  if (detail::is_utf8(name)) return member;
  return member + fmt::format(R"("{}_hex":"{:02x}",)", key,
                              fmt::join(std::span(detail::bytes_of(name), name.size()), ""));
}

// A program that reads the output gets the path as it is, unless that could break the line.
std::string shown_path(const std::string& path) {
  const bool has_control =
      std::ranges::any_of(path, [](detail::Byte byte) { return byte < ' ' || byte == 0x7F; });
  return has_control || output_is_terminal() ? printable(path) : path;
}

}  // namespace

Printer::Printer(const std::string& path, bool one_of_several, bool json)
    : json_(json), coloured_(output_is_coloured()) {
  if (json) {
    prefix_.append("{").append(json_name("path", path));
  } else if (one_of_several) {
    prefix_ = shown_path(path) + ":";
  }
}

void Printer::print_match(const input::Match& match) const {
  print(prefix_);
  if (json_) return print_json(match);
  if (match.record != nullptr) print(printable(*match.record) + ":");
  print_number(match.offset);
  if (const input::Surroundings* near = match.surroundings) {
    if (near->line) print(fmt::format(":{}", *near->line));
    print(fmt::format(":{}{}{}{}{}", printable(near->before), coloured_ ? "\x1b[1;31m" : "",
                      printable(near->match), coloured_ ? "\x1b[0m" : "", printable(near->after)));
  }
  print("\n");
}

void Printer::print_json(const input::Match& match) const {
  if (match.record != nullptr) print(json_name("record", *match.record));
  print(R"("offset":)");
  print_number(match.offset);
  if (const input::Surroundings* near = match.surroundings) {
    if (near->line) print(fmt::format(R"(,"line":{})", *near->line));
    print(fmt::format(R"(,"before":{},"match":{},"after":{})", json_string(near->before),
                      json_string(near->match), json_string(near->after)));
  }
  print("}\n");
}

void Printer::print_count(std::uint64_t count) const {
  print(json_ ? fmt::format("{}\"count\":{}}}\n", prefix_, count)
              : fmt::format("{}{}\n", prefix_, count));
}

}  // namespace leapfind::cli
