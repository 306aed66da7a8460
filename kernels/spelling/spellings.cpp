// The spellings kernel. In each block, `lanes` seeks a layout's motif and `byteclass` the rarest
// byte of each departure from it. The starts that either suggests are verified.

#include <cmath>

#include "core/kernel.hpp"
#include "core/messages.hpp"
#include "motif/one_class.hpp"
#include "spelling/unicode_problem.hpp"

namespace leapfind::detail {

extern constinit const Kernel lanes_kernel;

namespace {

template <class Cost>
size_t cheapest_index(size_t count, const Cost& cost_of) {
  size_t cheapest = 0;
  auto lowest = cost_of(cheapest);
  for (size_t index = 1; index < count; ++index) {
    if (const auto cost = cost_of(index); cost < lowest) {
      cheapest = index;
      lowest = cost;
    }
  }
  return cheapest;
}

// The bytes that are signs of a departure.
struct Signs {
  Signs(const Layout& layout, const ByteModel& model) {
    // What a sample lacks may still be common, as the first bytes of many characters are.
    const auto chance_of = [&](Byte byte) {
      return model.frequency(byte) + ByteModel::typical().frequency(byte) / 16;
    };
    for (const auto& [character, own_distances] : layout.departures()) {
      // One that is there already costs nothing more, and one with its own low nibble little.
      const auto cost_of = [&, character = character](size_t index) {
        const Byte byte = character->byte(index);
        if (bytes.has(byte)) return 0.0F;
        return chance_of(byte) + ((nibbles >> byte % 16 & 1) != 0 ? 1e-3F : 0);
      };
      const size_t index = cheapest_index(character->size, cost_of);
      const Byte byte = character->byte(index);
      if (!bytes.has(byte)) chance += model.frequency(byte);
      bytes.add(byte);
      nibbles |= 1U << byte % 16;
      distances[byte] |= static_cast<uint32_t>(own_distances << index);
    }
  }

  // A layout and the character after it are shorter than this.
  static constexpr size_t reach = 32;

  ByteSet bytes;
  unsigned nibbles = 0;
  float chance = 0;
  std::array<uint32_t, 256> distances{};  // by byte, a bit for each from the start
};

class Spellings final : public Matcher {
 public:
  Spellings(const Plan& plan, const Context& context, const Layout& layout, const Matcher& lanes)
      : problem_(context.problem.as<UnicodeProblem>()),
        motif_(*layout.motif()),
        lanes_(lanes),
        signs_(layout, context.text.bytes),
        test_(cheapest_test(signs_.bytes)),
        loop_(layout.departures().empty() ? nullptr : one_class_loop(*plan.target, test_.test)) {
    // The block is in the cache by then, so this pass fetches the next.
    test_.prefetch = context.tier == Tier::memory ? longest_block : 0;
  }

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    Candidates candidates;
    // Blocks grow, so that little is wasted when the hits fill.
    for (size_t length = scan.hits.room() == 1 ? 256 : 2 * kib; begin < end;
         length = std::min(2 * length, longest_block)) {
      const size_t stop = mark_motif(scan, begin, std::min(end, begin + length), candidates);
      if (stop == begin) break;
      if (loop_ != nullptr) mark_departures(scan, begin, stop, candidates);
      for (size_t group = 0; group < candidates.used.size(); ++group) {
        for (uint64_t& used = candidates.used[group]; used != 0; used &= used - 1) {
          const size_t word = 64 * group + lowest_bit(used);
          for (uint64_t bits = candidates.words[word]; bits != 0; bits &= bits - 1) {
            const size_t start = begin + 64 * word + lowest_bit(bits);
            if (!verify(scan, start)) return start + 1;
          }
        }
      }
      begin = stop;
    }
    return begin;
  }

  std::vector<std::string> describe(Text text) const override {
    std::vector<std::string> lines = lanes_.describe(text);
    lines.push_back("layout: " + std::to_string(motif_.size()) + " bytes, and " +
                    std::to_string(signs_.bytes.size()) + " signs of other spellings");
    return lines;
  }

 private:
  static constexpr size_t longest_block = 16 * kib;

  // A bit for each start of a block, and one for each word of those that has any.
  struct Candidates {
    void add(size_t index) {
      const size_t word = index / 64;
      const bool known = (used[word / 64] >> word % 64 & 1) != 0;
      words[word] = (known ? words[word] : 0) | uint64_t{1} << index % 64;
      used[word / 64] |= uint64_t{1} << word % 64;
    }

    std::array<uint64_t, longest_block / 64 / 64> used{};
    std::array<uint64_t, longest_block / 64> words;
  };

