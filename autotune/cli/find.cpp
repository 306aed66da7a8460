#include "cli/commands.hpp"
#include "cli/pattern.hpp"
#include "cli/terminal.hpp"
#include "drivers/access.hpp"
#include "drivers/window.hpp"
#include "input/file.hpp"

namespace leapfind::cli {
namespace {

// Returns whether there was a match.
bool search(input::File& file, const detail::Engine& engine, const SearchArguments& arguments,
            const std::string& prefix) {
  const Overlap overlap = arguments.overlap || arguments.last ? Overlap::yes : Overlap::no;
  detail::Window window(engine, overlap, engine.limits().file_buffer);
  const auto print_line = [&](std::uint64_t number) {
    print(prefix);
    print_number(number);
    print("\n");
  };
  std::uint64_t total = 0;
  std::uint64_t last = 0;
  std::array<std::size_t, 256> offsets{};
  while (const std::size_t got = file.read(window.space())) {
    window.grow(got);
    const std::size_t end = window.text().starts(engine.width());
    if (arguments.count) total += engine.count(window.text(), end, window.cursor());
    while (const std::size_t found = engine.collect(window.text(), end, window.cursor(), offsets)) {
      total += found;
      last = window.base() + offsets[found - 1];
      if (arguments.last) continue;
      for (const std::size_t offset : std::span(offsets).first(found)) {
        print_line(window.base() + offset);
        if (arguments.first) return true;
      }
    }
  }
  if (arguments.count) print_line(total);
  if (arguments.last && total > 0) print_line(last);
  return total > 0;
}

}  // namespace

int run_find(const PatternArguments& pattern, const SearchArguments& search_arguments) {
  PatternRequest request = read_pattern(pattern);
  const Searcher searcher(request.bytes, request.options);
  if (request.files.empty()) request.files = {"-"};
  bool found = false;
  bool failed = false;
  for (const std::string& path : request.files) {
    try {
      input::File file(path);
      const std::string prefix = request.files.size() > 1 ? file.name() + ":" : "";
      found |= search(file, detail::Access::engine(searcher), search_arguments, prefix);
    } catch (const input::InputError& error) {
      complain(error.what());
      failed = true;
    }
  }
  if (failed) return exit_error;
  return found ? exit_found : exit_not_found;
}

}  // namespace leapfind::cli
