// Numeric search: decides runs of starts into a bitmap, first by validity and then by a test.
//
// Whatever costs O(m) to work out, such as the first window's residue, is carried from run to run
// in the cursor. So is the bitmap. That keeps a search linear however it is cut into calls.
#pragma once

#include <memory>

#include "core/engine.hpp"
#include "numeric/digits.hpp"

namespace leapfind::detail {

inline constexpr size_t longest_numeric_run = 12 * kib;

// Consecutive starts, with a bit for each that may still match.
struct NumericRun {
  Text text;
  size_t begin;
  size_t length;
  std::span<uint64_t> words;
  const Byte* digits;                // of the text from `begin`, as deep as comparisons go
  bool continues;                    // whether the run before it ended at `begin`
  std::array<uint64_t, 4>& carried;  // the test's own
  WorkGuard& guard;                  // only records the work
};

class WindowTest {
 public:
  WindowTest() = default;
  WindowTest(const WindowTest&) = delete;
  WindowTest& operator=(const WindowTest&) = delete;
  virtual ~WindowTest() = default;

  // Clears the bits of the windows that fail.
  virtual void apply(const NumericRun& run) const noexcept = 0;
};

class NumericEngine final : public Engine {
 public:
  NumericEngine(const DigitMap& map, size_t width, std::unique_ptr<const WindowTest> test,
                const DigitLoops& loops, const autotune::Limits& limits)
      : Engine(width, limits), map_(map), test_(std::move(test)), loops_(loops) {}

  bool heeds_overlap() const noexcept override { return false; }
  size_t collect(const Text& text, size_t end, Cursor& cursor,
                 std::span<size_t> offsets) const noexcept override {
    return search(text, end, cursor, Hits(offsets));
  }
  size_t count(const Text& text, size_t end, Cursor& cursor) const noexcept override {
    return search(text, end, cursor, Hits());
  }
  size_t last(Text text, Cursor& cursor) const noexcept override;

 private:
  struct Notes;

  size_t search(Text text, size_t end, Cursor& cursor, Hits hits) const;
  void decide(Text text, size_t length, Cursor& cursor, Notes& notes) const;
  void mark_valid(const Byte* last_digits, size_t length, Notes& notes) const;

  DigitMap map_;
  std::unique_ptr<const WindowTest> test_;
  const DigitLoops& loops_;
};

}  // namespace leapfind::detail
