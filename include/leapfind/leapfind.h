/* The C interface: C99, and no exception crosses it.
 *
 * A pointer to bytes may be null if its size is 0. Handles other than streams and pattern ids are
 * immutable, and may be shared between threads. Each may be freed in any order, and freeing null
 * does nothing. */
#ifndef LEAPFIND_H
#define LEAPFIND_H

#include <leapfind/export.h>

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The offset that stands for "no match". */
#define LEAPFIND_NPOS ((size_t)-1)

/** What became of a call. After a failure its handle is null, and `leapfind_last_error` says more.
 */
typedef enum leapfind_status {
  LEAPFIND_OK = 0,
  LEAPFIND_INVALID_ARGUMENT = 1,
  LEAPFIND_OUT_OF_MEMORY = 2,
  LEAPFIND_BAD_PROFILE = 3,
  LEAPFIND_OTHER_ERROR = 4,
  LEAPFIND_BAD_INPUT = 5 /**< a file is unreadable, truncated or malformed */
} leapfind_status;

/** A few fixed words for a status. */
LEAPFIND_API const char* leapfind_status_message(leapfind_status status);
/** The cause of this thread's latest failure, which stays until its next. */
LEAPFIND_API const char* leapfind_last_error(void);
/** The library's version, as "major.minor.patch". */
LEAPFIND_API const char* leapfind_version(void);

/** As `memmem`: the first match, `text` for an empty pattern, or null. Allocates nothing. */
LEAPFIND_API void* leapfind_memmem(const void* text, size_t text_size, const void* pattern,
                                   size_t pattern_size);
/** The last match, the text's end for an empty pattern, or null. Allocates nothing. */
LEAPFIND_API void* leapfind_memrmem(const void* text, size_t text_size, const void* pattern,
                                    size_t pattern_size);
/** Stores the offset of the first match in which A-Z and a-z are equal, or `LEAPFIND_NPOS`: see
 * `leapfind::find` with `Folding::ascii`. */
LEAPFIND_API leapfind_status leapfind_find_caseless(const void* text, size_t text_size,
                                                    const void* pattern, size_t pattern_size,
                                                    size_t* offset);
/** As `leapfind_memmem`, for strings of 16- and 32-bit units. No match straddles two units. */
LEAPFIND_API uint16_t* leapfind_memmem16(const uint16_t* text, size_t text_units,
                                         const uint16_t* pattern, size_t pattern_units);
LEAPFIND_API uint32_t* leapfind_memmem32(const uint32_t* text, size_t text_units,
                                         const uint32_t* pattern, size_t pattern_units);

/** Flags. A call that returns a status refuses a flag that it does not take. A call that runs a
 * search cannot fail, and ignores such a flag: to ignore case, say so when the searcher is made. */
enum {
  /** For preparing a search: treats A-Z and a-z as equal. */
  LEAPFIND_IGNORE_CASE = 1,
  /** For running a search: includes the matches that start inside another. */
  LEAPFIND_OVERLAP = 2,
  /** For preparing a searcher: see `Options::whole_words` in C++. */
  LEAPFIND_WHOLE_WORDS = 16,
  /** For compiling patterns: see `SetOptions::both_strands` in C++. */
  LEAPFIND_BOTH_STRANDS = 32,
  /** For searching a file: see `FileOptions` in <leapfind/files.hpp>. */
  LEAPFIND_DECOMPRESS = 64,
  LEAPFIND_IGNORE_SPACE = 128,
  LEAPFIND_WIDE = 256,
  LEAPFIND_BEST = 512,
  LEAPFIND_SELECT = 1024,
  LEAPFIND_SELECT_WITHOUT = 2048,
  /** For compiling patterns with edits: see `EditOptions::every_end` in C++. */
  LEAPFIND_EVERY_END = 4096,
  /** For searching a file, as above. */
  LEAPFIND_CASE_SENSITIVE = 8192,
  LEAPFIND_EACH_ALONE = 16384,
  /** For LIKE: makes `LEAPFIND_IGNORE_CASE` fold only A-Z, as SQLite does. */
  LEAPFIND_ASCII_ONLY = 32768,
  /** For searching a file, as above. */
  LEAPFIND_WHICH = 1 << 16,
  LEAPFIND_EVERY_PATTERN = 1 << 17,
  LEAPFIND_LINE_NUMBERS = 1 << 18
};

/** Receives a batch of ascending offsets, valid during the call. Returns 0 to get the rest too. */
typedef int (*leapfind_on_matches)(const uint64_t* offsets, size_t count, void* context);

