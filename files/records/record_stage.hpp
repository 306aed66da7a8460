// The stage that parses FASTA or FASTQ, and passes on the records' sequences.
#pragma once

#include "engine/piece_search.hpp"
#include "files/chain/chain.hpp"
#include "files/records/sequence_parser.hpp"

namespace leapfind::files {

// How a file is read as records.
struct RecordLayout {
  FileFormat format;  // FASTA or FASTQ
  bool is_protein;
  SequenceSymbols symbols;
};

class RecordStage final : public Stage {
 public:
  // `name` is the file's, and outlives this object as `options` does.
  RecordStage(const std::string& name, const FileOptions& options, const RecordLayout& layout,
              const Margins& margins, std::size_t prefetch);

  bool takes_blocks_in_order() const override { return true; }
  void process(Block& block) override;
  void map_back(const Block& block, FileMatch& match) const override;

  const SequenceNotes& notes() const { return for_search_.parser.notes(); }

 private:
  struct Reader {
    SequenceParser parser;
    Sequences carried{};  // the end of the last record, with which the next block begins

    void read(const Block& block, Sequences& sequences);
    void carry(const Sequences& sequences, std::size_t from);
  };

  void parse(Block& block);
  void carry_over(Block& block);

  const std::string& name_;
  const FileOptions& options_;
  Margins margins_;
  Reader for_search_;
  // Surroundings show the file's own letters, so for those a second parser folds none.
  std::optional<Reader> as_written_;
  bool ended_ = false;

  // The next block's members.
  std::uint64_t base_ = 0;
  std::uint64_t record_offset_ = 0;
  std::uint64_t first_record_ = 0;
  std::size_t begin_ = 0;
};

// The matches that lie within one record. `sequences` holds the text of each piece in turn.
detail::MatchSource within_records(const detail::Engine& engine, const Sequences& sequences);

}  // namespace leapfind::files
