// Threads take the files in batches, and their output comes in the files' order.

#include "cli/search.hpp"

#include <mutex>
#include <set>

#include "cli/platform/terminal.hpp"
#include "cli/printer.hpp"
#include "cli/request.hpp"
#include "engine/work_queue.hpp"
#include "files/unpack/unpack.hpp"
#include "hardware/clock.hpp"
#include "include/leapfind/folders.hpp"
#include "report/units.hpp"

namespace leapfind::cli {
namespace {

using input::Wanted;
using Batch = std::vector<input::FolderWalk::Entry>;

// A bar, once a file has taken long enough for anyone to wonder.
class Progress {
 public:
  Progress(const input::File& file, Output& output) : file_(file), output_(output) {}

  void operator()(std::uint64_t offset) {
    if (!output_.has_turn()) return;
    // What was found so far goes out before a read that may wait.
    if (file_.may_wait() || output_is_terminal()) {
      output_.pass_on();
      flush_output();
    }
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
  Output& output_;
  double due_ = autotune::steady_seconds() + 0.5;
};

class FilesSearch {
 public:
  FilesSearch(const std::vector<std::string>& operands, const SearchArguments& arguments,
              QuerySource& queries)
      : arguments_(arguments),
        request_(request_from(arguments)),
        queries_(queries),
        walk_(operands, arguments.recursive) {
    request_.match_bytes = !queries.legend().positions.empty();
  }

  int run() {
    // Threads start only if there is more than one batch.
    if (search_batch() && walk_.several()) {
      detail::run_on_threads(std::min<std::size_t>(request_.threads, 32), [&] {
        while (search_batch()) {
        }
      });
    }
    if (fatal_) std::rethrow_exception(fatal_);
    if (failed_ && !(found_ && arguments_.quiet)) return exit_error;
    return found_ ? exit_found : exit_not_found;
  }

 private:
  // Returns whether there may be another.
  bool search_batch() {
    constexpr std::size_t batch_size = 32;
    std::unique_lock lock(walking_);
    Output output(queue_, tickets_);
    const bool first = tickets_++ == 0;
    Batch batch;
    try {
      while (batch.size() < batch_size && !queue_.stopped()) {
        std::optional entry = walk_.next();
        if (!entry) break;
        batch.push_back(std::move(*entry));
      }
      lock.unlock();
      if (first) output.pass_on();
      for (std::size_t i = 0; i < batch.size() && !queue_.stopped(); ++i)
        search_entry(batch[i], output);
      output.finish();
    } catch (...) {
      if (queue_.stop()) fatal_ = std::current_exception();
    }
    return batch.size() == batch_size && !queue_.stopped();
  }

  void search_entry(const input::FolderWalk::Entry& entry, Output& output) {
    try {
      if (!entry.problem.empty()) throw input::InputError(entry.path, entry.problem);
      if (entry.path == "-") output.pass_on();
      input::File file(entry.path);
      try {
        search(file, output);
      } catch (const std::invalid_argument& error) {
        throw input::InputError(file.name(), error.what());
      }
    } catch (const input::InputError& error) {
      fail(error.what(), output);
    }
  }

  void fail(const std::string& message, Output& output) {
    output.pass_on();
    complain(message);
    failed_ = true;
  }

  void search(input::File& file, Output& output) {
    // One at a time for what takes threads or much memory of its own, or has to print as it goes.
    if (file.may_wait() || file.size() > 2 * detail::mib || output.has_turn()) output.pass_on();
    if (request_.wanted == Wanted::all && output_is_file() && file.is_same_as(STDOUT_FILENO))
      throw input::InputError(file.name(), "is also the output");
    if (arguments_.decompress || request_.sequences) input::decompress(file);
    const std::optional<std::string> encoding = choose_encoding(file);
    // iconv is for one thread at a time.
    if (encoding) output.pass_on();
    const std::shared_ptr<const input::Query> query = queries_.query_for(file, encoding);
    if (query->encoding && (request_.surroundings || request_.whole_words)) output.pass_on();

    Printer printer(output, file.name(), walk_.several(), arguments_, queries_.legend());
    const input::Findings findings = search_file(
        file, *query, request_,
        {[&](const input::Match& match) { printer.take(match, query->origin_of(match.extent)); },
         Progress(file, output)});
    printer.finish(findings.matches);
    if (findings.matches > 0) found_ = true;
    if (findings.failure) {
      fail(*findings.failure, output);
    } else if (!arguments_.no_hints) {
      Evidence evidence(file, *query, findings, arguments_);
      warn(evidence, output);
    }
    if (findings.matches > 0 && arguments_.quiet) queue_.stop();
  }

  // The encoding to convert the search to. Sequences are converted to UTF-8 instead.
  std::optional<std::string> choose_encoding(input::File& file) const {
    std::optional<std::string> name = arguments_.encoding;
    if (name == "raw" || (queries_.seeks_bytes() && !request_.sequences)) return {};
    if (const auto marked = input::marked_encoding(file); !name) name = marked;
    if (!request_.sequences) return name;
    if (const auto packing = input::compression_of(file))
      throw input::InputError(file.name(), unpacking_advice(*packing));
    if (!name) name = input::unmarked_encoding(file.head());
    if (name)
      file.decode(std::bind_front(&input::Encoding::decoded, input::Encoding(*name, file.head())));
    return {};
  }

  // Each cause is named once, for the first file that has it.
  void warn(Evidence& evidence, Output& output) {
    Hints hints;
    if (!add_compression_hint(evidence, queries_.seeks_bytes(), hints))
      queries_.add_hints(evidence, hints);
    for (const std::string& hint : hints) {
      if (const std::lock_guard lock(hinting_); hinted_.contains(hint)) continue;
      output.pass_on();
      if (const std::lock_guard lock(hinting_); !hinted_.insert(hint).second) continue;
      complain(evidence.file.name() + (evidence.found ? ": warning: " : ": no match; ") + hint);
    }
  }

  const SearchArguments& arguments_;
  input::Request request_;
  QuerySource& queries_;

  std::mutex walking_;
  input::FolderWalk walk_;
  std::uint64_t tickets_ = 0;
  OutputQueue queue_;

  std::mutex hinting_;
  std::set<std::string> hinted_;
  std::atomic<bool> found_ = false;
  std::atomic<bool> failed_ = false;
  std::exception_ptr fatal_;
};

}  // namespace

int search_files(const std::vector<std::string>& operands, const SearchArguments& arguments,
                 QuerySource& queries) {
  return FilesSearch(operands, arguments, queries).run();
}

}  // namespace leapfind::cli