/** The plans that `leapfind tune` chose for this CPU. */
typedef struct leapfind_profile leapfind_profile;

/** Reads a profile file, or this CPU's file in a folder of them. */
LEAPFIND_API leapfind_status leapfind_profile_load(const char* path, leapfind_profile** profile);
LEAPFIND_API void leapfind_profile_free(leapfind_profile* profile);
/** Reads the user's profile, if there is one and no searcher has yet. `leapfind_memmem` and
 * `leapfind_memrmem` follow it from then on. */
LEAPFIND_API leapfind_status leapfind_profile_activate(void);

/** A prepared pattern, of which it keeps a copy. Searching with it allocates nothing. */
typedef struct leapfind_searcher leapfind_searcher;

/** Prepares a pattern of up to 256 MiB, with the user's profile if there is one. */
LEAPFIND_API leapfind_status leapfind_searcher_new(const void* pattern, size_t size, unsigned flags,
                                                   leapfind_searcher** searcher);
LEAPFIND_API void leapfind_searcher_free(leapfind_searcher* searcher);

/** The first match at or after `from`, or `LEAPFIND_NPOS`. */
LEAPFIND_API size_t leapfind_searcher_find(const leapfind_searcher* searcher, const void* text,
                                           size_t size, size_t from);
/** The last match, or `LEAPFIND_NPOS`. */
LEAPFIND_API size_t leapfind_searcher_rfind(const leapfind_searcher* searcher, const void* text,
                                            size_t size);
/** Gives the matches to `on_matches`, and returns how many it gave. With null, only counts them. */
LEAPFIND_API size_t leapfind_searcher_find_all(const leapfind_searcher* searcher, const void* text,
                                               size_t size, unsigned flags,
                                               leapfind_on_matches on_matches, void* context);
/** Writes "PLAN (why)" for a search of this text, cut to fit `capacity` with its terminator. */
LEAPFIND_API leapfind_status leapfind_searcher_explain(const leapfind_searcher* searcher,
                                                       const void* text, size_t size, char* buffer,
                                                       size_t capacity);

/** How a motif is written: see `Motif` in <leapfind/motif.hpp>. */
typedef enum leapfind_syntax {
  LEAPFIND_LITERAL = 0,
  LEAPFIND_HEX = 1,
  LEAPFIND_IUPAC = 2,
  LEAPFIND_CLASSES = 3
} leapfind_syntax;

/** Compiled patterns: see `SetSearcher` in <leapfind/set.hpp>. */
typedef struct leapfind_set leapfind_set;

typedef enum leapfind_match_kind {
  LEAPFIND_LEFTMOST_LONGEST = 0,
  LEAPFIND_LEFTMOST_FIRST = 1,
  LEAPFIND_OVERLAPPING = 2
} leapfind_match_kind;

typedef struct leapfind_match {
  uint64_t offset;
  size_t length;
  size_t pattern;
} leapfind_match;

/** As `leapfind_on_matches`, by offset and then by pattern. */
typedef int (*leapfind_on_set_matches)(const leapfind_match* matches, size_t count, void* context);

typedef enum leapfind_folding {
  LEAPFIND_FOLD_NONE = 0,
  LEAPFIND_FOLD_ASCII = 1,
  LEAPFIND_FOLD_SIMPLE = 2,
  LEAPFIND_FOLD_FULL = 3
} leapfind_folding;

typedef enum leapfind_anchor {
  LEAPFIND_ANCHOR_NONE = 0,
  LEAPFIND_ANCHOR_START = 1,
  LEAPFIND_ANCHOR_END = 2,
  LEAPFIND_ANCHOR_BOTH = 3
} leapfind_anchor;

/** As `Pattern` in <leapfind/compile.hpp>. Zeros stand for the defaults, so a `max_end` of 0 sets
 * no bound. */
typedef struct leapfind_pattern {
  size_t struct_size; /**< `sizeof(leapfind_pattern)`, so that a later release can add members */
  const void* text;
  size_t size;
  leapfind_syntax syntax;
  leapfind_folding ignore_case;
  int canonical;
  int whole_words;
  size_t mismatches;
  size_t edits;
  int characters;
  leapfind_anchor anchor;
  size_t min_start;
  size_t max_end;
  int reverse_complement;
  int ignore_accents;
} leapfind_pattern;

