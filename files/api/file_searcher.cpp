#include <leapfind/files.hpp>

#include <map>
#include <mutex>

#include "api/access.hpp"
#include "files/unpack/unpack.hpp"
#include "files/warnings/warnings.hpp"

namespace leapfind {
namespace {

using files::EncodedSearch;
using files::Encoding;

std::string plain_option_name(std::string_view option, std::string_view value) {
  return std::string(option).append(value.empty() ? "" : "=").append(value);
}

void check_selection(const FileOptions& options, const detail::Outline& outline) {
  const auto refuse = [&](const std::string& why) {
    throw std::invalid_argument(options.name_option("select", "") + why);
  };
  const auto refuse_with = [&](const std::string& option) {
    refuse(" gives whole lines or records, so it does not go with " + option);
  };
  if (options.begin > 0 || options.end != UINT64_MAX) refuse_with("a range");
  if (options.surroundings) refuse_with("surroundings");
  if (options.wide) refuse_with(options.name_option("wide", ""));
  if (options.format != FileFormat::plain) return;
  if (options.ignore_space) refuse_with(options.name_option("ignore_space", ""));
  if (outline.form == detail::Outline::Form::literal && outline.named_bytes.has('\n'))
    refuse(" searches each line without its end, so a pattern cannot have a newline");
}

// With the defaults filled in.
FileOptions checked(FileOptions options, const detail::Engine& engine,
                    const detail::Outline& outline) {
  const auto refuse_if = [](bool wrong, const char* why) {
    if (wrong) throw std::invalid_argument(why);
  };
  if (!options.name_option) options.name_option = plain_option_name;
  const bool records = options.format != FileFormat::plain;
  refuse_if(engine.shape().longest == 0, "the pattern is empty; give at least one byte");
  refuse_if(options.begin > options.end, "the range ends before it starts");
  refuse_if(records && (options.begin > 0 || options.end != UINT64_MAX),
            "offsets in FASTA and FASTQ count from each record's start, so they take no range");
  refuse_if(
      engine.shape().context != 0 && (records || options.ignore_space),
      "whole_words does not go with FASTA, FASTQ or ignore_space, whose texts have no spaces");
  refuse_if(options.wide && (outline.form != detail::Outline::Form::literal || records ||
                             options.ignore_space || !options.encoding.empty()),
            "wide takes literal patterns, and no format, encoding or ignore_space");
  refuse_if(options.best && !records,
            "best chooses among the matches of a record, so it needs FASTA or FASTQ");
  refuse_if(options.best && outline.is_set && outline.kind != MatchKind::overlapping,
            "best has to see every match, so it needs a set of the overlapping kind");
  if (options.select != Select::matches) check_selection(options, outline);
  options.threads = detail::checked_threads(options.threads);
  return options;
}

}  // namespace

class FileSearcher::State {
 public:
  State(const MatchSearch& search, FileOptions options)
      : as_given_{nullptr, nullptr, search},
        outline_(detail::Access::engine(search).problem().outline()),
        options_(checked(std::move(options), detail::Access::engine(search), outline_)) {
    if (options_.warnings)
      checks_.emplace(detail::Access::engine(search).problem(), outline_, options_);
    // Whatever is wrong with the arguments is said once, before any file is read.
    if (options_.wide) search_in("UTF-16LE", "");
    if (!options_.encoding.empty() && options_.encoding != "raw") search_in(options_.encoding, "");
  }

  FileResult search(files::File& file, const FileSink& sink,
                    const std::function<void(std::uint64_t)>& on_progress) {
    if (options_.decompress || options_.format != FileFormat::plain) unpack(file);
    const files::FileJob job{file,
                             search_for(file),
                             outline_,
                             options_,
                             checks_ ? checks_->witness() : nullptr,
                             checks_ ? checks_->patterns_to_track() : 0,
                             sink,
                             on_progress};
    const files::Findings findings = files::search(job);
    FileResult result{findings.given,
                      checks_ ? checks_->run(job, findings) : std::vector<Warning>(),
                      findings.tied_records};
    if (checks_ && result.tied_records > 0) {
      result.warnings.push_back({Warning::Cause::tied_records,
                                 std::to_string(result.tied_records) +
                                     (result.tied_records == 1 ? " record was" : " records were") +
                                     " equally close to different patterns, and given to none"});
    }
    return result;
  }

 private:
  std::optional<std::string> encoding_of(files::File& file) const {
    if (options_.wide) return "UTF-16LE";
    if (options_.encoding == "raw") return {};
    // This also waits for the whole mark, which may settle a named encoding's byte order.
    std::optional<std::string> name = marked_encoding(file);
    if (!options_.encoding.empty()) name = options_.encoding;
    if (options_.format == FileFormat::plain) return name;
    compression_of(file);  // waits for a pipe's first bytes
    if (const auto packing = likely_compression_of(file))
      throw InputError(file.name(), unpacking_advice(*packing));
    return name ? name : files::unmarked_encoding(file.head());
  }

  const EncodedSearch& search_for(files::File& file) {
    const std::optional<std::string> name = encoding_of(file);
    const std::string_view head = file.head();
    try {
      if (name && options_.select != Select::matches && options_.format != FileFormat::plain &&
          !Encoding(*name, head).is_utf8())
        throw std::invalid_argument(options_.name_option("select", "") +
                                    " takes FASTA and FASTQ only in ASCII or UTF-8, not " + *name +
                                    "; convert it with iconv");
      return name ? search_in(*name, options_.wide ? "" : head) : as_given_;
    } catch (const std::invalid_argument& error) {
      throw InputError(file.name(), error.what());
    }
  }

  const EncodedSearch& search_in(const std::string& name, std::string_view head) {
    auto encoding = std::make_shared<const Encoding>(name, head);
    const std::lock_guard lock(mutex_);
    const auto known = by_encoding_.find(encoding->name());
    if (known != by_encoding_.end()) return known->second;
    return by_encoding_
        .emplace(encoding->name(), files::search_in(encoding, as_given_.search, options_))
        .first->second;
  }

  const EncodedSearch as_given_;
  const detail::Outline outline_;
  const FileOptions options_;
  std::optional<files::Checks> checks_;
  std::mutex mutex_;
  std::map<std::string, EncodedSearch> by_encoding_;
};

FileSearcher::FileSearcher(const MatchSearch& search, FileOptions options)
    : state_(std::make_shared<State>(search, std::move(options))) {}

FileResult FileSearcher::search(InputFile& file, const FileSink& sink,
                                const std::function<void(std::uint64_t)>& on_progress) const {
  return state_->search(*file.file_, sink, on_progress);
}

FileResult search_file(const MatchSearch& search, const std::filesystem::path& path,
                       const FileOptions& options, const FileSink& sink) {
  const FileSearcher searcher(search, options);
  InputFile file(from_path(path));
  return searcher.search(file, sink);
}

FileResult count_file(const MatchSearch& search, const std::filesystem::path& path,
                      const FileOptions& options) {
  FileOptions counting = options;
  counting.wanted = Wanted::count;
  return search_file(search, path, counting, {});
}

}  // namespace leapfind
