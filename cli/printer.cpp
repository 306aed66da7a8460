#include "cli/printer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include <leapfind/utf8.hpp>

#include "cli/terminal.hpp"

namespace leapfind::cli {
namespace {

// In ASCII, so that nothing in it can act on a terminal either.
std::string json_string(std::string_view text) {
  return nlohmann::json(std::string(text))
      .dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
}

// JSON cannot hold bytes that are not UTF-8, so such a name is given in hex as well.
std::string json_name(std::string_view key, std::string_view name) {
  std::string member = fmt::format(R"("{}":{},)", key, json_string(name));
  if (is_utf8(name)) return member;
  return member + fmt::format(R"("{}_hex":"{:02x}",)", key,
                              fmt::join(std::vector<unsigned char>(name.begin(), name.end()), ""));
}

// A program that reads the output gets the path as it is, unless that could break the line.
std::string shown_path(const std::string& path) {
  const bool has_control =
      std::ranges::any_of(path, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; });
  return has_control || output_is_terminal() ? printable(path) : path;
}

}  // namespace

void Legend::add(const ListedPattern& pattern) {
  while (!pattern.name.empty() && names_.size() < size()) names_.add("");
  if (!pattern.name.empty()) names_.add(pattern.name);
  texts_.add(pattern.text);
}

Printer::Printer(Output& output, const std::string& path, bool one_of_several,
                 const SearchArguments& arguments, const Legend& legend)
    : output_(output),
      arguments_(arguments),
      legend_(legend),
      coloured_(output_is_coloured()),
      is_for_terminal_(output_is_terminal()),
      is_one_of_several_(one_of_several),
      counts_(arguments.count_each ? legend.size() : 0) {
  if (arguments.json) {
    prefix_.append("{").append(json_name("path", path));
  } else if ((one_of_several && !arguments.no_paths) || arguments.list) {
    prefix_ = shown_path(path) + ":";
  }
}

void Printer::take(const FileMatch& match) {
  if (arguments_.quiet) return;
  if (arguments_.count_each) {
    // The best matches of a record are all of one pattern, to which the record is given once.
    if (!arguments_.best ||
        std::exchange(counted_record_, match.record_index) != match.record_index)
      ++counts_[pattern_of(match)];
  } else if (arguments_.which) {
    if (std::exchange(counted_record_, match.record_index) != match.record_index) {
      print_patterns();
      if (match.record) record_ = *match.record;
    }
    occurring_.push_back(pattern_of(match));
  } else if (arguments_.replace) {
    print_replaced(match.bytes);
  } else if (arguments_.list) {
    output_.write(std::string_view(prefix_).substr(0, prefix_.size() - 1));
    output_.write(arguments_.json ? "}\n" : "\n");
  } else if (arguments_.select) {
    print_selected(match);
  } else if (arguments_.bed) {
    print_bed(match);
  } else if (arguments_.json) {
    print_json(match);
  } else {
    print_line(match);
  }
}

Printer::Differences Printer::differences_in(const FileMatch& match) const {
  Differences differences;
  if (!legend_.edits && !legend_.mismatches) return differences;
  std::size_t at = 0;
  std::size_t count = 0;
  for (const char symbol : match.cigar()) {
    if (symbol >= '0' && symbol <= '9') {
      count = 10 * count + static_cast<std::size_t>(symbol - '0');
      continue;
    }
    for (; count > 0; --count) {
      if (symbol != '=') (symbol == 'I' ? differences.missing : differences.wrong).push_back(at);
      if (symbol != 'I')
        at +=
            legend_.characters ? std::max<std::size_t>(1, utf8_length(match.bytes.substr(at))) : 1;
    }
  }
  return differences;
}

// A character that differs is in brackets, or else in reverse video. A missing one is empty
// brackets.
std::string Printer::marked(std::string_view shown, const Differences& differences) const {
  const auto count_between = [](const std::vector<std::size_t>& offsets, std::size_t from,
                                std::size_t to) {
    return std::ranges::lower_bound(offsets, to) - std::ranges::lower_bound(offsets, from);
  };
  std::string text = coloured_ ? "\x1b[1;31m" : "";
  for (std::size_t at = 0, length = 0; at <= shown.size(); at += length) {
    length = at < shown.size() ? std::max<std::size_t>(1, utf8_length(shown.substr(at))) : 1;
    for (auto missing = count_between(differences.missing, at, at + length); missing > 0; --missing)
      text += "[]";
    if (at == shown.size()) break;
    const bool differs = count_between(differences.wrong, at, at + length) > 0;
    if (differs) text += coloured_ ? "\x1b[7m" : "[";
    text += printable(shown.substr(at, length));
    if (differs) text += coloured_ ? "\x1b[27m" : "]";
  }
  return coloured_ ? text + "\x1b[0m" : text;
}