/** As `CompileOptions`. Zeros, or a null pointer to it, stand for the defaults. */
typedef struct leapfind_compile_options {
  size_t struct_size; /**< `sizeof(leapfind_compile_options)` */
  unsigned flags;     /**< `LEAPFIND_BOTH_STRANDS` and `LEAPFIND_EVERY_END` */
  const void* sample;
  size_t sample_size;
  const char* plan;
  const leapfind_profile* profile;
} leapfind_compile_options;

/** Prepares patterns that each have their own options. For Unicode, link `leapfind::unicode` too,
 * or take this function from that shared library. */
LEAPFIND_API leapfind_status leapfind_compile(const leapfind_pattern* patterns, size_t count,
                                              leapfind_match_kind kind,
                                              const leapfind_compile_options* options,
                                              leapfind_set** set);
LEAPFIND_API void leapfind_set_free(leapfind_set* set);

/** The mismatches or edits in a match that the set found in the text. If the pattern allows any,
 * what cannot be its match gives `LEAPFIND_NPOS`. */
LEAPFIND_API size_t leapfind_set_differences(const leapfind_set* set, const void* text, size_t size,
                                             const leapfind_match* match);
/** Writes its alignment as a CIGAR string. Ten bytes for each difference, and ten more, are always
 * enough. */
LEAPFIND_API leapfind_status leapfind_set_cigar(const leapfind_set* set, const void* text,
                                                size_t size, const leapfind_match* match,
                                                char* buffer, size_t capacity);

/** Room for the patterns of one set that occur in a text. For one thread at a time. */
typedef struct leapfind_pattern_ids leapfind_pattern_ids;

LEAPFIND_API leapfind_status leapfind_pattern_ids_new(const leapfind_set* set,
                                                      leapfind_pattern_ids** ids);
LEAPFIND_API void leapfind_pattern_ids_free(leapfind_pattern_ids* ids);
/** Returns how many of that set's patterns occur, and points `found` at their indices, in ascending
 * order. They last until the next call. Allocates nothing. */
LEAPFIND_API size_t leapfind_which(leapfind_pattern_ids* ids, const void* text, size_t size,
                                   const size_t** found);

/** Bytes that need no terminator. */
typedef struct leapfind_text {
  const void* data;
  size_t size;
} leapfind_text;

/** Receives the text of a row, or of all that was given, which is valid during the call. */
typedef void (*leapfind_on_text)(size_t row, const void* text, size_t size, void* context);

/** Gives the text with its matches replaced to `on_text`, as row 0: see `MatchSearch::replace`.
 * There is one replacement for all matches, or one for each pattern. */
LEAPFIND_API leapfind_status leapfind_replace(const leapfind_set* set, const void* text,
                                              size_t size, const leapfind_text* replacements,
                                              size_t count, leapfind_on_text on_text,
                                              void* context);

/** Stores the first match at or after `from` and returns 1, or returns 0. */
LEAPFIND_API int leapfind_set_find(const leapfind_set* set, const void* text, size_t size,
                                   size_t from, leapfind_match* match);
/** The same for the match that starts last. */
LEAPFIND_API int leapfind_set_rfind(const leapfind_set* set, const void* text, size_t size,
                                    leapfind_match* match);
/** As for a searcher. */
LEAPFIND_API size_t leapfind_set_find_all(const leapfind_set* set, const void* text, size_t size,
                                          leapfind_on_set_matches on_matches, void* context);
LEAPFIND_API leapfind_status leapfind_set_explain(const leapfind_set* set, const void* text,
                                                  size_t size, char* buffer, size_t capacity);

/** A prepared condition on windows that are read as numbers. Its matches always overlap. `symbols`
 * are the 2 to 256 digits in ascending order, and values are written in them. */
typedef struct leapfind_numeric leapfind_numeric;

/** How a window is to compare with a value. */
typedef enum leapfind_relation {
  LEAPFIND_LESS = 0,
  LEAPFIND_LESS_EQUAL = 1,
  LEAPFIND_GREATER = 2,
  LEAPFIND_GREATER_EQUAL = 3,
  LEAPFIND_EQUAL = 4,
  LEAPFIND_NOT_EQUAL = 5
} leapfind_relation;

/** Windows of `width` symbols that stand in this relation to `value`. */
LEAPFIND_API leapfind_status leapfind_numeric_new_compare(const void* symbols, size_t base,
                                                          unsigned flags,
                                                          leapfind_relation relation,
                                                          const void* value, size_t width,
                                                          leapfind_numeric** numeric);
/** Those from `low` to `high`, both included. */
LEAPFIND_API leapfind_status leapfind_numeric_new_between(const void* symbols, size_t base,
                                                          unsigned flags, const void* low,
                                                          const void* high, size_t width,
                                                          leapfind_numeric** numeric);
