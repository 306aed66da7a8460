// A file is searched in blocks, and each block passes through a chain of stages on one thread:
//
//   source (read, map, or unpack) -> decode -> join or records -> search -> sink
//
// A stage that has state from block to block takes the blocks in order. The others, and different
// stages, run side by side.
#pragma once

#include <exception>
#include <list>

#include <leapfind/files.hpp>

#include "engine/work_queue.hpp"
#include "files/chain/offset_map.hpp"
#include "files/chain/sequences.hpp"
#include "files/chain/turns.hpp"
#include "files/platform/mapped_file.hpp"

namespace leapfind::files {

// What a block's starts need around them.
struct Margins {
  std::size_t reach;   // as `Engine::reach`
  std::size_t before;  // for the test for words, and for surroundings
  std::size_t after;   // for surroundings

  // The most bytes that a block passes on to the next. A character of four may add three.
  std::size_t carried() const { return before + reach + after + 3; }
};

// A block keeps its memory from one piece to the next.
struct Block {
  detail::Piece piece{};
  // The output of the latest stage, and its offset among all of that stage's output.
  std::string_view text;
  std::uint64_t base = 0;
  // The starts in `text` that this block decides.
  std::size_t begin = 0;
  std::size_t end = 0;

  bool is_last = false;
  // If the input has a fault, the block ends there, and this is thrown after its matches.
  std::exception_ptr failure;
  // The offset in the unpacked input at which the block ends.
  std::uint64_t position = 0;

  // Compressed members that the source has left to a later stage to unpack.
  std::optional<PackedMembers> members;

  // Where `text` may lie. `holder` is the buffer that has it, if one does.
  TextBuffer raw;
  TextBuffer decoded;
  TextBuffer* holder = nullptr;
  MappedFile::View mapping;
  Sequences sequences;
  Sequences as_written;  // the same with no letter folded, if surroundings are wanted

  // What the source gave, after any unpacking.
  std::string_view input() const { return mapping.owner ? mapping.bytes : raw.view(); }

  OffsetMap offsets;
  std::uint64_t dropped_lines = 0;  // the line ends that decoding left out
  std::uint64_t record_offset = 0;  // that of `text` in its first record
  std::uint64_t first_record = 0;   // that record's number in the file, from 0
};

class Stage {
 public:
  Stage() = default;
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  virtual ~Stage() = default;

  virtual bool takes_blocks_in_order() const = 0;
  virtual void process(Block& block) = 0;
  // Turns a match in this stage's output into one in its input.
  virtual void map_back(const Block& /*block*/, FileMatch& /*match*/) const {}
};

class Chain {
 public:
  template <class ConcreteStage, class... Arguments>
  ConcreteStage& add(Arguments&&... arguments) {
    auto stage = std::make_unique<ConcreteStage>(std::forward<Arguments>(arguments)...);
    ConcreteStage& added = *stage;
    links_.emplace_back().stage = std::move(stage);
    return added;
  }

  // Has to be called for every piece from the first on, or later pieces would wait for ever.
  void process(Block& block) {
    std::exception_ptr thrown;
    for (auto& [stage, turns] : links_) {
      const bool in_order = stage->takes_blocks_in_order();
      if (in_order) turns.wait_for(block.piece.number);
      try {
        if (!thrown) stage->process(block);
      } catch (...) {
        thrown = std::current_exception();
      }
      if (in_order) turns.end_turn();
    }
    if (thrown) std::rethrow_exception(thrown);
  }

  void map_back(const Block& block, FileMatch& match) const {
    for (auto link = links_.rbegin(); link != links_.rend(); ++link)
      link->stage->map_back(block, match);
  }

 private:
  struct Link {
    std::unique_ptr<Stage> stage;
    Turns turns;
  };
  std::list<Link> links_;  // a list, since turns cannot move
};

}  // namespace leapfind::files
