// A set of bytes, with the tables by which vectors test for it or for a set that contains it.
#pragma once

#include "core/byte_model.hpp"
#include "core/byte_set.hpp"
#include "core/costs.hpp"

namespace leapfind::detail {

// From the cheapest to the one that is exact for every set.
enum class ClassTest { byte, mask, nibble, bitmap };
inline constexpr size_t class_test_count = 4;

// Nanoseconds for a cache line.
inline double cost_of_check(const VectorCosts& costs, ClassTest test) {
  const std::array<double, class_test_count> extra = {0, costs.operation / 2, costs.shuffle / 3,
                                                      3 * costs.shuffle + 4 * costs.operation};
  return costs.split_load + extra[static_cast<size_t>(test)];
}

struct ClassTables {
  // By the low nibble: for `nibble`, 1 if no member below 0x80 has it. For `bitmap`, a bit for each
  // high nibble of the members below 0x80, and of those from there on.
  alignas(16) std::array<Byte, 16> first{};
  std::array<Byte, 16> second{};
  // For `byte` and `mask`: the bits in which all members agree.
  Byte mask = 0;
  Byte value = 0;
};

class ByteClass {
 public:
  explicit ByteClass(const ByteSet& members);

  const ByteSet& members() const { return members_; }
  // The bits in which not all members agree.
  Byte differing_bits() const { return static_cast<Byte>(~bitmap_.mask); }
  ClassTables tables_for(ClassTest test) const;
  // Whether the test passes members alone.
  bool is_exact_with(ClassTest test) const;
  // The chance that a byte of such a text passes the test. 1 if the test cannot be used.
  float chance_with(ClassTest test, const ByteModel& bytes) const;

 private:
  ByteSet passed_by(ClassTest test) const;

  ByteSet members_;
  ClassTables bitmap_;
};

}  // namespace leapfind::detail