/** Those that leave `rest` when divided by `divisor`. */
LEAPFIND_API leapfind_status leapfind_numeric_new_remainder(const void* symbols, size_t base,
                                                            unsigned flags, uint64_t divisor,
                                                            uint64_t rest, size_t width,
                                                            leapfind_numeric** numeric);
LEAPFIND_API void leapfind_numeric_free(leapfind_numeric* numeric);

/** As for a searcher. */
LEAPFIND_API size_t leapfind_numeric_find(const leapfind_numeric* numeric, const void* text,
                                          size_t size, size_t from);
LEAPFIND_API size_t leapfind_numeric_rfind(const leapfind_numeric* numeric, const void* text,
                                           size_t size);
LEAPFIND_API size_t leapfind_numeric_find_all(const leapfind_numeric* numeric, const void* text,
                                              size_t size, leapfind_on_matches on_matches,
                                              void* context);

/** Any search as a set, for every call that takes one. The result lives as long as the argument
 * does, and is not to be freed. */
LEAPFIND_API const leapfind_set* leapfind_searcher_as_set(const leapfind_searcher* searcher);
LEAPFIND_API const leapfind_set* leapfind_numeric_as_set(const leapfind_numeric* numeric);

/** A search of a text that arrives in chunks of any size. For one thread at a time. */
typedef struct leapfind_stream leapfind_stream;

/** A stream at offset 0. */
LEAPFIND_API leapfind_status leapfind_stream_new(const leapfind_searcher* searcher, unsigned flags,
                                                 leapfind_stream** stream);
LEAPFIND_API leapfind_status leapfind_stream_new_set(const leapfind_set* set,
                                                     leapfind_stream** stream);
LEAPFIND_API void leapfind_stream_free(leapfind_stream* stream);

/** Returns the number of matches that the chunk completes. `on_matches`, unless it is null, gets
 * their offsets from the stream's start. The whole chunk is consumed whatever it returns. */
LEAPFIND_API uint64_t leapfind_stream_feed(leapfind_stream* stream, const void* chunk, size_t size,
                                           leapfind_on_matches on_matches, void* context);
/** The same with lengths and patterns. A match of a set, or a whole word, waits for the text after
 * it, so `leapfind_stream_finish` gives the last ones. Only a reset may follow that. */
LEAPFIND_API uint64_t leapfind_stream_feed_set(leapfind_stream* stream, const void* chunk,
                                               size_t size, leapfind_on_set_matches on_matches,
                                               void* context);
LEAPFIND_API uint64_t leapfind_stream_finish(leapfind_stream* stream,
                                             leapfind_on_set_matches on_matches, void* context);
/** Starts a new text, at offset 0. */
LEAPFIND_API void leapfind_stream_reset(leapfind_stream* stream);

/** A search of each row of a column: see `ColumnSearcher` in <leapfind/columns.hpp>. */
typedef struct leapfind_rows leapfind_rows;

LEAPFIND_API leapfind_status leapfind_rows_new(const leapfind_searcher* searcher, unsigned flags,
                                               leapfind_rows** rows);
LEAPFIND_API leapfind_status leapfind_rows_new_set(const leapfind_set* set, leapfind_rows** rows);
/** The same search on so many threads, or with 0 on all that are available. */
LEAPFIND_API leapfind_status leapfind_rows_new_threaded(const leapfind_rows* like, size_t threads,
                                                        leapfind_rows** rows);
LEAPFIND_API void leapfind_rows_free(leapfind_rows* rows);

/** As `StringColumn`. There is one more offset than there are rows, and `validity` may be null. */
typedef struct leapfind_column {
  const void* data;
  size_t size;
  const void* offsets;
  unsigned offset_bits; /**< 32 or 64 */
  size_t rows;
  const uint8_t* validity;
  size_t first_bit;
} leapfind_column;

typedef enum leapfind_row_result {
  LEAPFIND_ROW_CONTAINS = 0,
  LEAPFIND_ROW_FIRST = 1,
  LEAPFIND_ROW_COUNT = 2,
  LEAPFIND_ROW_WHICH = 3, /**< this and the next give lists, through Arrow or to a callback */
  LEAPFIND_ROW_MATCHES = 4
} leapfind_row_result;

/** `results` has room for a bit for each row with `LEAPFIND_ROW_CONTAINS`, and else an `int64_t`.
 */
LEAPFIND_API leapfind_status leapfind_rows_search(const leapfind_rows* rows,
                                                  leapfind_row_result wanted,
                                                  const leapfind_column* column, void* results);

