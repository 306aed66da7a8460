// The stages that follow a source which leaves compressed members to them. Each thread unpacks the
// block that it will search, so the contents never move between cores.
#pragma once

#include "files/chain/chain.hpp"

namespace leapfind::files {

class UnpackStage final : public Stage {
 public:
  bool takes_blocks_in_order() const override { return false; }
  void process(Block& block) override;
};

// A block's offset is known only once all the blocks before it have been unpacked.
class PositionStage final : public Stage {
 public:
  bool takes_blocks_in_order() const override { return true; }
  void process(Block& block) override;

 private:
  std::uint64_t position_ = 0;
  bool ended_ = false;
};

}  // namespace leapfind::files
