#include "set/hashed.hpp"

#include <cmath>
#include <numeric>

#include "core/costs.hpp"
#include "set/set_matcher.hpp"

namespace leapfind::detail {

namespace {

enum HashedKey : size_t {
  q_key,
  stride_key = set_prefetch_key + 1,
  split_key,
  flags_key,
  salt_key
};

constexpr size_t most_grams = IndexTables::most_grams;
constexpr unsigned entry_bits = 24;

unsigned shift_for(size_t slots) { return 64 - static_cast<unsigned>(lowest_bit(slots)); }

// How often each gram occurs in the entries, give or take those that share its slot.
class GramCounts {
 public:
  explicit GramCounts(size_t grams)
      : counts_(std::bit_ceil(std::clamp<size_t>(4 * grams, 64, most_slots))),
        shift_(shift_for(counts_.size())),
        usual_(usual_count(static_cast<double>(grams) / static_cast<double>(counts_.size()))) {}

  void add(uint64_t hash) {
    std::uint16_t& count = counts_[hash >> shift_];
    count = static_cast<std::uint16_t>(count + (count < UINT16_MAX ? 1 : 0));
  }
  // The occurrences that chance does not explain.
  float repeats(uint64_t hash) const {
    return static_cast<float>(std::max(0, counts_[hash >> shift_] - usual_));
  }

 private:
  // With more, the `set_building` suite spent a third of its time waiting for them.
  static constexpr size_t most_slots = 512 * kib;

  // The gram itself, the mean of the others in its slot, and a margin for their Poisson scatter.
  static int usual_count(double mean) { return static_cast<int>(1 + mean + 1.4 * std::sqrt(mean)); }

