#include "motif/class_tests.hpp"

namespace leapfind::detail {

ByteClass::ByteClass(const ByteSet& members) : members_(members) {
  bitmap_.mask = 0xFF;
  members.for_each([&, lowest = members.lowest()](Byte byte) {
    (byte < 0x80 ? bitmap_.first : bitmap_.second)[byte % 16] |=
        static_cast<Byte>(1U << byte / 16 % 8);
    bitmap_.mask &= static_cast<Byte>(~(byte ^ lowest));
  });
  bitmap_.value = members.lowest() & bitmap_.mask;
}

ClassTables ByteClass::tables_for(ClassTest test) const {
  ClassTables tables = bitmap_;
  for (Byte& row : tables.first) row = test == ClassTest::nibble ? Byte{row == 0} : row;
  return tables;
}

ByteSet ByteClass::passed_by(ClassTest test) const {
  if (test == ClassTest::bitmap) return members_;
  if (test == ClassTest::byte && bitmap_.mask != 0xFF) return ByteSet::all();
  ByteSet passed;
  if (test == ClassTest::nibble) {
    uint64_t nibbles = 0;
    for (size_t i = 0; i < bitmap_.first.size(); ++i)
      nibbles |= uint64_t{bitmap_.first[i] != 0} << i;
    nibbles *= 0x0001000100010001;
    return {{nibbles, nibbles, ~uint64_t{0}, ~uint64_t{0}}};
  }
  const Byte free = differing_bits();
  for (Byte bits = free; bits != 0; bits = (bits - 1) & free) passed.add(bitmap_.value | bits);
  passed.add(bitmap_.value);
  return passed;
}

bool ByteClass::is_exact_with(ClassTest test) const { return passed_by(test) == members_; }

float ByteClass::chance_with(ClassTest test, const ByteModel& bytes) const {
  const ByteSet passed = passed_by(test);
  if (passed == ByteSet::all()) return 1;
  // A byte that a sample lacks is rare, but not absent.
  float chance = 0.5F / ByteModel::small_sample;
  passed.for_each([&](Byte byte) { chance += bytes.frequency(byte); });
  return std::min(chance, 0.999F);
}

}  // namespace leapfind::detail
