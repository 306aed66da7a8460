// The pieces kernel: exact search for k + 1 pieces of a motif, of which every match has one whole
// (Wu and Manber, 1992). With no mismatches, the piece is the motif's longest exact stretch.

#include "motif/motif_problem.hpp"

namespace leapfind::detail {
namespace {

class Pieces final : public Matcher {
 public:
  using Filters = ExactPieces::Filters;

  Pieces(const MotifProblem& motif, const Filters& filters) : motif_(motif), filters_(filters) {}

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    return motif_.pieces().size() == 1 ? scan_one(scan, begin, end)
                                       : scan_several(scan, begin, end);
  }

  std::vector<std::string> describe(Text /*text*/) const override {
    return motif_.pieces().describe(filters_);
  }

 private:
  // The part of the text in which a piece starts where the motif does in the whole.
  Text shifted(Text text, size_t index) const {
    const ExactPieces::Piece& piece = motif_.pieces()[index];
    return {text.data + piece.position, text.size - (motif_.size() - piece.pattern.size)};
  }

  // The filter shares the cursor, and so keeps what it learns.
  size_t scan_one(Scan& scan, size_t begin, size_t end) const {
    std::array<size_t, 64> starts;
    while (begin < end && !scan.output.full() && scan.cursor.guard.allows(begin, motif_.size())) {
      Scan inner{shifted(scan.text, 0), scan.cursor,
                 MatchWriter(std::span(starts).first(std::min(starts.size(), scan.output.room())))};
      begin = filters_[0].matcher->scan(inner, begin, end);
      for (const size_t start : std::span(starts).first(inner.output.found()))
        motif_.verify_start(scan, start);
      if (!inner.output.full()) break;
    }
    return begin;
  }

  static constexpr size_t longest_block = 64 * kib;
  using Bitmap = std::array<uint64_t, longest_block / 64>;

  // Returns false if a filter's own guard refuses.
  bool mark_pieces(Text text, size_t begin, size_t end, Bitmap& marked) const {
    std::fill_n(marked.begin(), (end - begin + 63) / 64, 0);
    const auto mark = [&](size_t start) {
      marked[(start - begin) / 64] |= uint64_t{1} << (start - begin) % 64;
    };
    for (size_t i = 0; i < motif_.pieces().size(); ++i) {
      if (!each_occurrence(filters_[i], shifted(text, i), begin, end, mark)) return false;
    }
    return true;
  }

  // Blocks grow, so that little is wasted when the output fills.
  size_t scan_several(Scan& scan, size_t begin, size_t end) const {
    Bitmap marked;
    for (size_t length = 512; begin < end; length = std::min(4 * length, longest_block)) {
      const size_t stop = std::min(end, begin + length);
      if (!mark_pieces(scan.text, begin, stop, marked)) break;
      scan.cursor.guard.record(stop - begin < 64 ? motif_.size() : 0);
      for (size_t base = begin; base < stop; base += 64) {
        for (uint64_t bits = marked[(base - begin) / 64]; bits != 0; bits &= bits - 1) {
          const size_t start = base + lowest_bit(bits);
          motif_.verify_start(scan, start);
          if (scan.output.full() || !scan.cursor.guard.allows(start, motif_.size()))
            return start + 1;
        }
      }
      begin = stop;
    }
    return begin;
  }

  const MotifProblem& motif_;
  Filters filters_;
};

const ExactPieces& pieces_of(const Problem& problem) { return problem.as<MotifProblem>().pieces(); }

const Matcher* prepare_pieces(const Plan& plan, const Context& context, Arena& arena) {
  const auto filters = pieces_of(context.problem).prepare(*plan.target, context, arena);
  return filters ? arena.make<Pieces>(context.problem.as<MotifProblem>(), *filters) : nullptr;
}

}  // namespace

extern constinit const Kernel pieces_kernel = {
    .name = "pieces",
    .summary = "motifs: exact search for k + 1 stretches, of which a match has one",
    .kind = &motif_kind,
    .vectorised = true,
    .declines = [](const Problem& problem,
                   const Target& /*target*/) { return pieces_of(problem).declines(); },
    .estimate =
        [](const Plan& plan, const Context& context) {
          return pieces_of(context.problem)
              .estimate(*plan.target, context, context.costs.false_candidate);
        },
    .table_room =
        [](const Problem& problem, const autotune::Limits& limits) {
          return pieces_of(problem).table_room(limits);
        },
    .prepare = prepare_pieces,
};

}  // namespace leapfind::detail
