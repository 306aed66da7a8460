#include "cli/file_options.hpp"
#include "cli/query.hpp"
#include "cli/search.hpp"
#include "cli/terminal.hpp"

namespace leapfind::cli {
namespace {

using Cause = Warning::Cause;

// A pattern that was read whole from a file may have more in it than its writer saw.
void check_pattern_file(std::string_view pattern, FileResult& result) {
  const auto warn = [&](Cause cause, const char* message) {
    result.warnings.emplace_back(Warning{cause, {}}).message = message;
  };
  const bool binary = std::ranges::any_of(pattern, [](unsigned char byte) { return byte < '\a'; });
  if (pattern.size() > 1 && pattern.ends_with('\n') && !(result.matches > 0 && binary)) {
    warn(Cause::line_ends,
         "the pattern file ends in a newline, which is part of the pattern; "
         "write it without, as printf does");
  }
  if (pattern.starts_with("\xEF\xBB\xBF") || pattern.starts_with("\xFF\xFE") ||
      pattern.starts_with("\xFE\xFF")) {
    warn(Cause::encoding,
         "the pattern file starts with a byte-order mark, which is part of "
         "the pattern; save it as plain UTF-8");
  }
}

// The library sees the bytes that a pattern stands for, and not how the user wrote them.
void review_warnings(const PatternArguments& pattern, const Query& query, FileResult& result) {
  if (std::ranges::count(result.warnings, Cause::compression, &Warning::cause) > 0) return;
  std::erase_if(result.warnings, [&](const Warning& warning) {
    if (warning.cause == Cause::truncation || warning.cause == Cause::malformed_record ||
        warning.cause == Cause::rival_patterns)
      return false;
    return pattern.hex || (pattern.classes && (warning.cause == Cause::hex_pattern ||
                                               warning.cause == Cause::ambiguity_codes));
  });
  if (pattern.pattern_file && !pattern.hex && !pattern.wide)
    check_pattern_file(query.literals().front(), result);
}

}  // namespace

int run_find(const PatternArguments& pattern, const SearchArguments& search) {
  const Query query(pattern, search);
  if (query.literals().empty() && !search.no_hints) complain("warning: the list has no pattern");
  FileOptions options = file_options_from(search, /*seeks_bytes=*/pattern.hex);
  options.wide = pattern.wide;
  const FileSearcher common(query.searcher(""), options);

  const auto searcher_for = [&](InputFile& file) {
    if (pattern.plan.kernel.empty()) return FileSearcher(common);
    // A forced kernel cannot be swapped later, so it gets to see the text first.
    if (search.decompress || search.sequences()) file.unpack();
    return FileSearcher(query.searcher(file.head()), options);
  };
  return search_files(files_in(pattern),
                      {search, options, query.legend(), searcher_for,
                       [&](FileResult& result) { review_warnings(pattern, query, result); }});
}

}  // namespace leapfind::cli
