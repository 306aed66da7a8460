// The stage that turns a block into UTF-8, leaves out its white space, or both.
#pragma once

#include "core/byte_set.hpp"
#include "files/chain/chain.hpp"
#include "files/decode/encoding.hpp"

namespace leapfind::files {

class DecodeStage final : public Stage {
 public:
  struct Settings {
    const Encoding* encoding;  // null to take the bytes as they are
    bool drops_space;
    char line_end;
    bool maps_offsets;           // if not, `map_back` does nothing
    detail::ByteSet kept_ascii;  // as in `EncodedSearch`
  };
  // Each block ends with a whole character.
  DecodeStage(const Settings& settings, const Margins& margins);

  bool takes_blocks_in_order() const override { return false; }
  void process(Block& block) override;
  void map_back(const Block& block, FileMatch& match) const override;

 private:
  Character character_at(std::string_view bytes) const;
  bool is_dropped(const Character& character) const;
  // Copies the code units that each become one byte, up to any other. Returns their number.
  std::size_t copy_simple(std::string_view bytes, detail::Byte* out) const;

  Settings settings_;
  std::size_t unit_;
  std::size_t front_room_;
  std::array<detail::Byte, 256> simple_{};  // by code unit: the byte that it becomes, or else 0
};

}  // namespace leapfind::files
