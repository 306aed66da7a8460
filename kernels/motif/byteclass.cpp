#include "motif/byteclass.hpp"

#include "vector/reading.hpp"

namespace leapfind::detail {
namespace {

// High nibbles whose members have the same low nibbles share a bit. Nothing if eight are too few.
std::optional<ClassTables> two_nibble_tables(const ByteSet& members) {
  ClassTables tables;
  std::array<uint64_t, 8> groups{};
  for (size_t high = 0; high < 16; ++high) {
    const uint64_t lows = members.words[high / 4] >> high % 4 * 16 & 0xFFFF;
    if (lows == 0) continue;
    const auto group =
        std::ranges::find_if(groups, [&](uint64_t it) { return it == lows || it == 0; });
    if (group == groups.end()) return {};
    *group = lows;
    tables.second[high] = static_cast<Byte>(1U << (group - groups.begin()));
    for (uint64_t left = lows; left != 0; left &= left - 1)
      tables.first[lowest_bit(left)] |= tables.second[high];
  }
  return tables;
}

OneClass test_for(const ByteSet& members, bool inverted) {
  const ByteSet tested = inverted ? ~members : members;
  const size_t size = tested.size();
  const Byte lowest = tested.lowest();
  if (size > 0 && size < 256 &&
      tested == ByteSet::range(lowest, static_cast<Byte>(lowest + size - 1)))
    return {members,
            size == 1 ? Membership::one_byte : Membership::range,
            inverted,
            {.mask = static_cast<Byte>(size - 1), .value = lowest}};
  const bool ascii = (tested.words[2] | tested.words[3]) == 0;
  // Where there is no member, an entry has another low nibble than its own.
  ClassTables own{.first = {1}};
  uint64_t nibbles = 0;
  tested.for_each([&](Byte byte) {
    own.first[byte % 16] = byte;
    nibbles |= 1U << byte % 16;
  });
  if (count_bits(nibbles) == size)
    return {members, ascii ? Membership::own_ascii_nibble : Membership::own_nibble, inverted, own};
  if (const auto tables = ascii ? std::nullopt : two_nibble_tables(tested))
    return {members, Membership::two_nibbles, !inverted, *tables};
  return {members, ascii ? Membership::ascii_bitmap : Membership::bitmap, inverted,
          ByteClass(tested).tables_for(ClassTest::bitmap)};
}

OneClass test_for(const Problem& problem) {
  return cheapest_test(problem.as<MotifProblem>().classes().front().members());
}

class OneClassMatcher final : public Matcher {
 public:
  OneClassMatcher(const Plan& plan, const Context& context)
      : query_(test_for(context.problem)), loop_(one_class_loop(*plan.target, query_.test)) {
    query_.prefetch = plan[0];
  }

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    return loop_(query_, scan, begin, end);
  }
  std::vector<std::string> describe(Text /*text*/) const override {
    constexpr std::array names = {"one byte",  "a range",           "one table of ASCII",
                                  "one table", "a bitmap of ASCII", "two tables",
                                  "a bitmap"};
    return {std::string("test: ") + names[static_cast<size_t>(query_.test)]};
  }

 private:
  OneClass query_;
  OneClassLoop loop_;
};

double estimate_one_class(const Plan& plan, const Context& context) {
  return context.time_per_byte(
      cost_of_test(test_for(context.problem).test, context.costs.of(*plan.target)));
}

constexpr std::array one_class_parameters = {prefetch_parameter};

}  // namespace

OneClass cheapest_test(const ByteSet& members) {
  return std::ranges::min(test_for(members, false), test_for(members, true), {}, &OneClass::test);
}

double cost_of_test(Membership test, const VectorCosts& costs) {
  constexpr std::array shuffles = {0.0, 0.5, 0.5, 1.0, 2.0, 2.5, 3.0};
  return costs.load + shuffles[static_cast<size_t>(test)] * costs.shuffle;
}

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
