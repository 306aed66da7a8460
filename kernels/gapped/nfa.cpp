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
    // Each block also reads a match's length beyond it. Blocks grow, so that little is wasted when
    // the output fills.
    for (size_t length = 256 + problem_.shape().longest; begin < end && !scan.output.full();
         length = std::min(2 * length, longest_block))
      begin = scan_block(scan, begin, std::min(end, begin + length), end);
    return begin;
  }

  std::vector<std::string> describe(Text /*text*/) const override {
    return {"words and jumps for each byte: at most " + std::to_string(backwards_.cost())};
  }

 private:
  static constexpr size_t longest_block = 4 * max_motif_length;

  size_t scan_block(Scan& scan, size_t begin, size_t stop, size_t end) const {
    std::array<uint64_t, longest_block / 64> has_match;
    std::fill_n(has_match.begin(), (stop - begin + 63) / 64, 0);
    Automaton::States states;
    for (size_t at = std::min(scan.text.size, stop - 1 + problem_.shape().longest); at-- > begin;) {
      backwards_.start(states);
      backwards_.read(states, scan.text.data[at]);
      if (at < stop && backwards_.accepts(states))
        has_match[(at - begin) / 64] |= uint64_t{1} << (at - begin) % 64;
    }
    size_t next = begin;
    for (size_t base = begin; base < stop; base += 64) {
      for (uint64_t bits = has_match[(base - begin) / 64]; bits != 0; bits &= bits - 1) {
        const size_t start = base + lowest_bit(bits);
        if (start < next) continue;
        size_t work = 0;
        next = add_shortest(scan, start,
                            scan.output.counting() ? 1 : problem_.length_at(scan.text, start, work),
                            end);
        if (scan.output.full()) return next;
      }
    }
    return std::max(next, stop);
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