  std::vector<std::uint16_t> counts_;
  unsigned shift_;
  int usual_;
};

// Where the `count` consecutive chances with the lowest sum begin, and that sum.
std::pair<size_t, double> lowest_sum(std::span<const float> chances, size_t count) {
  size_t best = 0;
  double lowest = HUGE_VAL;
  double sum = 0;
  for (size_t i = 0; i < chances.size(); ++i) {
    sum += chances[i] - (i >= count ? chances[i - count] : 0);
    const bool better = i + 1 >= count && sum < lowest;
    best = better ? i + 1 - count : best;
    lowest = better ? sum : lowest;
  }
  return {best, lowest};
}

}  // namespace

IndexLayout IndexLayout::in(const std::optional<Plan>& plan) {
  if (!plan || plan->kernel != &hashed_kernel) return {};
  const auto& values = plan->values;
  return {values[q_key], values[stride_key], values[split_key], values[flags_key],
          values[salt_key].value_or(0)};
}

GramIndex::GramIndex(const Dictionary& dictionary, size_t shortest, size_t q,
                     const IndexLayout& layout, const TextModel& text)
    : tables_{.dictionary = &dictionary,
              .q = q,
              // A long stride would crowd the tables of a large set.
              .stride =
                  std::min({shortest - q + 1, layout.stride.value_or(IndexLayout::longest_stride),
                            256 * kib / dictionary.size() + 1}),
              .folds = dictionary.caseless() ? in_every_byte(case_bit) : 0,
              .multiplier = golden_multiplier * (1 + layout.salt * (golden_multiplier + 1))
                            << (64 - 8 * q)},
      salt_(layout.salt) {
  for (uint32_t entry = 0; entry < dictionary.size(); ++entry) {
    if (dictionary.length_of(entry) >= shortest) chosen_.push_back(entry);
  }
  // The words of a list share their stems and endings far more often than a text has them, so their
  // repeats are no reason for a shorter stride.
  const bool has_only_words = std::ranges::all_of(dictionary.bytes().view(), [](char byte) {
    return is_letter(static_cast<Byte>(byte)) || static_cast<Byte>(byte) >= 0x80;
  });
  choose_grams(text, !layout.stride && !has_only_words);
}

void GramIndex::choose_grams(const TextModel& text, bool may_shorten_stride) {
  const Dictionary& dictionary = *tables_.dictionary;
  const size_t q = tables_.q;
  // At the longest stride an entry has little choice of grams, and must take its commonest too. So
  // shorter ones are tried as well.
  struct Trial {
    size_t stride;
    double candidates = 0;
    std::vector<Byte> positions{};  // of each entry's first gram
  };
  std::vector<Trial> trials = {{tables_.stride}};
  while (may_shorten_stride && trials.back().stride > 3 && chosen_.size() > 8)
    trials.push_back({trials.back().stride * 2 / 3});
  const auto grams_in = [&](size_t entry) {
    return std::min(most_grams, dictionary.length_of(entry) - q + 1);
  };
  size_t total = 0;
  for (const uint32_t entry : chosen_) total += grams_in(entry);
  GramCounts counts(total);
  for (const uint32_t entry : chosen_) {
    const Byte* const bytes = dictionary.bytes_of(entry);
    for (size_t i = 0, grams = grams_in(entry); i < grams; ++i)
      counts.add(tables_.hash_of(load<uint64_t>(bytes + i)));
  }
  // A byte is likelier after its predecessor in an entry than it is alone, and likelier still in a
  // run.
  const float likelier = text.alphabet < few_symbols ? 0 : text.dependence;
  std::array<float, 256> alone;
  for (size_t byte = 0; byte < alone.size(); ++byte)
    alone[byte] = text.bytes.frequency(static_cast<Byte>(byte)) + 2e-4F;
  // The entries are a sample of the text, but a repeat among a few says little.
  const float share = 1 / static_cast<float>(total + 2000);
  std::array<float, most_grams + 8> following;
  following.fill(1);
  std::array<float, most_grams> chances;
  for (const uint32_t entry : chosen_) {
    const Byte* const bytes = dictionary.bytes_of(entry);
    const size_t grams = grams_in(entry);
    for (size_t i = 1; i < grams + q - 1; ++i) {
      const bool in_run = likelier > 0.03F && i >= 2 && bytes[i] == bytes[i - 2];
      following[i] = alone[bytes[i]] + (1 - alone[bytes[i]]) * (in_run ? 0.7F : likelier);
    }
    // A position at a time for all the grams, which the compiler can do with vectors.
    for (size_t i = 0; i < (grams + 3) / 4 * 4; ++i) chances[i] = alone[bytes[i]];
    for (size_t j = 1; j < q; ++j) {
      for (size_t i = 0; i < (grams + 3) / 4 * 4; ++i) chances[i] *= following[i + j];
    }
    for (size_t i = 0; i < grams; ++i)
      chances[i] += counts.repeats(tables_.hash_of(load<uint64_t>(bytes + i))) * share;
    for (Trial& trial : trials) {
      const auto [best, lowest] = lowest_sum(std::span(chances).first(grams), trial.stride);
      trial.candidates += lowest;
      trial.positions.push_back(static_cast<Byte>(best));
    }
  }
  const Trial& best = *std::ranges::min_element(
      trials, {}, [](const Trial& trial) { return cost_of(trial.candidates, trial.stride); });
  tables_.stride = best.stride;
  tables_.reach = std::ranges::max(best.positions) + best.stride - 1;
  candidates_ = best.candidates;
  for (size_t i = 0; i < chosen_.size(); ++i)
    chosen_[i] |= uint32_t{best.positions[i]} << entry_bits;
}

void GramIndex::build(const autotune::Limits& limits, const IndexLayout& layout) {
  IndexTables& tables = tables_;
  const size_t count = chosen_.size() * tables.stride;
  // The bitmap stays within L1 while under one in 64 of its bits is set, and then grows to stay
  // that sparse. It outgrows L2 only when one bit in 16 would be set.
  const size_t l1_size = std::bit_floor(std::max<size_t>(limits.table, kib));
  const size_t l2_size = std::bit_floor(std::max(limits.core_text / 2, l1_size));
  size_t size = std::min(l1_size, std::bit_ceil(1024 * count));
  if (8 * count > l1_size)
    size = std::max(std::min(l2_size, std::bit_ceil(8 * count)), std::bit_ceil(2 * count));
  size = layout.flag_bytes.value_or(size);
  const bool bits = tables.packed = count * 64 > std::min(size, l1_size);
  tables.flags.resize(size);
  tables.flag_shift = shift_for(bits ? 8 * size : size);
  tables.buckets.resize(std::bit_ceil(std::max(count, std::min(4 * count, 4 * kib))) + 1);
  tables.bucket_shift = shift_for(tables.buckets.size() - 1);
  tables.postings.resize(count);
  const auto for_each_gram = [&](const auto& visit) {
    for (const uint32_t both : chosen_) {
      const auto entry = static_cast<uint32_t>(both & low_bits(entry_bits));
      const Byte* const bytes = tables.dictionary->bytes_of(entry);
      for (size_t i = 0, position = both >> entry_bits; i < tables.stride; ++i, ++position)
        visit(entry, position, tables.hash_of(load<uint64_t>(bytes + position)));
    }
  };
  for_each_gram([&](uint32_t /*entry*/, size_t /*position*/, uint64_t hash) {
    const size_t flag = hash >> tables.flag_shift;
    tables.flags[bits ? flag / 8 : flag] |= static_cast<Byte>(bits ? 1U << flag % 8 : 1);
    ++tables.buckets[hash >> tables.bucket_shift];
  });
  std::inclusive_scan(tables.buckets.begin(), tables.buckets.end(), tables.buckets.begin());
  for_each_gram([&](uint32_t entry, size_t position, uint64_t hash) {
    const size_t length = std::min(tables.dictionary->length_of(entry), IndexTables::fingerprinted);
    tables.postings[--tables.buckets[hash >> tables.bucket_shift]] = {
        entry & 0xFFFFFF, static_cast<Byte>(position), static_cast<Byte>(length),
        tables.fingerprint_of(tables.dictionary->bytes_of(entry), length) & 0xFFFFFF};
  });
  chosen_ = {};
  chosen_.shrink_to_fit();
}

double GramIndex::false_positives() const {
  return std::ldexp(static_cast<double>(tables_.postings.size()),
                    static_cast<int>(tables_.flag_shift) - 64);
}

namespace {

constexpr auto hashed_parameters = std::to_array<Parameter>({
    constructing<3, 4, 5, 6, 8>({"q", 1, 8}),
    prefetch_parameter,
    constructing<1, 2, 3, 4, 6, 8, 12, 24>({"stride", 1, IndexLayout::longest_stride}),
    constructing<1, 4, 6, 8, 12, 16>({"split", 1, IndexLayout::longest_split}),
    constructing<8 * kib, 32 * kib, 128 * kib, 512 * kib, 2 * mib>(
        {"flags", kib, 64 * mib, /*powers_of_two=*/true}),
    constructing<1, 2, 3>({"salt", 0, 7}),
});

// Of those that were built, the one whose q is nearest the plan's.
const GramIndex& index_for(const Plan& plan, const Context& context) {
  const auto indexes = context.problem.as<SetProblem>().indexes();
  const size_t q = plan.values[q_key].value_or(indexes.front().q());
  return *std::ranges::min_element(indexes, {}, [&](const GramIndex& index) {
    return std::max(index.q(), q) - std::min(index.q(), q);
  });
}

void complete_hashed(Plan& plan, const Context& context) {
  const GramIndex& index = index_for(plan, context);
  plan.set(q_key, index.q());
  plan.set(stride_key, index.stride());
  plan.set(split_key,
           std::min(context.problem.as<SetProblem>().split(), IndexLayout::longest_split));
  plan.set(flags_key, index.tables().flags.size());
  plan.set(salt_key, index.salt());
  complete_prefetch(plan, context);
}

// The cost of the short entries for a cache line, and whether that is by buckets.
std::pair<double, bool> cost_of_short_entries(const Context& context, const Target& target) {
  const auto& set = context.problem.as<SetProblem>();
  if (set.short_entries() == 0) return {0, false};
  const std::pair by_table(cost_of_table(*set.short_table(), context.costs), false);
  if (set.short_entries() > BucketEntries::most || target.vector_bytes < 16) return by_table;
  return std::min(by_table, std::pair(BucketTables(context, target, set.split(), {}).cost, true));
}

// Nanoseconds for a cache line.
double cost_of_hashed(const Plan& plan, const Context& context) {
  const GramIndex& index = index_for(plan, context);
  const Costs& costs = context.costs;
  // A candidate takes a dozen or so look-ups, but no wrong branch.
  const double per_point = costs.look_up * ((index.tables().packed ? 2 : 1.3) +
                                            12 * (index.false_positives() + index.candidates()));
  return per_point * cache_line / static_cast<double>(index.stride()) +
         cost_of_short_entries(context, *plan.target).first;
}

double estimate_hashed(const Plan& plan, const Context& context) {
  return context.time_per_byte(cost_of_hashed(plan, context));
}

const Matcher* prepare_hashed(const Plan& plan, const Context& context, Arena& arena) {
  const std::optional<SetFilters> filters = hashed_filters(plan, context, arena);
  return filters ? arena.make<SetMatcher>(context.problem, *filters) : nullptr;
}

}  // namespace

std::optional<SetFilters> hashed_filters(const Plan& plan, const Context& context, Arena& arena) {
  const auto& set = context.problem.as<SetProblem>();
  const IndexTables& tables = index_for(plan, context).tables();
  SetFilters filters{.index = &tables,
                     .index_loop = gram_index_loop(*plan.target, tables),
                     .prefetch = plan[set_prefetch_key]};
  if (cost_of_short_entries(context, *plan.target).second) {
    filters.buckets = arena.make<BucketTables>(context, *plan.target, set.split(), std::nullopt);
    filters.bucket_loop = bucket_loop(*plan.target);
    if (filters.buckets == nullptr) return std::nullopt;
  } else if (set.short_table()) {
    filters.table = &*set.short_table();
  }
  return filters;
}

extern constinit const Kernel hashed_kernel = {
    .name = "hashed",
    .summary = "large sets: looks each pattern's rarest q-grams up in a bitmap, at a stride",
    .kind = &set_kind,
    .vectorised = true,
    .prefilters = true,
    .parameters = hashed_parameters,
    .declines = [](const Problem& problem, const Target& /*target*/) -> const char* {
      return problem.as<SetProblem>().indexes().empty() ? "all the patterns are too short"
                                                        : nullptr;
    },
    .complete = complete_hashed,
    .vary =
        [](const Plan& leader, const Context& context, PlanList& plans) {
          for (const GramIndex& index : context.problem.as<SetProblem>().indexes()) {
            Plan other = leader.with(q_key, index.q());
            complete_hashed(other, context);
            plans.add(other);
          }
        },
    .estimate = estimate_hashed,
    .prepare = prepare_hashed,
};

}  // namespace leapfind::detail
