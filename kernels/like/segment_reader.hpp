// Cuts a LIKE pattern into the segments between its percent signs. It allocates nothing.
#pragma once

#include "like/segment.hpp"

namespace leapfind::detail {

// Throws as the constructor of `LikePattern` does.
void check_like(std::string_view pattern, const LikeOptions& options);
// Throws `std::invalid_argument`, for a pattern that is not UTF-8 and is given strings.
[[noreturn]] void refuse_strings();

class SegmentReader {
 public:
  static constexpr size_t room_for(size_t pattern_size) { return 3 * pattern_size; }

  // The pattern has been checked, and for strings it is UTF-8. `room` has `room_for` its size, and
  // outlives the segments.
  SegmentReader(std::string_view pattern, const LikeOptions& options, RowType type, Byte* room);

  // There is one more than there are runs of percent signs, so only the first and the last may be
  // empty.
  Segment next();
  bool has_more() const { return has_more_; }

 private:
  // Some successive characters.
  struct Stretch {
    uint32_t begin = 0;
    uint32_t size = 0;
    uint32_t characters_before = 0;
    uint32_t characters = 0;
  };
  struct Stretches {
    void extend(const Segment& segment, uint32_t bytes);

    Stretch latest;
    Stretch longest;
  };

  // These append a character in all its cases. The second returns whether all are of one length.
  void add_bytes(std::string_view character, Segment& segment);
  bool add_cases(std::string_view character, Segment& segment);
  static void choose_run(Segment& segment, Stretch any, Stretch without_long_cases);

  std::string_view rest_;
  std::string_view escape_;
  Folding folding_;
  bool is_utf8_;
  bool has_more_ = true;
  bool is_first_ = true;
  // Where the next segment's parts go.
  Byte* bytes_;
  Byte* folds_;
  Byte* spelt_;
};

}  // namespace leapfind::detail
