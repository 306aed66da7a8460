#include "cli/file_options.hpp"
#include "cli/query.hpp"
#include "cli/search.hpp"
#include "cli/terminal.hpp"

namespace leapfind::cli {
namespace {

// A pattern that was read whole from a file may have more in it than its writer saw.
void check_pattern_file(std::string_view pattern, FileResult& result) {
  const auto warn = [&](Warning::Cause cause, const char* message) {
    result.warnings.emplace_back(Warning{cause, {}}).message = message;
  };
  const bool binary = std::ranges::any_of(pattern, [](unsigned char byte) { return byte < '\a'; });
  if (pattern.size() > 1 && pattern.ends_with('\n') && !(result.matches > 0 && binary)) {
    warn(Warning::Cause::white_space,
         "the pattern file ends in a newline, which is part of the pattern; "
         "write it without, as printf does");
  }
  if (pattern.starts_with("\xEF\xBB\xBF") || pattern.starts_with("\xFF\xFE") ||
      pattern.starts_with("\xFE\xFF")) {
    warn(Warning::Cause::encoding,
         "the pattern file starts with a byte-order mark, which is part of "
         "the pattern; save it as plain UTF-8");
  }
}

}  // namespace

int run_find(const PatternArguments& pattern, const SearchArguments& search) {
  const Query query(pattern, search);
  for (const std::string& warning : query.warnings()) {
    if (!search.no_hints) complain("warning: " + warning);
  }
  FileOptions options = file_options_from(search, /*seeks_bytes=*/pattern.hex);
  options.wide = pattern.wide;
  options.each_alone = query.keeps_patterns_apart();
  const FileSearcher common(query.searcher(""), options);

  const auto searcher_for = [&](InputFile& file) {
    if (pattern.plan.kernel.empty()) return FileSearcher(common);
    // A forced kernel cannot be swapped later, so it gets to see the text first.
    const bool keeps_packed = options.encoding == "raw" || options.wide || search.range;
    if (search.decompress || search.needs_records() || !keeps_packed) file.unpack();
    return FileSearcher(query.searcher(file.head()), options);
  };
  const auto add_warnings = [&](FileResult& result) {
    if (pattern.pattern_file && !pattern.hex && !pattern.wide && !search.is_raw())
      check_pattern_file(query.texts()[0], result);
  };
  return search_files(files_in(pattern),
                      {search, options, query.legend(), searcher_for, add_warnings});
}

}  // namespace leapfind::cli