/** As `StringViews`. With a null `selection`, all the rows are searched. */
typedef struct leapfind_views {
  const leapfind_text* rows;
  size_t count;
  const uint32_t* selection;
  size_t selected;
} leapfind_views;

/** The same for views. The results of the rows that are not selected stay as they are. */
LEAPFIND_API leapfind_status leapfind_rows_search_views(const leapfind_rows* rows,
                                                        leapfind_row_result wanted,
                                                        const leapfind_views* views, void* results);

/** Receives a row's list, which is valid during the call. With `LEAPFIND_ROW_WHICH`, only the
 * `pattern` of each item is set. */
typedef void (*leapfind_on_row_list)(size_t row, const leapfind_match* items, size_t count,
                                     void* context);

/** These call back for each selected row in order, on one thread at a time. */
LEAPFIND_API leapfind_status leapfind_rows_list_views(const leapfind_rows* rows,
                                                      leapfind_row_result wanted,
                                                      const leapfind_views* views,
                                                      leapfind_on_row_list on_list, void* context);
LEAPFIND_API leapfind_status leapfind_rows_replace_views(const leapfind_rows* rows,
                                                         const leapfind_text* replacements,
                                                         size_t count, const leapfind_views* views,
                                                         leapfind_on_text on_text, void* context);

/** The same through Arrow's C data and stream interfaces. The caller releases both the input and,
 * after a success, the result. */
struct ArrowArray;
struct ArrowArrayStream;
struct ArrowSchema;
LEAPFIND_API leapfind_status leapfind_rows_search_array(
    const leapfind_rows* rows, leapfind_row_result wanted, const struct ArrowSchema* schema,
    const struct ArrowArray* array, struct ArrowSchema* result_schema, struct ArrowArray* result);
LEAPFIND_API leapfind_status leapfind_rows_search_chunks(const leapfind_rows* rows,
                                                         leapfind_row_result wanted,
                                                         struct ArrowArrayStream* chunks,
                                                         struct ArrowSchema* result_schema,
                                                         struct ArrowArray* result);
LEAPFIND_API leapfind_status leapfind_rows_replace_array(
    const leapfind_rows* rows, const leapfind_text* replacements, size_t count,
    const struct ArrowSchema* schema, const struct ArrowArray* array,
    struct ArrowSchema* result_schema, struct ArrowArray* result);
LEAPFIND_API leapfind_status leapfind_rows_replace_chunks(
    const leapfind_rows* rows, const leapfind_text* replacements, size_t count,
    struct ArrowArrayStream* chunks, struct ArrowSchema* result_schema, struct ArrowArray* result);

/** A prepared SQL LIKE pattern: see `LikePattern` in <leapfind/like.hpp>. */
typedef struct leapfind_like leapfind_like;

/** Takes `LEAPFIND_IGNORE_CASE` and `LEAPFIND_ASCII_ONLY`. `escape` is one character, "" for none,
 * or null for a backslash.
 */
LEAPFIND_API leapfind_status leapfind_like_new(const void* pattern, size_t size, unsigned flags,
                                               const char* escape, leapfind_like** like);
LEAPFIND_API void leapfind_like_free(leapfind_like* like);

/** Stores whether one row matches, as 1 or 0. Allocates nothing. */
LEAPFIND_API leapfind_status leapfind_like_matches(const leapfind_like* like, const void* row,
                                                   size_t size, int is_binary, int* matches);
/** The same for a pattern that is used once. */
LEAPFIND_API leapfind_status leapfind_like_once(const void* row, size_t row_size,
                                                const void* pattern, size_t pattern_size,
                                                unsigned flags, const char* escape, int is_binary,
                                                int* matches);

/** As the three searches of rows above, with `LEAPFIND_ROW_CONTAINS`. */
LEAPFIND_API leapfind_status leapfind_like_match(const leapfind_like* like,
                                                 const leapfind_column* column, int is_binary,
                                                 uint8_t* bits);
LEAPFIND_API leapfind_status leapfind_like_match_array(const leapfind_like* like,
                                                       const struct ArrowSchema* schema,
                                                       const struct ArrowArray* array,
                                                       struct ArrowSchema* result_schema,
                                                       struct ArrowArray* result);
LEAPFIND_API leapfind_status leapfind_like_match_chunks(const leapfind_like* like,
                                                        struct ArrowArrayStream* chunks,
                                                        struct ArrowSchema* result_schema,
                                                        struct ArrowArray* result);

#ifdef __cplusplus
}
#endif

#endif
