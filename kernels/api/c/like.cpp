// The C interface to LIKE.

#include <leapfind/like.hpp>

#include "api/c/column.hpp"

struct leapfind_like {
  leapfind::LikePattern pattern;
};

// NOLINTBEGIN(google-build-using-namespace): C has no namespace to be in
using namespace leapfind;
using namespace leapfind::c_interface;
// NOLINTEND(google-build-using-namespace)

namespace {

LikeOptions like_options_from(unsigned flags, const char* escape) {
  check_flags(flags, LEAPFIND_IGNORE_CASE | LEAPFIND_ASCII_ONLY);
  return {(flags & LEAPFIND_IGNORE_CASE) != 0, escape != nullptr ? escape : "\\",
          (flags & LEAPFIND_ASCII_ONLY) != 0};
}

RowType row_type_from(int is_binary) { return is_binary != 0 ? RowType::binary : RowType::string; }

}  // namespace

leapfind_status leapfind_like_new(const void* pattern, size_t size, unsigned flags,
                                  const char* escape, leapfind_like** like) {
  return create(like, [&] {
    return LikePattern(checked_view(pattern, size), like_options_from(flags, escape));
  });
}

leapfind_status leapfind_like_matches(const leapfind_like* like, const void* row, size_t size,
                                      int is_binary, int* matches) {
  return guarded([&] {
    *given(matches) =
        given(like)->pattern.matches(checked_view(row, size), row_type_from(is_binary)) ? 1 : 0;
  });
}

leapfind_status leapfind_like_once(const void* row, size_t row_size, const void* pattern,
                                   size_t pattern_size, unsigned flags, const char* escape,
                                   int is_binary, int* matches) {
  return guarded([&] {
    *given(matches) = like(checked_view(row, row_size), checked_view(pattern, pattern_size),
                           like_options_from(flags, escape), row_type_from(is_binary))
                          ? 1
                          : 0;
  });
}

void leapfind_like_free(leapfind_like* like) { delete like; }

leapfind_status leapfind_like_match(const leapfind_like* like, const leapfind_column* column,
                                    int is_binary, uint8_t* bits) {
  return guarded([&] {
    const StringColumn rows = column_from(*given(column));
    given(like)->pattern.match_each(rows,
                                    {column->rows > 0 ? given(bits) : bits, (column->rows + 7) / 8},
                                    row_type_from(is_binary));
  });
}

leapfind_status leapfind_like_match_array(const leapfind_like* like, const ArrowSchema* schema,
                                          const ArrowArray* array, ArrowSchema* result_schema,
                                          ArrowArray* result) {
  return guarded([&] {
    given(like)->pattern.match_each(*given(schema), *given(array), *given(result_schema),
                                    *given(result));
  });
}

leapfind_status leapfind_like_match_chunks(const leapfind_like* like, ArrowArrayStream* chunks,
                                           ArrowSchema* result_schema, ArrowArray* result) {
  return guarded([&] {
    given(like)->pattern.match_each(*given(chunks), *given(result_schema), *given(result));
  });
}
