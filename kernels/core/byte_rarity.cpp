#include "core/byte_rarity.hpp"

namespace leapfind::detail {
namespace {

constexpr auto built_in_categories = std::to_array<ByteFrequencies>({
#include "core/byte_frequencies.inc"
});

}  // namespace

constinit const ByteRarity ByteRarity::built_in(built_in_categories);

}  // namespace leapfind::detail
