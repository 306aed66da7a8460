/* Prints the offsets of a pattern in standard input. */

#include <inttypes.h>
#include <leapfind/leapfind.h>
#include <stdio.h>
#include <string.h>

static int print(const uint64_t* offsets, size_t count, void* file) {
  for (size_t i = 0; i < count; ++i) fprintf(file, "%" PRIu64 "\n", offsets[i]);
  return 0;
}

int main(int argc, char** argv) {
  const char* pattern = argc > 1 ? argv[1] : "needle";
  leapfind_searcher* searcher = NULL;
  leapfind_stream* stream = NULL;
  if (leapfind_searcher_new(pattern, strlen(pattern), 0, &searcher) != LEAPFIND_OK ||
      leapfind_stream_new(searcher, 0, &stream) != LEAPFIND_OK) {
    fprintf(stderr, "%s\n", leapfind_last_error());
    return 2;
  }
  char chunk[65536];
  for (size_t size; (size = fread(chunk, 1, sizeof chunk, stdin)) > 0;) {
    leapfind_stream_feed(stream, chunk, size, print, stdout);
  }
  leapfind_stream_free(stream);
  leapfind_searcher_free(searcher);
  return 0;
}
