// A filter for many entries: hashed q-grams, looked up at a stride.
//
// Each entry puts `stride` neighbouring grams into a table of flags, so wherever it occurs, one of
// them lies on the grid. They are its rarest, by the text's byte counts and by how many other
// entries share them. A hash table then names the entries that have a flagged gram, and a
// fingerprint of the whole window sorts out the near misses. No stage branches on the text.
#pragma once

#include "core/byte_model.hpp"
#include "core/plan.hpp"
#include "set/blocks.hpp"

namespace leapfind::detail {

struct IndexTables {
  // Grams are taken from this far into an entry, and its fingerprint from this many bytes.
  static constexpr size_t most_grams = 48;
  static constexpr size_t fingerprinted = 32;

  struct Posting {
    uint32_t entry : 24;
    uint32_t position : 8;
    uint32_t length : 8;  // of what has the fingerprint
    uint32_t fingerprint : 24;
  };

  // The multiplier drops the bytes after the q-th. Setting the case bit of all only lets more
  // through.
  uint64_t hash_of(uint64_t word) const { return (word | folds) * multiplier; }
  // Reads eight bytes, or `length` if that is more.
  uint32_t fingerprint_of(const Byte* bytes, size_t length) const {
    const size_t last = std::max<size_t>(length, 8) - 8;
    const auto word = [&](size_t at, int turn) {
      return std::rotl((load<uint64_t>(bytes + at) | folds) << 8 * (last + 8 - length), turn);
    };
    return static_cast<uint32_t>(
        (word(0, 0) + word(last / 2, 21) + word(last, 42)) * golden_multiplier >> 40);
  }

  const Dictionary* dictionary;
  size_t q;
  size_t stride;
  uint64_t folds;
  uint64_t multiplier;
  size_t reach = 0;  // the last position at which some entry has a gram

  // A byte for each flag is fastest to read, and a bit fits the caches for longer.
  bool packed = false;
  unsigned flag_shift = 0;
  unsigned bucket_shift = 0;
  std::vector<Byte> flags{};
  std::vector<uint32_t> buckets{};  // where each begins in `postings`
  std::vector<Posting> postings{};
};

using IndexLoop = void (*)(const IndexTables&, Block&, size_t prefetch);
IndexLoop gram_index_loop(const Target& target, const IndexTables& tables);

// What is decided when a set's tables are made. The set chooses whatever a plan leaves out.
struct IndexLayout {
  static constexpr size_t longest_split = 32;
  static constexpr size_t longest_stride = 24;

  // Empty unless the plan is for `hashed`.
  static IndexLayout in(const std::optional<Plan>& plan);

  std::optional<size_t> q{};
  std::optional<size_t> stride{};
  std::optional<size_t> split{};
  std::optional<size_t> flag_bytes{};
  size_t salt = 0;  // picks the hash's multiplier
};

class GramIndex {
 public:
  // Chooses the grams of the entries of at least `shortest` bytes, which is at least q.
  GramIndex(const Dictionary& dictionary, size_t shortest, size_t q, const IndexLayout& layout,
            const TextModel& text);
  // Fills the tables.
  void build(const autotune::Limits& limits, const IndexLayout& layout);

  const IndexTables& tables() const { return tables_; }
  size_t q() const { return tables_.q; }
  size_t stride() const { return tables_.stride; }
  // The number of entries that a grid point is expected to be compared with.
  double candidates() const { return candidates_; }
  // For a byte of text, in candidates.
  double cost() const { return cost_of(candidates_, stride()); }
  size_t salt() const { return salt_; }
  // The chance of a false positive: that a gram finds a flag which another gram has set.
  double false_positives() const;

 private:
  // A grid point takes about an eighth of the time that a candidate does.
  static double cost_of(double candidates, size_t stride) {
    return (0.125 + candidates) / static_cast<double>(stride);
  }
  void choose_grams(const TextModel& text, bool may_shorten_stride);

  IndexTables tables_;
  size_t salt_;
  double candidates_ = 0;
  std::vector<uint32_t> chosen_;  // until `build`: an entry, and above it its first gram's position
};

}  // namespace leapfind::detail
