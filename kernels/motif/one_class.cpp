#include "motif/one_class.hpp"

#include "simd/reading.hpp"

namespace leapfind::detail {
namespace {

OneClass test_for(const ByteSet& members, bool inverted) {
  const ByteSet tested = inverted ? ~members : members;
  OneClass one{members, Membership::bitmap, inverted,
               ByteClass(tested).tables_for(ClassTest::bitmap)};
  const size_t size = tested.size();
  const Byte lowest = tested.lowest();
  if (size > 0 && tested == ByteSet::range(lowest, static_cast<Byte>(lowest + size - 1))) {
    one.test = Membership::range;
    one.tables.value = lowest;
    one.tables.mask = static_cast<Byte>(size - 1);
  } else if (one.tables.second == std::array<Byte, 16>{}) {
    const bool shared =
        std::ranges::any_of(one.tables.first, [](Byte row) { return count_bits(row) > 1; });
    one.test = shared ? Membership::ascii_bitmap : Membership::own_nibble;
    if (shared) return one;
    one.tables.first.fill(0x80);
    tested.for_each([&](Byte byte) { one.tables.first[byte % 16] = byte; });
  }
  return one;
}

OneClass cheapest_test(const Problem& problem) {
  const ByteSet& members = problem.as<MotifProblem>().classes().front().members();
  return std::ranges::min(test_for(members, false), test_for(members, true), {}, &OneClass::test);
}

class OneClassMatcher final : public Matcher {
 public:
  OneClassMatcher(const Plan& plan, const Context& context)
      : sought_(cheapest_test(context.problem)), loop_(one_class_loop(*plan.target, sought_.test)) {
    sought_.prefetch = plan[0];
  }

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    return loop_(sought_, scan, begin, end);
  }
  std::vector<std::string> describe(Text /*text*/) const override {
    constexpr std::array names = {"a range", "one table", "a bitmap of ASCII", "a bitmap"};
    return {std::string("test: ") + names[static_cast<size_t>(sought_.test)]};
  }

 private:
  OneClass sought_;
  OneClassLoop loop_;
};

double estimate_one_class(const Plan& plan, const Context& context) {
  constexpr std::array shuffles = {0.0, 0.5, 2.0, 3.0};
  const VectorCosts& costs = context.costs.of(*plan.target);
  return context.time_per_byte(costs.load +
                               shuffles[static_cast<size_t>(cheapest_test(context.problem).test)] *
                                   costs.shuffle);
}

constexpr std::array one_class_parameters = {prefetch_parameter};

}  // namespace

extern constinit const Kernel byteclass_kernel = {
    .name = "byteclass",
    .summary = "motifs of one position: tests a vector of bytes against a class",
    .kind = &motif_kind,
    .max_length = 1,
    .vectorised = true,
    .parameters = one_class_parameters,
    .declines = [](const Problem& problem, const Target& target) -> const char* {
      if (target.vector_bytes < 16) return "it needs a target with vectors";
      return problem.as<MotifProblem>().constraints().empty() ? "every byte matches" : nullptr;
    },
    .complete =
        [](Plan& plan, const Context& context) {
          plan.set_default(0, static_cast<size_t>(context.costs.of(context.tier).prefetch));
        },
    .estimate = estimate_one_class,
    .prepare = prepare_in_arena<OneClassMatcher>,
};

}  // namespace leapfind::detail
