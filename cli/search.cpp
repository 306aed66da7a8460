// Threads take the files in batches, and their output comes in the files' order.

#include "cli/search.hpp"

#include <mutex>
#include <set>

#include <leapfind/folders.hpp>
#include <leapfind/parallel.hpp>
#include <leapfind/report.hpp>

#include "cli/platform/system.hpp"
#include "cli/stopwatch.hpp"
#include "cli/terminal.hpp"

namespace leapfind::cli {
namespace {

using Batch = std::vector<FolderWalk::Entry>;

// A bar, once a file has taken long enough for anyone to wonder.
class ProgressBar {
 public:
  ProgressBar(const InputFile& file, Output& output) : file_(file), output_(output) {}

  void operator()(std::uint64_t offset) {
    if (!output_.has_turn()) return;
    // What was found so far goes out before a read that may wait.
    if (file_.may_wait() || output_is_terminal()) {
      output_.pass_on();
      flush_output();
    }
    const double now = stopwatch_.seconds();
    if (now < due_ || is_terminal(file_.descriptor())) return;
    due_ = now + 0.1;
    const auto done = static_cast<double>(offset);
    const double share =
        file_.size() ? std::min(1.0, done / static_cast<double>(*file_.size())) : -1;
    show_progress(share, autotune::size_text(done) + " of " + file_.name());
  }

 private:
  const InputFile& file_;
  Output& output_;
  Stopwatch stopwatch_;
  double due_ = 0.5;
};

Recursion recursion_in(const SearchArguments& arguments) {
  if (arguments.follow_links) return Recursion::folders_and_links;
  return arguments.recursive ? Recursion::folders : Recursion::none;
}

class FilesSearch {
 public:
  FilesSearch(const std::vector<std::string>& operands, const FilesJob& job)
      : job_(job), arguments_(job.arguments), walk_(operands, recursion_in(arguments_)) {}

  int run() {
    // Threads start only if there is more than one batch.
    if (search_batch() && walk_.several()) {
      run_on_threads(std::min<std::size_t>(job_.options.threads, 32), [&] {
        while (search_batch()) {
        }
      });
    }
    if (fatal_) std::rethrow_exception(fatal_);
    if (const std::size_t links = walk_.links_passed_over();
        links > 0 && !arguments_.no_hints && !queue_.stopped())
      complain("warning: passed over " + std::to_string(links) +
               (links == 1 ? " symbolic link" : " symbolic links") + "; use -R to follow links");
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

  void search_entry(const FolderWalk::Entry& entry, Output& output) {
    try {
      if (!entry.problem.empty()) throw InputError(entry.path, entry.problem);
      if (entry.path == "-") output.pass_on();
      InputFile file(entry.path);
      search(file, output);
    } catch (const InputError& error) {
      const bool folder = error.code == std::errc::is_a_directory;
      fail(error.what() + std::string(folder ? "; add -r to search the files in it" : ""), output);
    }
  }

  void fail(const std::string& message, Output& output) {
    output.pass_on();
    complain(message);
    failed_ = true;
  }

  void search(InputFile& file, Output& output) {
    // A file that takes threads or much memory of its own, or has to print as it goes, waits for
    // its turn.
    if (file.may_wait() || file.size() > 2 << 20 || output.has_turn()) output.pass_on();
    if (job_.options.wanted == Wanted::all && is_the_output_file(file.descriptor()))
      throw InputError(file.name(), "is also the output");

    Printer printer(output, file.name(), walk_.several(), arguments_, job_.legend);
    const auto finish = [&](std::uint64_t matches) {
      printer.finish(matches);
      if (matches > 0) found_ = true;
    };
    FileResult result;
    try {
      result = job_.searcher_for(file).search(
          file, [&](const FileMatch& match) { printer.take(match); }, ProgressBar(file, output));
    } catch (const InputError& error) {
      if (error.position) finish(error.matches);
      throw;
    }
    finish(result.matches);
    // Ties are reported for every file. Hex makes a search raw too, but with --raw the packed bytes
    // are plainly meant.
    std::erase_if(result.warnings, [&](const Warning& warning) {
      return warning.cause == Warning::Cause::tied_records ||
             (warning.cause == Warning::Cause::compression && arguments_.is_raw());
    });
    if (result.tied_records > 0) {
      output.pass_on();
      complain(file.name() +
               ": records with a tie, given to no pattern: " + std::to_string(result.tied_records));
    }
    if (job_.add_warnings && !arguments_.no_hints) job_.add_warnings(result);
    warn(file, result, output);
    if (result.matches > 0 && arguments_.quiet) queue_.stop();
  }

  // Each cause is named once, for the first file that has it.
  void warn(const InputFile& file, const FileResult& result, Output& output) {
    for (const Warning& warning : result.warnings) {
      if (const std::lock_guard lock(warning_); warned_.contains(warning.message)) continue;
      output.pass_on();
      if (const std::lock_guard lock(warning_); !warned_.insert(warning.message).second) continue;
      complain(file.name() + (result.matches > 0 ? ": warning: " : ": no match; ") +
               warning.message);
    }
  }

  const FilesJob& job_;
  const SearchArguments& arguments_;

  std::mutex walking_;
  FolderWalk walk_;
  std::uint64_t tickets_ = 0;
  OutputQueue queue_;

  std::mutex warning_;
  std::set<std::string> warned_;
  std::atomic<bool> found_ = false;
  std::atomic<bool> failed_ = false;
  std::exception_ptr fatal_;
};

}  // namespace

int search_files(const std::vector<std::string>& operands, const FilesJob& job) {
  return FilesSearch(expand_wildcards(operands), job).run();
}

}  // namespace leapfind::cli
