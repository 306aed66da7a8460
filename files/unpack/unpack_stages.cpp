#include "files/unpack/unpack_stages.hpp"

#include <utility>

#include "files/unpack/unpack.hpp"

namespace leapfind::files {

void UnpackStage::process(Block& block) {
  const std::optional<PackedMembers> members = std::exchange(block.members, {});
  if (!members) return;
  try {
    for (std::size_t got = 1; got > 0; block.raw.grow(got)) {
      const std::size_t left = detail::minus_or_zero(members->room, block.raw.view().size());
      got = members->read(block.raw.room(left + 4 * detail::kib));
    }
  } catch (const InputError&) {
    block.failure = std::current_exception();
  }
  block.holder = &block.raw;
  block.is_last = block.failure != nullptr;
}

void PositionStage::process(Block& block) {
  if (ended_) block.raw.drop_contents();
  block.text = block.raw.view();
  block.base = position_;
  block.position = position_ += block.text.size();
  block.is_last = ended_ = ended_ || block.is_last;
  try {
    if (block.failure) std::rethrow_exception(block.failure);
  } catch (const UnpackingError& error) {
    block.failure = std::make_exception_ptr(error.after(position_));
  } catch (const InputError&) {
    // No other error mentions an offset.
  }
}

}  // namespace leapfind::files
