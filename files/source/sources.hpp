// The first stage of a chain, which reads a block.
#pragma once

#include <optional>

#include "files/chain/chain.hpp"
#include "files/platform/mapped_file.hpp"
#include "files/source/read_ahead.hpp"

namespace leapfind::files {

// For a file of known size. Any thread reads its own piece, and the margins around it.
class SplitSource final : public Stage {
 public:
  // `mapped` is null unless the file is to be mapped.
  SplitSource(const File& file, const Margins& margins, MappedFile* mapped)
      : file_(file), margins_(margins), mapped_(mapped) {}

  bool takes_blocks_in_order() const override { return false; }
  void process(Block& block) override;

 private:
  const File& file_;
  Margins margins_;
  MappedFile* mapped_;
};

// For a file of known size whose bytes a later stage takes in order. Threads read side by side.
class ChunkSource final : public Stage {
 public:
  // `mapped` is null unless the file is to be mapped.
  ChunkSource(const File& file, MappedFile* mapped) : file_(file), mapped_(mapped) {}

  bool takes_blocks_in_order() const override { return false; }
  void process(Block& block) override;

 private:
  const File& file_;
  MappedFile* mapped_;
};

// For a pipe, a file that is being unpacked, or one whose blocks have to end with whole characters.
class StreamSource final : public Stage {
 public:
  // Gives the length of the bytes without the character that is cut off at their end.
  using WholeLength = std::function<std::size_t(std::string_view)>;

  // With `whole_length`, a block ends with a whole character. From the offset `ahead_from` on, a
  // thread of its own reads the file. Compressed members of up to `largest_members` bytes are left
  // to an `UnpackStage`, unless that is 0.
  StreamSource(File& file, const Margins& margins, WholeLength whole_length,
               std::uint64_t ahead_from, std::size_t largest_members)
      : file_(file),
        margins_(margins),
        whole_length_(std::move(whole_length)),
        ahead_from_(ahead_from),
        largest_members_(largest_members) {}

  bool takes_blocks_in_order() const override { return true; }
  void process(Block& block) override;

 private:
  void start_reading_ahead(std::size_t buffer_size);
  bool can_split() const { return largest_members_ > 0 && file_.between_members() != nullptr; }
  std::size_t read(std::span<detail::Byte> buffer);

  File& file_;
  Margins margins_;
  WholeLength whole_length_;
  std::uint64_t ahead_from_;
  std::size_t largest_members_;
  std::string cut_off_;
  std::uint64_t position_ = 0;
  bool ended_ = false;
  std::optional<ReadAhead> ahead_;  // last, since its thread uses the others
};

// Whether searching these bytes costs less mapped than read. It tries both ways on a few pieces:
// the answer depends on the machine, and on whether the page cache holds the file in large folios.
bool is_cheaper_mapped(const File& file, std::uint64_t begin, std::uint64_t end,
                       std::size_t buffer_size);

}  // namespace leapfind::files