  // Returns where the block ends, which is sooner if the guard has refused.
  size_t mark_motif(Scan& scan, size_t begin, size_t end, Candidates& candidates) const {
    const size_t last = std::min(end, scan.text.starts(motif_.size()));
    std::array<size_t, 128> starts;
    for (size_t next = begin; next < last;) {
      Scan inner{scan.text, scan.cursor, Hits(starts)};
      next = lanes_.scan(inner, next, last);
      for (const size_t start : std::span(starts).first(inner.hits.found()))
        candidates.add(start - begin);
      if (next < last && !inner.hits.full()) return next;
    }
    return end;
  }

  void mark_departures(Scan& scan, size_t begin, size_t end, Candidates& candidates) const {
    const size_t last = std::min(end + Signs::reach, scan.text.size);
    std::array<size_t, 128> places;
    for (size_t next = begin; next < last;) {
      Scan inner{scan.text, scan.cursor, Hits(places)};
      next = loop_(test_, inner, next, last);
      for (const size_t place : std::span(places).first(inner.hits.found())) {
        for (uint32_t left = signs_.distances[scan.text.data[place]]; left != 0; left &= left - 1) {
          const size_t index = place - lowest_bit(left) - begin;
          if (index < end - begin) candidates.add(index);
        }
      }
    }
  }

  // Returns whether to go on.
  bool verify(Scan& scan, size_t start) const {
    size_t work = 0;
    if (const size_t length = problem_.length_at(scan.text, start, work))
      scan.hits.add(start, {static_cast<uint32_t>(length), 0});
    scan.cursor.guard.charge(work);
    return !scan.hits.full() && scan.cursor.guard.allows(start, problem_.shape().longest);
  }

  const UnicodeProblem& problem_;
  const MotifProblem& motif_;
  const Matcher& lanes_;
  Signs signs_;
  OneClass test_;
  OneClassLoop loop_;
};

const Layout& layout_of(const Plan& plan, const Context& context) {
  const auto layouts = context.problem.as<UnicodeProblem>().layouts();
  return layouts[std::min(plan[0], layouts.size() - 1)];
}

// Calls `use(plan, context)` for the lanes kernel on the layout's motif.
template <class Use>
auto with_lanes(const Plan& plan, const Context& context, const Use& use) {
  const Context inner{*layout_of(plan, context).motif(), context.text, context.costs, context.tier,
                      context.horizon};
  Plan lanes{.kernel = &lanes_kernel, .target = plan.target};
  lanes_kernel.complete(lanes, inner);
  return use(lanes, inner);
}

double estimate_spellings(const Plan& plan, const Context& context) {
  const Layout& layout = layout_of(plan, context);
  const double candidate = context.costs.false_candidate;
  double chance = 1;
  for (const auto constraint : layout.motif()->constraints()) {
    const double alone = layout.motif()->classes()[constraint.class_index].chance_with(
        ClassTest::bitmap, context.text.bytes);
    chance *= alone + (constraint.position > 0 ? (1 - alone) * 2 * context.text.dependence : 0);
  }
  const double motif = with_lanes(plan, context, lanes_kernel.estimate) + chance * candidate;
  if (layout.departures().empty()) return motif;
  const Signs signs(layout, context.text.bytes);
  return motif + signs.chance * candidate +
         cost_of_test(cheapest_test(signs.bytes).test, context.costs.of(*plan.target)) / cache_line;
}

void complete_spellings(Plan& plan, const Context& context) {
  const size_t layouts = context.problem.as<UnicodeProblem>().layouts().size();
  if (plan.values[0]) return;
  plan.set(0, cheapest_index(layouts, [&](size_t layout) {
             return estimate_spellings(plan.with(0, layout), context);
           }));
}

constexpr auto spellings_parameters =
    std::to_array<Parameter>({{.name = "layout", .min = 0, .max = 2}});

}  // namespace

extern constinit const Kernel spellings_kernel = {
    .name = "spellings",
    .summary = "Unicode: a motif for the usual spellings, and a byte class for signs of the others",
    .kind = &unicode_kind,
    .vectorised = true,
    .parameters = spellings_parameters,
    .declines = [](const Problem& /*problem*/, const Target& target) -> const char* {
      return target.vector_bytes < 16 ? "it needs a target with vectors" : nullptr;
    },
    .complete = complete_spellings,
    .vary =
        [](const Plan& leader, const Context& context, PlanList& plans) {
          for (size_t i = 0; i < context.problem.as<UnicodeProblem>().layouts().size(); ++i)
            plans.add(leader.with(0, i));
        },
    .estimate = estimate_spellings,
    .table_room = [](const Problem& /*problem*/,
                     const autotune::Limits& /*limits*/) { return 16 * kib; },
    .prepare = [](const Plan& plan, const Context& context, Arena& arena) -> const Matcher* {
      const Matcher* const lanes =
          with_lanes(plan, context, [&](const Plan& own, const Context& inner) {
            return lanes_kernel.prepare(own, inner, arena);
          });
      return lanes == nullptr
                 ? nullptr
                 : arena.make<Spellings>(plan, context, layout_of(plan, context), *lanes);
    },
};

}  // namespace leapfind::detail
