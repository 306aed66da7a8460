/* The C interface to files, as in <leapfind/files.hpp>. Link `leapfind::files`. */
#ifndef LEAPFIND_FILES_H
#define LEAPFIND_FILES_H

#include <leapfind/leapfind.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum leapfind_file_format {
  LEAPFIND_AUTOMATIC = 0,
  LEAPFIND_FASTA = 1,
  LEAPFIND_FASTQ = 2,
  LEAPFIND_FASTA_OR_FASTQ = 3
} leapfind_file_format;

/** Zeros, or a null pointer to it, stand for the defaults. */
typedef struct leapfind_file_options {
  leapfind_file_format format;
  unsigned flags; /**< `LEAPFIND_OVERLAP`, and those for searching a file */
  const char* encoding;
  size_t threads;
  /** Gets each warning, and the search's `context`, once the search has ended. */
  void (*on_warning)(const char* message, void* context);
} leapfind_file_options;

typedef struct leapfind_file_match {
  uint64_t offset;
  size_t length;
  size_t pattern;
  const char* record; /**< null in a plain file; it has no terminator */
  size_t record_size;
  const char* bytes; /**< those that matched, or the selected line or record */
  size_t bytes_size;
  size_t differences; /**< the mismatches or edits */
  uint64_t line;      /**< of a selected line, with `LEAPFIND_LINE_NUMBERS` */
} leapfind_file_match;

/** Receives one match, which is valid during the call. Returns 0 to get the rest too. */
typedef int (*leapfind_on_file_match)(const leapfind_file_match* match, void* context);

/** Gives the matches to `on_match` in order, on one thread at a time. With null, only counts them.
 * `count`, unless it is null, gets their number, even after `LEAPFIND_BAD_INPUT`. The file is never
 * mapped. To search with a searcher, see `leapfind_searcher_as_set`. */
LEAPFIND_API leapfind_status leapfind_search_file(const leapfind_set* set, const char* path,
                                                  const leapfind_file_options* options,
                                                  leapfind_on_file_match on_match, void* context,
                                                  uint64_t* count);
/** The same, but the `bytes` that `on_piece` gets are together the file with its matches replaced.
 * The replacements are as for `leapfind_replace`. */
LEAPFIND_API leapfind_status leapfind_replace_file(const leapfind_set* set, const char* path,
                                                   const leapfind_file_options* options,
                                                   const leapfind_text* replacements, size_t count,
                                                   leapfind_on_file_match on_piece, void* context);

#ifdef __cplusplus
}
#endif

#endif
