// The pieces kernel: exact search for k + 1 pieces of a motif, of which every match has one whole
// (Wu and Manber, 1992). With no mismatches, the piece is the motif's longest exact stretch.

#include <cmath>

#include "exact/exact_problem.hpp"
#include "motif/motif_problem.hpp"

namespace leapfind::detail {

extern constinit const Kernel probe_kernel;
extern constinit const Kernel word_kernel;
extern constinit const Kernel gram_kernel;

namespace {

Context context_of_piece(const ExactProblem& piece, const Context& context) {
  return {piece, context.text, context.costs, context.tier, context.horizon};
}

// Among the filters that keep no state. Only one piece can have the gram kernel's table.
std::pair<Plan, double> cheapest_filter(const Context& piece, const Target& target, bool alone) {
  std::pair<Plan, double> best{{}, HUGE_VAL};
  for (const Kernel* kernel : {&probe_kernel, &word_kernel, &gram_kernel}) {
    if (!kernel->takes(piece.problem) || (kernel == &gram_kernel && !alone)) continue;
    const Plan blank{.kernel = kernel, .target = &target};
    PlanList offers;
    offers.add(blank);
    if (kernel->offer != nullptr) kernel->offer(blank, piece, offers);
    for (Plan plan : offers) {
      kernel->complete(plan, piece);
      if (const double cost = kernel->estimate(plan, piece); cost < best.second)
        best = {plan, cost};
    }
  }
  return best;
}

class Pieces final : public Matcher {
 public:
  using Filters = std::array<PreparedPlan, MotifProblem::most_pieces>;

  Pieces(const MotifProblem& motif, const Filters& filters) : motif_(motif), filters_(filters) {}

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    return motif_.pieces().size() == 1 ? scan_one(scan, begin, end)
                                       : scan_several(scan, begin, end);
  }

  std::vector<std::string> describe(Text /*text*/) const override {
    std::vector<std::string> lines;
    for (const MotifProblem::Piece& piece : motif_.pieces()) {
      lines.push_back("piece of " + std::to_string(piece.pattern.size) + " from position " +
                      std::to_string(piece.position) + ": " +
                      std::string(filters_[lines.size()].plan.kernel->name));
    }
    return lines;
  }

 private:
  // The part of the text in which a piece starts where the motif does in the whole.
  Text shifted(Text text, size_t index) const {
    const MotifProblem::Piece& piece = motif_.pieces()[index];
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
    std::array<size_t, 256> starts;
    for (size_t i = 0; i < motif_.pieces().size(); ++i) {
      for (Cursor cursor(begin); cursor.next < end;) {
        Scan inner{shifted(text, i), cursor, MatchWriter(starts)};
        cursor.next = filters_[i].matcher->scan(inner, cursor.next, end);
        if (cursor.next < end && !inner.output.full()) return false;
        for (const size_t start : std::span(starts).first(inner.output.found()))
          marked[(start - begin) / 64] |= uint64_t{1} << (start - begin) % 64;
      }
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

double estimate_pieces(const Plan& plan, const Context& context) {
  const auto pieces = context.problem.as<MotifProblem>().pieces();
  const double dependence = context.text.alphabet < few_symbols ? 0 : 2 * context.text.dependence;
  double cost = 0;
  for (const MotifProblem::Piece& piece : pieces) {
    const ExactProblem problem(piece.pattern);
    double chance = 1;
    for (size_t i = 0; i < std::min<size_t>(piece.pattern.size, 32); ++i) {
      const double alone = context.text.bytes.match_chance(piece.pattern, i);
      chance *= alone + (i > 0 ? (1 - alone) * dependence : 0);
    }
    // Several filters each start afresh on every block.
    cost += cheapest_filter(context_of_piece(problem, context), *plan.target, pieces.size() == 1)
                    .second *
                (pieces.size() == 1 ? 1 : 1.3) +
            chance * context.costs.false_candidate;
  }
  return cost;
}

const Matcher* prepare_pieces(const Plan& plan, const Context& context, Arena& arena) {
  const auto& motif = context.problem.as<MotifProblem>();
  Pieces::Filters filters;
  for (size_t i = 0; i < motif.pieces().size(); ++i) {
    const auto* const problem = arena.make<ExactProblem>(motif.pieces()[i].pattern);
    if (problem == nullptr) return nullptr;
    const Context piece = context_of_piece(*problem, context);
    const Plan filter = cheapest_filter(piece, *plan.target, motif.pieces().size() == 1).first;
    filters[i] = {filter, filter.kernel->prepare(filter, piece, arena)};
    if (filters[i].matcher == nullptr) return nullptr;
  }
  return arena.make<Pieces>(motif, filters);
}

size_t pieces_room(const Problem& problem, const autotune::Limits& limits) {
  const auto pieces = problem.as<MotifProblem>().pieces();
  return pieces.size() == 1 ? gram_kernel.table_room(ExactProblem(pieces[0].pattern), limits)
                            : 2 * kib * pieces.size();
}

}  // namespace

extern constinit const Kernel pieces_kernel = {
    .name = "pieces",
    .summary = "motifs: exact search for k + 1 stretches, of which a match has one",
    .kind = &motif_kind,
    .vectorised = true,
    .declines = [](const Problem& problem, const Target& /*target*/) -> const char* {
      return problem.as<MotifProblem>().pieces().empty()
                 ? "it needs k + 1 exact stretches of two bytes or more, and k below 8"
                 : nullptr;
    },
    .estimate = estimate_pieces,
    .table_room = pieces_room,
    .prepare = prepare_pieces,
};

}  // namespace leapfind::detail
