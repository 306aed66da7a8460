#include "cli/search.hpp"

#include <set>

#include <leapfind/parallel.hpp>

#include "cli/hints.hpp"
#include "cli/numbers.hpp"
#include "cli/printer.hpp"
#include "cli/terminal.hpp"
#include "core/messages.hpp"
#include "hardware/clock.hpp"
#include "report/units.hpp"

namespace leapfind::cli {
namespace {

using input::Wanted;

input::Request request_from(const SearchArguments& arguments) {
  input::Request request{.overlap = arguments.overlap ? Overlap::yes : Overlap::no,
                         .fasta = arguments.fasta,
                         .surroundings = arguments.show};
  if (arguments.count) request.wanted = Wanted::count;
  if (arguments.first) request.wanted = Wanted::first;
  if (arguments.last) request.wanted = Wanted::last;
  request.threads =
      static_cast<std::size_t>(whole_number("--threads", arguments.threads, 0, max_threads));
  if (request.threads == 0) request.threads = available_threads();
  if (!arguments.range) return request;

  const std::string_view range = *arguments.range;
  const std::size_t colon = range.find(':');
  if (colon == npos)
    throw std::invalid_argument("--range takes START:END, either of which may be left out (got " +
                                detail::quote(range) + ")");
  if (colon > 0) request.begin = whole_number("the start of --range", range.substr(0, colon));
  if (colon + 1 < range.size())
    request.end = whole_number("the end of --range", range.substr(colon + 1));
  if (request.begin > request.end)
    throw std::invalid_argument("--range " + detail::quote(range) + " ends before it starts");
  return request;
}

// A bar, once a file has taken long enough for anyone to wonder.
class Progress {
 public:
  explicit Progress(const input::File& file) : file_(file) {}

  void operator()(std::uint64_t offset) {
    // What was found so far goes out before a read that may wait.
    if (file_.may_wait() || output_is_terminal()) flush_output();
    const double now = autotune::steady_seconds();
    if (now < due_ || isatty(file_.descriptor()) != 0) return;
    due_ = now + 0.1;
    const auto done = static_cast<double>(offset);
    const double share =
        file_.size() ? std::min(1.0, done / static_cast<double>(*file_.size())) : -1;
    show_progress(share, autotune::size_text(done) + " of " + file_.name());
  }

 private:
  const input::File& file_;
  double due_ = autotune::steady_seconds() + 0.5;
};

}  // namespace

int search_files(std::vector<std::string> paths, const SearchArguments& arguments,
                 QuerySource& queries) {
  const input::Request request = request_from(arguments);
  if (paths.empty()) paths = {"-"};
  bool found = false;
  bool failed = false;
  std::set<std::string> hinted;
  for (const std::string& path : paths) {
    try {
      input::File file(path);
      if (request.wanted == Wanted::all && file.is_same_as(STDOUT_FILENO))
        throw input::InputError(file.name(), "is also the output");
      try {
        if (request.fasta) check_is_plain_fasta(file);
        const input::Query& query = queries.query_for(file);
        const Printer printer(file.name(), paths.size() > 1, arguments.json);
        const input::Findings findings = search_file(
            file, query, request,
            {[&](const input::Match& match) { printer.print_match(match); }, Progress(file)});
        if (arguments.count) printer.print_count(findings.matches);
        found = found || findings.matches > 0;
        if (findings.matches > 0) continue;
        // Each cause is named once, for the first file that has it.
        for (const std::string& hint : queries.hints(file, query, findings)) {
          if (hinted.insert(hint).second) complain(file.name() + ": no match; " + hint);
        }
      } catch (const std::invalid_argument& error) {
        throw input::InputError(file.name(), error.what());
      }
    } catch (const input::InputError& error) {
      complain(error.what());
      failed = true;
    }
  }
  if (failed) return exit_error;
  return found ? exit_found : exit_not_found;
}

}  // namespace leapfind::cli
