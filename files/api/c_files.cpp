// The C interface to files.

#include <leapfind/files.h>

#include <leapfind/files.hpp>

#include <leapfind/paths.hpp>

#include "api/c/handles.hpp"

namespace leapfind::c_interface {
namespace {

// Ends a search whose callback wants no more.
struct Enough : std::exception {};

FileOptions file_options(const leapfind_file_options& from) {
  check_flags(from.flags, LEAPFIND_OVERLAP | LEAPFIND_DECOMPRESS | LEAPFIND_IGNORE_SPACE |
                              LEAPFIND_WIDE | LEAPFIND_BEST | LEAPFIND_SELECT |
                              LEAPFIND_SELECT_WITHOUT | LEAPFIND_CASE_SENSITIVE |
                              LEAPFIND_EACH_ALONE | LEAPFIND_WHICH | LEAPFIND_EVERY_PATTERN |
                              LEAPFIND_LINE_NUMBERS);
  Select select = (from.flags & LEAPFIND_SELECT) != 0 ? Select::with_match : Select::matches;
  if ((from.flags & LEAPFIND_SELECT_WITHOUT) != 0) select = Select::without_match;
  if (static_cast<size_t>(from.format) > LEAPFIND_FASTA_OR_FASTQ)
    throw std::invalid_argument("unknown format");
  return {.format = static_cast<FileFormat>(from.format),
          .decompress = (from.flags & LEAPFIND_DECOMPRESS) != 0,
          .encoding = from.encoding != nullptr ? from.encoding : "",
          .threads = from.threads,
          .overlap = overlap_in(from.flags),
          .ignore_space = (from.flags & LEAPFIND_IGNORE_SPACE) != 0,
          .wide = (from.flags & LEAPFIND_WIDE) != 0,
          .warnings = from.on_warning != nullptr,
          .best = (from.flags & LEAPFIND_BEST) != 0,
          .select = select,
          .case_sensitive = (from.flags & LEAPFIND_CASE_SENSITIVE) != 0,
          .each_alone = (from.flags & LEAPFIND_EACH_ALONE) != 0,
          .which = (from.flags & LEAPFIND_WHICH) != 0,
          .every_pattern = (from.flags & LEAPFIND_EVERY_PATTERN) != 0,
          .line_numbers = (from.flags & LEAPFIND_LINE_NUMBERS) != 0};
}

leapfind_status search_for_c(const leapfind_set* set, const char* path,
                             const leapfind_file_options* options,
                             std::optional<std::span<const leapfind_text>> replacements,
                             leapfind_on_file_match on_match, void* context, uint64_t* count) {
  const leapfind_file_options own = options != nullptr ? *options : leapfind_file_options{};
  uint64_t matches = 0;
  const auto pass_on = [&](const FileMatch& match) {
    const std::string_view record = match.record.value_or(std::string_view());
    const leapfind_file_match plain{match.offset,       match.length,        match.pattern,
                                    record.data(),      record.size(),       match.bytes.data(),
                                    match.bytes.size(), match.differences(), match.line};
    ++matches;
    if (on_match(&plain, context) != 0) throw Enough();
  };
  leapfind_status input_status = LEAPFIND_OK;
  const leapfind_status status = guarded([&] {
    try {
      FileOptions wanted = file_options(own);
      if (replacements)
        wanted.replace = replacements_from(replacements->data(), replacements->size());
      const FileResult result =
          on_match != nullptr
              ? search_file(given(set)->search, to_path(given(path)), wanted, pass_on)
              : count_file(given(set)->search, to_path(given(path)), wanted);
      matches = result.matches;
      for (const Warning& warning : result.warnings)
        own.on_warning(warning.message.c_str(), context);
    } catch (const InputError& error) {
      matches = error.matches;
      input_status = fail(LEAPFIND_BAD_INPUT, error.what());
    } catch (const Enough&) {
      return;
    }
  });
  if (count != nullptr) *count = matches;
  return status != LEAPFIND_OK ? status : input_status;
}

}  // namespace
}  // namespace leapfind::c_interface

leapfind_status leapfind_search_file(const leapfind_set* set, const char* path,
                                     const leapfind_file_options* options,
                                     leapfind_on_file_match on_match, void* context,
                                     uint64_t* count) {
  return leapfind::c_interface::search_for_c(set, path, options, {}, on_match, context, count);
}

leapfind_status leapfind_replace_file(const leapfind_set* set, const char* path,
                                      const leapfind_file_options* options,
                                      const leapfind_text* replacements, size_t count,
                                      leapfind_on_file_match on_piece, void* context) {
  return leapfind::c_interface::search_for_c(set, path, options, std::span(replacements, count),
                                             on_piece, context, nullptr);
}