// A pattern may have occurred on both strands, or in several spellings.
void Printer::print_patterns() {
  std::ranges::sort(occurring_);
  occurring_.erase(std::unique(occurring_.begin(), occurring_.end()), occurring_.end());
  for (const std::size_t pattern : std::exchange(occurring_, {})) {
    const std::string_view label = legend_.label_of(pattern);
    output_.write(prefix_);
    if (record_)
      output_.write(arguments_.json ? json_name("record", *record_) : printable(*record_) + ":");
    output_.write(arguments_.json
                      ? fmt::format("{}\"pattern\":{}}}\n", json_name("name", label), pattern)
                      : printable(label) + "\n");
  }
}

// A terminal would act on control bytes.
void Printer::print_replaced(std::string_view bytes) const {
  if (!is_for_terminal_) return output_.write(bytes);
  while (!bytes.empty()) {
    const std::size_t plain = std::min(bytes.size(), bytes.find_first_of("\n\t"));
    output_.write(
        printable(bytes.substr(0, plain - (bytes.substr(0, plain + 1).ends_with("\r\n") ? 1 : 0))));
    output_.write(bytes.substr(plain, 1));
    bytes.remove_prefix(std::min(bytes.size(), plain + 1));
  }
}

// Records get no path, so that the output is FASTA or FASTQ again.
void Printer::print_selected(const FileMatch& match) const {
  if (!prefix_.empty() && !match.record) output_.write(prefix_);
  if (arguments_.line_numbers) {
    output_.write_number(match.line);
    output_.write(':');
  }
  // A terminal would act on control bytes.
  for (std::string_view rest = match.bytes; is_for_terminal_;) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    output_.write(printable(line.substr(0, line.size() - (line.ends_with('\r') ? 1 : 0))) + "\n");
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    if (rest.empty()) return;
  }
  output_.write(match.bytes);
  // The next file's output has to begin a line.
  if (is_one_of_several_ && !match.bytes.ends_with('\n') && !match.bytes.ends_with('\r'))
    output_.write('\n');
}

void Printer::print_line(const FileMatch& match) const {
  if (!prefix_.empty()) output_.write(prefix_);
  if (match.record) output_.write(printable(*match.record) + ":");
  if (arguments_.hex_offsets) output_.write("0x");
  output_.write_number(match.offset, arguments_.hex_offsets ? 16 : 10);
  if (legend_.strands) output_.write(strand_of(match) == '-' ? ":-" : ":+");
  if (legend_.several)
    output_.write(fmt::format(":{}", printable(legend_.label_of(pattern_of(match)))));
  if (const Surroundings* near = match.surroundings) {
    if (near->line) output_.write(fmt::format(":{}", *near->line));
    output_.write(fmt::format(":{}{}{}", printable(near->before),
                              marked(near->match, differences_in(match)), printable(near->after)));
  }
  output_.write('\n');
}

void Printer::print_json(const FileMatch& match) const {
  output_.write(prefix_);
  if (match.record) output_.write(json_name("record", *match.record));
  output_.write(R"("offset":)");
  output_.write_number(match.offset);
  if (legend_.lengths) output_.write(fmt::format(R"(,"length":{})", match.length));
  if (legend_.strands) output_.write(fmt::format(R"(,"strand":"{}")", strand_of(match)));
  if (legend_.edits) {
    output_.write(fmt::format(R"(,"edits":{},"cigar":"{}")", match.differences(), match.cigar()));
  }
  if (legend_.mismatches) output_.write(fmt::format(R"(,"mismatches":{})", match.differences()));
  if (legend_.several) {
    const std::string_view name = legend_.name_of(pattern_of(match));
    output_.write(fmt::format(R"(,{}"pattern":{})", name.empty() ? "" : json_name("name", name),
                              pattern_of(match)));
  }
  if (const Surroundings* near = match.surroundings) {
    if (near->line) output_.write(fmt::format(R"(,"line":{})", *near->line));
    output_.write(fmt::format(R"(,"before":{},"match":{},"after":{})", json_string(near->before),
                              json_string(near->match), json_string(near->after)));
    if (legend_.mismatches)
      output_.write(
          fmt::format(R"(,"mismatched":[{}])", fmt::join(differences_in(match).wrong, ",")));
  }
  output_.write("}\n");
}

void Printer::print_bed(const FileMatch& match) const {
  output_.write(fmt::format("{}\t{}\t{}\t{}\t{}\t{}\n", printable(*match.record), match.offset,
                            match.offset + match.length,
                            printable(legend_.label_of(pattern_of(match))), match.differences(),
                            strand_of(match)));
}

void Printer::finish(std::uint64_t matches) {
  if (arguments_.quiet) return;
  print_patterns();
  if (arguments_.count) {
    output_.write(arguments_.json ? fmt::format("{}\"count\":{}}}\n", prefix_, matches)
                                  : fmt::format("{}{}\n", prefix_, matches));
  }
  for (std::size_t i = 0; i < counts_.size(); ++i) {
    const std::string_view label = legend_.label_of(i);
    output_.write(arguments_.json
                      ? fmt::format("{}{}\"pattern\":{},\"count\":{}}}\n", prefix_,
                                    json_name("name", label), i, counts_[i])
                      : fmt::format("{}{}:{}\n", prefix_, printable(label), counts_[i]));
  }
}

}  // namespace leapfind::cli
