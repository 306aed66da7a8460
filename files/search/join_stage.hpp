// The stage that puts the end of each block in front of the next, so that no match is cut in two.
#pragma once

#include "files/chain/chain.hpp"
#include "files/decode/encoding.hpp"

namespace leapfind::files {

class JoinStage final : public Stage {
 public:
  struct Settings {
    const Encoding* encoding;  // the text's, or null
    // If it is not empty, a match waits for the text after it only as far as this, which ends a
    // line. That keeps a pipe's reader from waiting for the next line.
    std::string line_end;
    bool whole_words;
    bool within_lines;  // whether every match is known to lie within one line
  };
  JoinStage(Settings settings, const Margins& margins)
      : settings_(std::move(settings)), margins_(margins) {}

  bool takes_blocks_in_order() const override { return true; }
  void process(Block& block) override;

 private:
  std::size_t settled_starts(const Block& block) const;

  Settings settings_;
  Margins margins_;
  // The bytes with which the next block begins, and that block's members.
  std::string carried_;
  OffsetMap carried_offsets_;
  std::uint64_t base_ = 0;
  std::size_t begin_ = 0;
  std::uint64_t dropped_lines_ = 0;
};

}  // namespace leapfind::files
