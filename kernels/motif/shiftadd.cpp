// Shift-Add (Baeza-Yates and Gonnet, 1992): the other motif kernels' fallback.
//
// Each position of the motif has a counter of the mismatches in the window that has reached it. A
// byte of text shifts the counters on and adds its own mismatches. The counters are bit-sliced: a
// plane holds one bit of each, and a last plane says which have passed k. So a byte takes ceil(m /
// 64) words times 1 + ceil(log2(k + 1)) planes.

#include <leapfind/motif.hpp>

#include "core/kernel.hpp"
#include "motif/motif_problem.hpp"

namespace leapfind::detail {
namespace {

size_t words_for(const MotifProblem& motif) { return (motif.size() + 63) / 64; }
size_t planes_for(const MotifProblem& motif) {
  return 1 + static_cast<size_t>(std::bit_width(motif.mismatches()));
}

class ShiftAdd final : public Matcher {
 public:
  ShiftAdd(const Plan& /*plan*/, const Context& context)
      : ShiftAdd(context.problem.as<MotifProblem>()) {}

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    const Byte* const text = scan.text.data;
    // The counters have taken all but the last byte of the window at `begin`.
    Counters& counters = scan.cursor.scratch.state<Counters>([&] {
      Counters fresh{};
      for (size_t i = 0; i + 1 < m_; ++i) take(fresh, text[begin + i]);
      scan.cursor.guard.record(m_);
      return fresh;
    });
    const uint64_t& failed = counters[words_ * planes_ - 1];
    for (; begin < end && !scan.output.full(); ++begin) {
      take(counters, text[begin + m_ - 1]);
      if ((failed >> (m_ - 1) % 64 & 1) == 0) scan.output.add(begin);
    }
    return begin;
  }

  std::vector<std::string> describe(Text /*text*/) const override {
    return {"tables: " + std::to_string(std::span(mismatches_).size_bytes()) + " bytes",
            "words for each byte: " + std::to_string(words_ * planes_)};
  }

 private:
  // By word, and within a word by plane.
  using Counters = std::array<uint64_t, std::max(max_motif_length / 64,
                                                 max_inexact_motif_length / 64 *
                                                     std::bit_width(max_inexact_motif_length))>;

  explicit ShiftAdd(const MotifProblem& motif)
      : m_(motif.size()),
        words_(words_for(motif)),
        planes_(planes_for(motif)),
        initial_(low_bits(planes_ - 1) - motif.mismatches()),
        mismatches_(256 * words_) {
    // Most sets are small, so every byte starts as a mismatch and the members of each set are then
    // marked as matches.
    for (const auto constraint : motif.constraints())
      mismatches_[constraint.position / 64] |= uint64_t{1} << constraint.position % 64;
    for (size_t filled = words_; filled < mismatches_.size(); filled *= 2)
      std::copy_n(mismatches_.data(), filled, &mismatches_[filled]);
    for (const auto constraint : motif.constraints()) {
      motif.classes()[constraint.class_index].members().for_each([&](Byte byte) {
        mismatches_[byte * words_ + constraint.position / 64] ^= uint64_t{1}
                                                                 << constraint.position % 64;
      });
    }
  }

  // From the last word down, so that each still finds the old top bits of the one below it.
  void take(Counters& counters, Byte byte) const {
    const size_t last = planes_ - 1;
    for (size_t word = words_; word-- > 0;) {
      uint64_t* const planes = &counters[word * planes_];
      const auto shifted = [&](size_t plane) {
        return planes[plane] << 1 |
               (word == 0 ? initial_ >> plane & 1 : (planes - planes_)[plane] >> 63);
      };
      uint64_t carry = mismatches_[byte * words_ + word];
      for (size_t plane = 0; plane < last; ++plane) {
        const uint64_t bits = shifted(plane);
        planes[plane] = bits ^ carry;
        carry &= bits;
      }
      planes[last] = shifted(last) | carry;
    }
  }

  size_t m_;
  size_t words_;
  size_t planes_;
  uint64_t initial_;  // so that the counter overflows at k + 1
  std::vector<uint64_t> mismatches_;
};

double estimate_shift_add(const Plan& /*plan*/, const Context& context) {
  const auto& motif = context.problem.as<MotifProblem>();
  const auto steps = static_cast<double>(words_for(motif) * planes_for(motif));
  return context.time_per_byte(cache_line *
                               (context.costs.step + 2 * steps * context.costs.look_up));
}

}  // namespace

// This kernel allocates, but as the fallback it is always prepared by the constructor.
extern constinit const Kernel shiftadd_kernel = {
    .name = "shiftadd",
    .summary = "motifs: a bit-parallel automaton, and the other motif kernels' fallback",
    .kind = &motif_kind,
    .linear = true,
    .estimate = estimate_shift_add,
    .prepare = prepare_in_arena<ShiftAdd>,
};

}  // namespace leapfind::detail
