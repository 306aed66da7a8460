// The segments kernel, the Unicode search's fallback: Knuth, Morris and Pratt's search (1977) over
// the symbols of the text.
//
// It reads a segment at a time, which is a character and the marks after it. A partial match has to
// begin with a segment, and a second offset follows where it does, so no symbol is stored.

#include "core/kernel.hpp"
#include "unicode/unicode_problem.hpp"

namespace leapfind::detail {
namespace {

class Segments final : public Matcher {
 public:
  Segments(const Plan& /*plan*/, const Context& context)
      : problem_(context.problem.as<UnicodeProblem>()),
        form_(problem_.form()),
        splits_marks_(problem_.splits_marks()),
        borders_(form_.codes().size() + 1) {
    for (size_t i = 1; i < form_.codes().size(); ++i)
      borders_[i + 1] = static_cast<uint32_t>(step(borders_[i], form_.codes()[i]));
    for (const Character* first : form_.continuations(0)) first_bytes_.add(first->byte(0));
  }

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    if (splits_marks_) return verify_each(scan, begin, end);
    Partial& partial = scan.cursor.scratch.state<Partial>([&] { return Partial(begin); });
    const size_t scanned = partial.scanned;
    while (partial.start < end && !scan.output.full()) {
      if (partial.scanned == partial.start) {
        size_t start = partial.start;
        while (start < end && !first_bytes_.has(scan.text.data[start])) ++start;
        if ((partial = Partial(start)).start == end) break;
      }
      if (partial.matched < form_.codes().size()) {
        if (read_segment(scan.text, partial)) continue;
      } else {
        scan.output.add(partial.start, {static_cast<uint32_t>(partial.end - partial.start), 0});
      }
      partial.matched = borders_[partial.matched];
      align(scan.text, partial);
    }
    scan.cursor.guard.record(partial.scanned - scanned);
    return partial.start;
  }

  std::vector<std::string> describe(Text /*text*/) const override {
    return {"symbols: " + std::to_string(form_.codes().size())};
  }

 private:
  struct Partial {
    explicit Partial(size_t offset) : start(offset), end(offset), scanned(offset) {}

    size_t start;
    size_t end;
    size_t scanned;      // how far the segment at `end` is known to reach
    size_t symbols = 0;  // in [start, end)
    size_t matched = 0;  // of which the last so many begin the pattern
  };

  size_t step(size_t matched, char32_t code) const {
    const std::u32string& codes = form_.codes();
    while (matched > 0 && (matched == codes.size() || codes[matched] != code))
      matched = borders_[matched];
    return matched + (codes[matched] == code ? 1 : 0);
  }

  // Returns false if the segment is too long for a match from this start, which a later one may
  // fit.
  bool read_segment(Text text, Partial& partial) const {
    const size_t limit = partial.start + problem_.longest_match();
    while (partial.scanned <= limit &&
           (partial.scanned == partial.end || form_.is_mark_at(text, partial.scanned))) {
      const Character* const character = form_.character_at(text, partial.scanned);
      if (character == nullptr || character->combining == (partial.scanned == partial.end)) {
        partial = Partial(std::min(text.size, partial.scanned + 1));
        return true;
      }
      partial.scanned += character->size;
    }
    if (partial.scanned > limit) {
      if (partial.matched > 0) return false;
      partial = Partial(partial.scanned);
      return true;
    }
    form_.each_code(text, partial.end, partial.scanned, [&](char32_t code) {
      partial.matched = step(partial.matched, code);
      ++partial.symbols;
    });
    partial.end = partial.scanned;
    align(text, partial);
    return true;
  }

  // Shortens the partial match until it begins with a segment.
  void align(Text text, Partial& partial) const {
    while (partial.start < partial.end) {
      const Character* const character = form_.character_at(text, partial.start);
      while (partial.matched > partial.symbols) partial.matched = borders_[partial.matched];
      if (partial.matched == partial.symbols && !character->combining) return;
      partial.start += character->size;
      partial.symbols -= character->count;
    }
    partial.matched = 0;
  }

  size_t verify_each(Scan& scan, size_t begin, size_t end) const {
    for (size_t work = 0; begin < end && !scan.output.full(); ++begin) {
      if (const size_t length = form_.length_at(scan.text, begin, work))
        scan.output.add(begin, {static_cast<uint32_t>(length), 0});
    }
    return begin;
  }

  const UnicodeProblem& problem_;
  const NormalForm& form_;
  bool splits_marks_;
  ByteSet first_bytes_;
  std::vector<uint32_t> borders_;  // the longest proper border of each prefix
};

}  // namespace

// This kernel allocates, but as the fallback it is always prepared by the constructor.
extern constinit const Kernel segments_kernel = {
    .name = "segments",
    .summary = "Unicode: Knuth-Morris-Pratt on the normal form, and the other kernel's fallback",
    .kind = &unicode_kind,
    .linear = true,
    .estimate = [](const Plan& /*plan*/, const Context& context) { return 2 * context.costs.step; },
    .prepare = prepare_in_arena<Segments>,
};

}  // namespace leapfind::detail
