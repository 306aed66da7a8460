#include "motif/exact_pieces.hpp"

#include <cmath>

#include "exact/exact_problem.hpp"

namespace leapfind::detail {

extern constinit const Kernel probe_kernel;
extern constinit const Kernel word_kernel;
extern constinit const Kernel gram_kernel;

namespace {

// Among the filters that keep no state. Only one piece can have the gram kernel's table.
std::pair<Plan, double> cheapest_filter(const Context& piece, const Target& target, bool alone) {
  static constexpr std::array filters = {&probe_kernel, &word_kernel, &gram_kernel};
  return cheapest_plan(std::span(filters).first(alone ? 3 : 2), target, piece);
}

}  // namespace

std::pair<Plan, double> cheapest_plan(KernelList kernels, const Target& target,
                                      const Context& context) {
  std::pair<Plan, double> best{{}, HUGE_VAL};
  for (const Kernel* kernel : kernels) {
    if (!kernel->takes(context.problem, target)) continue;
    const Plan blank{.kernel = kernel, .target = &target};
    PlanList offers;
    offers.add(blank);
    if (kernel->offer != nullptr) kernel->offer(blank, context, offers);
    for (Plan plan : offers) {
      if (kernel->complete != nullptr) kernel->complete(plan, context);
      if (const double cost = kernel->estimate(plan, context); cost < best.second)
        best = {plan, cost};
    }
  }
  return best;
}

// The pieces are of one length, the greatest that leaves enough of them.
ExactPieces::ExactPieces(const Positions& positions, size_t count) {
  if (count > most) return;
  const size_t m = positions.size();
  const bool caseless = std::ranges::any_of(positions, [](const ByteSet::Words& words) {
    return ByteSet{words}.is_both_cases_of_a_letter();
  });
  literal_.resize(2 * m);
  // The literal positions from each one on.
  std::vector<size_t> run(m + 1);
  for (size_t i = m; i-- > 0;) {
    const ByteSet set{positions[i]};
    run[i] = set.size() == 1 || set.is_both_cases_of_a_letter() ? run[i + 1] + 1 : 0;
    literal_[m + i] = caseless && is_letter(set.lowest()) ? case_bit : 0;
    literal_[i] = set.lowest() | literal_[m + i];
  }
  for (size_t length = std::min(std::ranges::max(run), m / count); length >= 2; --length) {
    for (size_t i = 0; i < m && size() < count; i += run[i] >= length ? length : 1) {
      if (run[i] >= length)
        pieces_.push_back({i, {&literal_[i], length, caseless ? &literal_[m + i] : nullptr}});
    }
    if (size() == count) return;
    pieces_.clear();
  }
}

const char* ExactPieces::declines() const {
  return pieces_.empty() ? "it needs k + 1 exact stretches of two bytes or more, and k below 8"
                         : nullptr;
}

double ExactPieces::estimate(const Target& target, const Context& context,
                             double verification) const {
  double cost = 0;
  for (const Piece& piece : pieces_) {
    const ExactProblem problem(piece.pattern);
    double chance = 1;
    for (size_t i = 0; i < std::min<size_t>(piece.pattern.size, 32); ++i) {
      const double alone = context.text.bytes.match_chance(piece.pattern, i);
      chance *= i > 0 ? context.text.after_a_match(alone) : alone;
    }
    // Several filters each start afresh on every block.
    cost += cheapest_filter(context_of_part(problem, context), target, size() == 1).second *
                (size() == 1 ? 1 : 1.3) +
            chance * verification;
  }
  return cost;
}

size_t ExactPieces::table_room(const autotune::Limits& limits) const {
  return size() == 1 ? gram_kernel.table_room(ExactProblem(pieces_[0].pattern), limits)
                     : 2 * kib * size();
}

std::optional<ExactPieces::Filters> ExactPieces::prepare(const Target& target,
                                                         const Context& context,
                                                         Arena& arena) const {
  Filters filters;
  for (size_t i = 0; i < size(); ++i) {
    const auto* const problem = arena.make<ExactProblem>(pieces_[i].pattern);
    if (problem == nullptr) return {};
    const Context piece = context_of_part(*problem, context);
    const Plan filter = cheapest_filter(piece, target, size() == 1).first;
    filters[i] = {filter, filter.kernel->prepare(filter, piece, arena)};
    if (filters[i].matcher == nullptr) return {};
  }
  return filters;
}

std::vector<std::string> ExactPieces::describe(const Filters& filters) const {
  std::vector<std::string> lines;
  for (size_t i = 0; i < size(); ++i) {
    lines.push_back("piece of " + std::to_string(pieces_[i].pattern.size) + " from position " +
                    std::to_string(pieces_[i].position) + ": " +
                    std::string(filters[i].plan.kernel->name));
  }
  return lines;
}

}  // namespace leapfind::detail
