// The nfa kernel: the reversed motif's automaton reads a block from its end, and so finds every
// start that has a match. It is the anchored kernel's fallback.

#include "gapped/gapped_problem.hpp"

namespace leapfind::detail {
namespace {

class Nfa final : public Matcher {
 public:
  Nfa(const Plan& /*plan*/, const Context& context)
      : problem_(context.problem.as<GappedProblem>()), backwards_(reversed(problem_.tokens())) {}

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    Marks& marks = scan.cursor.scratch.state<Marks>([] { return Marks(); });
    // Each block also reads a match's length beyond it. Blocks grow, so that little is wasted on a
    // search that ends early.
    while (begin < end && !scan.output.full()) {
      if (begin >= marks.end || marks.text_size != scan.text.size) {
        const size_t length =
            std::max(2 * (marks.end - marks.begin), 256 + problem_.shape().longest);
        mark(scan.text, begin, std::min(end, begin + std::min(length, longest_block)), marks);
      }
      begin = report(scan, marks, begin, end);
    }
    return begin;
  }

  std::vector<std::string> describe(Text /*text*/) const override {
    return {"words and jumps for each byte: at most " + std::to_string(backwards_.cost())};
  }

 private:
  static constexpr size_t longest_block = 3 * max_motif_length / 2;

  // The starts in [begin, end) that have a match. They last from one scan to the next, or frequent
  // matches would have each block read again whenever the output fills.
  struct Marks {
    Marks() {}  // NOLINT(modernize-use-equals-default): `Marks()` would then zero the bits

    size_t begin = 0;
    size_t end = 0;
    size_t text_size = 0;
    std::array<uint64_t, longest_block / 64> bits;
  };

  void mark(Text text, size_t begin, size_t end, Marks& marks) const {
    marks.begin = begin;
    marks.end = end;
    marks.text_size = text.size;
    std::fill_n(marks.bits.begin(), (end - begin + 63) / 64, 0);
    Automaton::States states;
    for (size_t at = std::min(text.size, end - 1 + problem_.shape().longest); at-- > begin;) {
      backwards_.start(states);
      backwards_.read(states, text.data[at]);
      if (at < end && backwards_.accepts(states))
        marks.bits[(at - begin) / 64] |= uint64_t{1} << (at - begin) % 64;
    }
  }

  // Returns the next undecided start.
  size_t report(Scan& scan, const Marks& marks, size_t next, size_t end) const {
    const size_t stop = std::min(end, marks.end);
    while (next < stop && !scan.output.full()) {
      const size_t index = next - marks.begin;
      const uint64_t bits = marks.bits[index / 64] >> index % 64;
      next = std::min(stop, next + (bits != 0 ? lowest_bit(bits) : 64 - index % 64));
      if (bits == 0 || next == stop) continue;
      size_t work = 0;
      next = add_shortest(
          scan, next, scan.output.counting() ? 1 : problem_.length_at(scan.text, next, work), end);
    }
    return next;
  }

  const GappedProblem& problem_;
  Automaton backwards_;
};

}  // namespace

// This kernel allocates, but as the fallback it is always prepared by the constructor.
extern constinit const Kernel nfa_kernel = {
    .name = "nfa",
    .summary = "gaps: a bit-parallel automaton, and the anchored kernel's fallback",
    .kind = &gapped_kind,
    .linear = true,
    .estimate =
        [](const Plan& /*plan*/, const Context& context) {
          return 2 * context.costs.step +
                 4 * context.costs.look_up *
                     static_cast<double>(context.problem.as<GappedProblem>().automaton().cost());
        },
    .prepare = prepare_in_arena<Nfa>,
};

}  // namespace leapfind::detail
