// The prefilter of a set of literals. It uses the filters of `buckets` and of `hashed`, but
// verifies each candidate at once, and so needs no block of marks.

#include "set/buckets.hpp"
#include "set/set_problem.hpp"

namespace leapfind::detail {
namespace {

// The first start at which an entry occurs, and the longest entry there. With `no_entry`, the
// search has ended or given up, and no entry starts earlier.
struct Occurrence {
  bool comes_before(const Occurrence& other) const {
    return start != other.start ? start < other.start : entry > other.entry;
  }

  size_t start;
  uint32_t entry = no_entry;
};

bool verify_entry(const Dictionary& dictionary, uint32_t entry, const Text& text, size_t start,
                  CandidateBudget& budget) {
  size_t work = 0;
  const bool occurs = dictionary.ends_and_occurs_at(entry, text, start, work);
  budget.charge(work);
  return occurs;
}

class ByBuckets {
 public:
  // For the entries shorter than `limit`.
  ByBuckets(const SetProblem& set, size_t limit, const NibbleModel& model,
            const ShortSearchOptions& options)
      : filter_(entries_.fill(set.dictionary(), limit, model, 4 * options.costs.false_candidate),
                {model, options.costs.of(options.target),
                 std::min(set.shape().shortest, NibbleSets::positions)}),
        loop_(nibble_loop(filter_, options.target)) {}

  double cost() const { return filter_.cost; }
  size_t first_candidate(const Text& text, size_t begin, size_t end) const {
    return std::min(end, loop_(filter_, text.data, text.size, begin, end));
  }

  Occurrence first(const Dictionary& dictionary, const Text& text, size_t begin, size_t end,
                   CandidateBudget& budget) const {
    for (; (begin = first_candidate(text, begin, end)) < end && budget.allows(begin); ++begin) {
      Occurrence best{begin};
      entries_.each_in(filter_.buckets_at(text, begin), [&](uint32_t entry) {
        if ((best.entry == no_entry || entry > best.entry) &&
            verify_entry(dictionary, entry, text, begin, budget))
          best.entry = entry;
      });
      if (best.entry != no_entry) return best;
    }
    return {begin};
  }

 private:
  BucketEntries entries_;
  NibbleFilter filter_;
  NibbleLoop loop_;
};

class ByGrams {
 public:
  explicit ByGrams(const IndexTables& tables) : tables_(tables) {}

  static double cost(const GramIndex& index, const Costs& costs) {
    const double for_a_point = 2 * costs.look_up + (index.false_positives() + index.candidates()) *
                                                       costs.false_candidate / 2;
    return for_a_point * cache_line / static_cast<double>(index.stride());
  }

  Occurrence first(const Text& text, size_t begin, size_t end, CandidateBudget& budget) const {
    if (text.size < sizeof(uint64_t)) return first_in_copy(text, begin, end, budget);
    return tables_.packed ? first_by<true>(text.data, text.size, text, begin, end, budget)
                          : first_by<false>(text.data, text.size, text, begin, end, budget);
  }

 private:
  LEAPFIND_NOINLINE Occurrence first_in_copy(const Text& text, size_t begin, size_t end,
                                             CandidateBudget& budget) const {
    std::array<Byte, sizeof(uint64_t)> padded{};
    std::memcpy(padded.data(), text.data, text.size);
    return (this->*(tables_.packed ? &ByGrams::first_by<true> : &ByGrams::first_by<false>))(
        padded.data(), padded.size(), text, begin, end, budget);
  }

  // Grams are read from `bytes`, which has a word or more. A round takes four grid points and one
  // branch. An entry has `stride` grams in a row, so the grid may begin that far into the text.
  template <bool packed>
  Occurrence first_by(const Byte* bytes, size_t size, const Text& text, size_t begin, size_t end,
                      CandidateBudget& budget) const {
    const Byte* const flags = tables_.flags.data();
    const size_t stride = tables_.stride;
    const uint64_t folds = tables_.folds;
    const uint64_t multiplier = tables_.multiplier;
    const unsigned shift = tables_.flag_shift;
    const auto flag_of = [=](uint64_t word) -> uint32_t {
      const uint64_t index = (word | folds) * multiplier >> shift;
      return packed ? load<uint32_t>(flags + index / 32 * 4) >> index % 32 : flags[index];
    };
    const size_t last_word = size - sizeof(uint64_t);
    const size_t last_gram = size - tables_.q;
    // The last grams come out of the word that ends with the text.
    const auto word_at = [=](size_t point) {
      const size_t from = std::min(point, last_word);
      return load<uint64_t>(bytes + from) >> 8 * (std::min(point, last_gram) - from);
    };
    Occurrence best{end};
    size_t stop = std::min(end + tables_.reach, last_gram + 1);
    for (size_t point = begin + stride - 1; point < stop; point += 4 * stride) {
      uint32_t any = 0;
      if (point + 3 * stride <= last_word) {
        for (size_t i = 0; i < 4; ++i) any |= flag_of(load<uint64_t>(bytes + point + i * stride));
      } else {
        for (size_t i = 0; i < 4; ++i) any |= flag_of(word_at(point + i * stride));
      }
      if ((any & 1) == 0) [[likely]]
        continue;
      for (size_t own = point; own < std::min(stop, point + 4 * stride); own += stride) {
        if ((flag_of(word_at(own)) & 1) == 0) continue;
        if (!look_up(text, own, word_at(own), begin, best, budget))
          return {std::clamp(minus_or_zero(own, tables_.reach), begin, best.start)};
        if (best.entry != no_entry) stop = std::min(stop, best.start + tables_.reach + 1);
      }
    }
    return best;
  }

