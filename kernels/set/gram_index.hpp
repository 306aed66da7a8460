// A filter for many entries: hashed q-grams, looked up at a stride.
//
// Each entry puts `stride` neighbouring grams into a bitmap, so wherever it occurs, one of them
// lies on the grid. They are its rarest, by the text's byte counts and by how many other entries
// share them. The grid points that pass are gathered without a branch, and then looked up in a hash
// table.
#pragma once

#include "core/byte_model.hpp"
#include "set/blocks.hpp"

namespace leapfind::detail {

class GramIndex {
 public:
  // Chooses the grams of the entries of at least `shortest` bytes, which is at least q.
  GramIndex(const Dictionary& dictionary, size_t shortest, size_t q, const TextModel& text);
  // Makes the tables, which `mark` needs.
  void build(const autotune::Limits& limits);

  void mark(Block& block, size_t prefetch) const;

  size_t q() const { return q_; }
  size_t stride() const { return stride_; }
  // The number of entries that a grid point is expected to be compared with.
  double candidates() const { return candidates_; }
  // Whether a byte of the bitmap is enough to go by, and the chance that a gram passes it by
  // accident.
  bool sparse() const { return sparse_; }
  double accidents() const;
  size_t bitmap_size() const { return bitmap_.size(); }

 private:
  struct Posting {
    uint32_t entry : 24;
    uint32_t position : 8;
    uint32_t check;  // more of the hash
  };

  // The multiplier drops the bytes after the q-th. Setting the case bit of all only lets more
  // through.
  uint64_t hash_of(uint64_t word) const { return (word | folds_) * multiplier_; }
  uint32_t check_of(uint64_t hash) const { return static_cast<uint32_t>(hash >> 32); }
  void choose_grams(const TextModel& text);
  template <bool sparse, bool caseless>
  size_t gather(const Byte* text, size_t end, size_t prefetch, std::uint16_t* points) const;
  void look_up(Block& block, size_t point, uint64_t hash) const;

  const Dictionary* dictionary_;
  size_t q_;
  size_t stride_;
  uint64_t folds_;
  uint64_t multiplier_;
  double candidates_ = 0;
  size_t reach_ = 0;              // the last position at which some entry has a gram
  std::vector<uint32_t> chosen_;  // until `build`: an entry, and above it its first gram's position

  bool sparse_ = false;
  unsigned bit_shift_ = 0;
  unsigned bucket_shift_ = 0;
  std::vector<Byte> bitmap_;
  std::vector<uint32_t> buckets_;  // where each begins in `postings_`
  std::vector<Posting> postings_;
};

}  // namespace leapfind::detail
