#include "cli/printer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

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

Printer::Printer(Output& output, const std::string& path, bool one_of_several,
                 const SearchArguments& arguments)
    : output_(output), arguments_(arguments), coloured_(output_is_coloured()) {
  if (arguments.json) {
    prefix_.append("{").append(json_name("path", path));
  } else if (one_of_several || arguments.list) {
    prefix_ = shown_path(path) + ":";
  }
}

void Printer::print_match(const input::Match& match) const {
  if (arguments_.quiet) return;
  if (arguments_.list) {
    output_.write(std::string_view(prefix_).substr(0, prefix_.size() - 1));
    return output_.write(arguments_.json ? "}\n" : "\n");
  }
  output_.write(prefix_);
  if (arguments_.json) return print_json(match);
  if (match.record != nullptr) output_.write(printable(*match.record) + ":");
  if (arguments_.hex_offsets) output_.write("0x");
  output_.write_number(match.offset, arguments_.hex_offsets ? 16 : 10);
  if (const input::Surroundings* near = match.surroundings) {
    if (near->line) output_.write(fmt::format(":{}", *near->line));
    output_.write(fmt::format(":{}{}{}{}{}", printable(near->before), coloured_ ? "\x1b[1;31m" : "",
                              printable(near->match), coloured_ ? "\x1b[0m" : "",
                              printable(near->after)));
  }
  output_.write("\n");
}

void Printer::print_json(const input::Match& match) const {
  if (match.record != nullptr) output_.write(json_name("record", *match.record));
  output_.write(R"("offset":)");
  output_.write_number(match.offset);
  if (const input::Surroundings* near = match.surroundings) {
    if (near->line) output_.write(fmt::format(R"(,"line":{})", *near->line));
    output_.write(fmt::format(R"(,"before":{},"match":{},"after":{})", json_string(near->before),
                              json_string(near->match), json_string(near->after)));
  }
  output_.write("}\n");
}

void Printer::print_count(std::uint64_t count) const {
  if (arguments_.quiet) return;
  output_.write(arguments_.json ? fmt::format("{}\"count\":{}}}\n", prefix_, count)
                                : fmt::format("{}{}\n", prefix_, count));
}

}  // namespace leapfind::cli