  // Improves `best` by the entries that have the gram at `point`. Returns false if it gave up.
  LEAPFIND_NOINLINE bool look_up(const Text& text, size_t point, uint64_t word, size_t begin,
                                 Occurrence& best, CandidateBudget& budget) const {
    const uint32_t* const bucket = &tables_.buckets[tables_.hash_of(word) >> tables_.bucket_shift];
    // Many entries may share a gram, and comparing a fingerprint takes as long as this many bytes.
    constexpr size_t fingerprint_work = 8;
    budget.charge(fingerprint_work * (bucket[1] - bucket[0]));
    for (size_t i = bucket[0]; i < bucket[1]; ++i) {
      if (!budget.allows(point)) return false;
      const IndexTables::Posting posting = tables_.postings[i];
      const Occurrence own{point - posting.position, posting.entry};
      if (point < begin + posting.position || !own.comes_before(best)) continue;
      const bool has_room = text.size - own.start >= std::max<size_t>(posting.length, sizeof word);
      if (has_room &&
          tables_.fingerprint_of(text.data + own.start, posting.length) != posting.fingerprint)
        continue;
      if (verify_entry(*tables_.dictionary, own.entry, text, own.start, budget)) best = own;
    }
    return true;
  }

  const IndexTables& tables_;
};

// Each entry is found by one of the two filters.
class SetPrefilter final : public Prefilter {
 public:
  SetPrefilter(const Dictionary& dictionary, const std::optional<ByBuckets>& buckets,
               std::optional<ByGrams> grams, double cost)
      : Prefilter(cost), dictionary_(dictionary), grams_(grams), buckets_(buckets) {}

  size_t first_possible(const Text& text, size_t begin, size_t end) const noexcept override {
    if (buckets_) end = buckets_->first_candidate(text, begin, end);
    // The grams of real lists often occur, and their fingerprints take less time than a cursor
    // does.
    CandidateBudget budget(begin, 32);
    return grams_ && begin < end ? grams_->first(text, begin, end, budget).start : end;
  }

  size_t scan(Scan& scan, size_t begin, size_t end,
              CandidateBudget& budget) const noexcept override {
    // Each filter's next occurrence is kept, so that no filter takes a stretch twice.
    Occurrence by_buckets =
        buckets_ ? buckets_->first(dictionary_, scan.text, begin, end, budget) : Occurrence{end};
    // A search for one match need not look beyond the first that is known.
    if (scan.output.room() == 1 && by_buckets.entry != no_entry && !dictionary_.has_rules())
      end = by_buckets.start + 1;
    Occurrence by_grams = grams_ ? grams_->first(scan.text, begin, end, budget) : Occurrence{end};
    while (true) {
      const Occurrence next = by_buckets.comes_before(by_grams) ? by_buckets : by_grams;
      if (next.entry == no_entry) return next.start;
      begin = dictionary_.report(next.entry, next.start, scan);
      if (begin >= end || scan.output.full()) return begin;
      if (by_buckets.start < begin)
        by_buckets = buckets_->first(dictionary_, scan.text, begin, end, budget);
      if (by_grams.start < begin) by_grams = grams_->first(scan.text, begin, end, budget);
    }
  }
  bool decides() const override { return true; }

 private:
  const Dictionary& dictionary_;
  std::optional<ByGrams> grams_;
  std::optional<ByBuckets> buckets_;
};

}  // namespace

OwnedPrefilter SetProblem::make_prefilter(const ShortSearchOptions& options) const {
  const bool has_shuffles = options.target.vector_bytes >= 16;
  const bool fits_buckets = has_shuffles && dictionary_.size() <= BucketEntries::most;
  const std::string_view asked = options.filter != nullptr ? options.filter->name : "";
  const bool has_grams =
      !indexes_.empty() && !(fits_buckets && asked == "buckets") &&
      (short_entries_ == 0 || (has_shuffles && short_entries_ <= BucketEntries::most));
  if (trie_ != nullptr && (!has_grams || asked == "trie"))
    return make_trie_prefilter(*this, options);
  if (dictionary_.size() == 0 || (!fits_buckets && !has_grams)) return nullptr;
  const NibbleModel model(*this, options);
  std::optional<ByBuckets> all;
  if (fits_buckets && !(has_grams && asked == "hashed")) all.emplace(*this, npos, model, options);
  if (has_grams) {
    const auto cost_of = [&](const GramIndex& index) {
      return ByGrams::cost(index, options.costs);
    };
    const GramIndex& index = *std::ranges::min_element(indexes_, {}, cost_of);
    std::optional<ByBuckets> short_ones;
    if (short_entries_ > 0) short_ones.emplace(*this, split_, model, options);
    const double cost = cost_of(index) + (short_ones ? short_ones->cost() : 0);
    if (trie_ != nullptr && asked != "hashed" && PairScreen::cost(options.costs) < cost)
      return make_trie_prefilter(*this, options);
    if (!all || cost < all->cost())
      return std::make_unique<const SetPrefilter>(dictionary_, short_ones, ByGrams(index.tables()),
                                                  cost);
  }
  return std::make_unique<const SetPrefilter>(dictionary_, all, std::nullopt, all->cost());
}

}  // namespace leapfind::detail
