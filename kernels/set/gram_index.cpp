#include "set/gram_index.hpp"

#include <cmath>
#include <numeric>

#include "core/costs.hpp"

namespace leapfind::detail {
namespace {

constexpr size_t longest_set_stride = 24;
// Grams are taken from this far into an entry.
constexpr size_t most_grams = 48;
constexpr unsigned entry_bits = 24;

unsigned shift_for(size_t slots) { return 64 - static_cast<unsigned>(lowest_bit(slots)); }

// How often each gram occurs in the entries, give or take those that share its slot.
class GramCounts {
 public:
  explicit GramCounts(size_t grams)
      : counts_(std::bit_ceil(std::clamp<size_t>(4 * grams, 64, 4 * mib))),
        shift_(shift_for(counts_.size())),
        usual_(static_cast<int>(1 + 3 * grams / counts_.size() + 4 * grams / counts_.size())) {}

  void add(uint64_t hash) {
    std::uint16_t& count = counts_[hash >> shift_];
    count = static_cast<std::uint16_t>(count + (count < UINT16_MAX ? 1 : 0));
  }
  // The occurrences that chance does not explain.
  float repeats(uint64_t hash) const {
    return static_cast<float>(std::max(0, counts_[hash >> shift_] - usual_));
  }

 private:
  std::vector<std::uint16_t> counts_;
  unsigned shift_;
  int usual_;
};

}  // namespace

GramIndex::GramIndex(const Dictionary& dictionary, size_t shortest, size_t q, const TextModel& text)
    : dictionary_(&dictionary),
      q_(q),
      folds_(dictionary.caseless() ? in_every_byte(case_bit) : 0),
      multiplier_(uint64_t{0x9E3779B97F4A7C15} << (64 - 8 * q)) {
  // A long stride would crowd the tables of a large set.
  stride_ = std::min({shortest - q + 1, longest_set_stride, 256 * kib / dictionary.size() + 1});
  for (uint32_t entry = 0; entry < dictionary.size(); ++entry) {
    if (dictionary.length_of(entry) >= shortest) chosen_.push_back(entry);
  }
  choose_grams(text);
}

void GramIndex::choose_grams(const TextModel& text) {
  const Dictionary& dictionary = *dictionary_;
  const auto grams_in = [&](size_t entry) {
    return std::min(most_grams, dictionary.length_of(entry) - q_ + 1);
  };
  size_t total = 0;
  for (const uint32_t entry : chosen_) total += grams_in(entry);
  GramCounts counts(total);
  for (const uint32_t entry : chosen_) {
    for (size_t i = 0; i < grams_in(entry); ++i)
      counts.add(hash_of(load<uint64_t>(dictionary.bytes_of(entry) + i)));
  }
  // After the byte before it, and most of all in a run, a byte is likelier than it is alone.
  const float likelier = text.alphabet < few_symbols ? 0 : text.dependence;
  std::array<float, 256> alone;
  for (size_t byte = 0; byte < alone.size(); ++byte)
    alone[byte] = text.bytes.frequency(static_cast<Byte>(byte)) + 2e-4F;
  // The entries are a sample of the text, but a repeat among a few says little.
  const float share = 1 / static_cast<float>(total + 2000);
  std::array<float, most_grams + 8> following{};
  std::array<float, most_grams> chances;
  for (uint32_t& entry : chosen_) {
    const Byte* const bytes = dictionary.bytes_of(entry);
    const size_t grams = grams_in(entry);
    for (size_t i = 1; i < grams + q_ - 1; ++i) {
      const bool in_run = likelier > 0.03F && i >= 2 && bytes[i] == bytes[i - 2];
      following[i] = alone[bytes[i]] + (1 - alone[bytes[i]]) * (in_run ? 0.7F : likelier);
    }
    size_t best = 0;
    double lowest = HUGE_VAL;
    double sum = 0;
    for (size_t i = 0; i < grams; ++i) {
      float chance = alone[bytes[i]];
      for (size_t j = 1; j < q_; ++j) chance *= following[i + j];
      chances[i] = chance + counts.repeats(hash_of(load<uint64_t>(bytes + i))) * share;
      sum += chances[i] - (i >= stride_ ? chances[i - stride_] : 0);
      if (i + 1 < stride_ || sum >= lowest) continue;
      lowest = sum;
      best = i + 1 - stride_;
    }
    candidates_ += lowest;
    reach_ = std::max(reach_, best + stride_ - 1);
    entry |= static_cast<uint32_t>(best) << entry_bits;
  }
}

void GramIndex::build(const autotune::Limits& limits) {
  const size_t count = chosen_.size() * stride_;
  // In the first cache while that keeps accidents rare, and in the second while it can.
  const size_t first_cache = std::bit_floor(std::max<size_t>(limits.table, kib));
  sparse_ = count * 256 <= first_cache;
  const size_t roomy = std::min(std::bit_ceil(32 * count),
                                std::bit_floor(std::max(limits.core_text / 2, first_cache)));
  const size_t size = count * 16 <= first_cache ? std::min(first_cache, std::bit_ceil(1024 * count))
                                                : std::max(roomy, std::bit_ceil(2 * count));
  bitmap_.resize(size);
  bit_shift_ = shift_for(8 * size);
  buckets_.resize(std::bit_ceil(std::max<size_t>(count / 2, 2)) + 1);
  bucket_shift_ = shift_for(buckets_.size() - 1);
  postings_.resize(count);
  const auto for_each_gram = [&](const auto& visit) {
    for (const uint32_t both : chosen_) {
      const auto entry = static_cast<uint32_t>(both & low_bits(entry_bits));
      for (uint32_t position = both >> entry_bits; position < (both >> entry_bits) + stride_;
           ++position)
        visit(entry, position, hash_of(load<uint64_t>(dictionary_->bytes_of(entry) + position)));
    }
  };
  for_each_gram([&](uint32_t /*entry*/, uint32_t /*position*/, uint64_t hash) {
    bitmap_[hash >> bit_shift_ >> 3] |= static_cast<Byte>(1U << (hash >> bit_shift_) % 8);
    ++buckets_[hash >> bucket_shift_];
  });
  std::inclusive_scan(buckets_.begin(), buckets_.end(), buckets_.begin());
  for_each_gram([&](uint32_t entry, uint32_t position, uint64_t hash) {
    postings_[--buckets_[hash >> bucket_shift_]] = {entry & 0xFFFFFF, position & 0xFF,
                                                    check_of(hash)};
  });
  chosen_ = {};
  chosen_.shrink_to_fit();
}

double GramIndex::accidents() const {
  return static_cast<double>(postings_.size()) /
         static_cast<double>(bitmap_.size() * (sparse_ ? 1 : 8));
}

// Stores the grid points before `end` that pass, and returns their number. `end` is a multiple of
// eight strides.
template <bool sparse, bool caseless>
size_t GramIndex::gather(const Byte* text, size_t end, size_t prefetch,
                         std::uint16_t* points) const {
  const Byte* const bitmap = bitmap_.data();
  const uint64_t multiplier = multiplier_;
  const size_t stride = stride_;
  const unsigned shift = bit_shift_;
  const auto passes = [&](size_t point) -> uint64_t {
    const uint64_t hash =
        (load<uint64_t>(text + point) | (caseless ? in_every_byte(case_bit) : 0)) * multiplier;
    if (sparse) return bitmap[hash >> (shift + 3)];
    return load<uint64_t>(bitmap + 8 * (hash >> (shift + 6))) >> (hash >> shift) % 64;
  };
  size_t count = 0;
  // Where few points pass, a round is first tested as a whole.
  for (size_t point = 0; point < end; point += 8 * stride) {
    for (size_t i = 0; i < 8 * stride; i += cache_line)
      prefetch_line(std::bit_cast<std::uintptr_t>(text) + point + prefetch + i);
    if constexpr (sparse) {
      uint64_t any = 0;
#pragma GCC unroll 8
      for (size_t i = 0; i < 8; ++i) any |= passes(point + i * stride);
      if (any == 0) continue;
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < 8; ++i) {
      points[count] = static_cast<std::uint16_t>(point + i * stride);
      count += sparse ? (passes(point + i * stride) != 0 ? 1 : 0) : passes(point + i * stride) % 2;
    }
  }
  return count;
}

inline void GramIndex::look_up(Block& block, size_t point, uint64_t hash) const {
  const uint32_t* const bucket = &buckets_[hash >> bucket_shift_];
  for (size_t i = bucket[0]; i < bucket[1] && !block.overspent(); ++i) {
    const Posting posting = postings_[i];
    const size_t start = point - posting.position;
    block.work += 2;
    if (posting.check == check_of(hash) && start - block.begin < block.end - block.begin &&
        dictionary_->occurs_at(posting.entry, block.text, start, block.work))
      block.mark(start, posting.entry);
  }
}

void GramIndex::mark(Block& block, size_t prefetch) const {
  const Byte* const text = block.text.data + block.begin;
  const size_t readable = block.text.size - block.begin;
  const size_t end = std::min(block.end - block.begin + reach_, minus_or_zero(readable + 1, q_));
  // Whole rounds, as far as eight bytes can be read at each point.
  const size_t round = 8 * stride_;
  const size_t gathered =
      std::min(end + round - 1, minus_or_zero(readable + stride_, 8)) / round * round;
  std::array<std::uint16_t, Block::longest + most_grams + 8> points;
  constexpr std::array gatherers = {
      &GramIndex::gather<false, false>, &GramIndex::gather<false, true>,
      &GramIndex::gather<true, false>, &GramIndex::gather<true, true>};
  const size_t count = (this->*gatherers[(sparse_ ? 2U : 0U) + (folds_ != 0 ? 1U : 0U)])(
      text, gathered, prefetch, points.data());
  for (const size_t point : std::span(points).first(count))
    look_up(block, block.begin + point, hash_of(load<uint64_t>(text + point)));
  for (size_t point = gathered; point < end; point += stride_) {
    uint64_t word = 0;
    std::memcpy(&word, text + point, q_);
    look_up(block, block.begin + point, hash_of(word));
  }
}

}  // namespace leapfind::detail
