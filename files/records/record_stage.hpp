// The stage that parses FASTA or FASTQ, and passes on the records' sequences.
#pragma once

#include "engine/piece_search.hpp"
#include "files/chain/chain.hpp"
#include "files/records/sequence_parser.hpp"

namespace leapfind::files {

class RecordStage final : public Stage {
 public:
  // `name` is the file's, and outlives this object as `options` does.
  RecordStage(const std::string& name, const FileOptions& options, SequenceSymbols symbols,
              const Margins& margins, std::size_t prefetch)
      : name_(name),
        options_(options),
        margins_(margins),
        parser_(options.format, symbols, prefetch) {}

  bool takes_blocks_in_order() const override { return true; }
  void process(Block& block) override;
  void map_back(const Block& block, FileMatch& match) const override;

  SequenceNotes notes() const {
    SequenceNotes notes = parser_.notes();
    notes.bases = sample_;
    return notes;
  }

 private:
  void parse(Block& block);
  void carry_over(Block& block);
  void take_sample(std::string_view bases);

  const std::string& name_;
  const FileOptions& options_;
  Margins margins_;
  SequenceParser parser_;
  bool ended_ = false;
  std::string sample_;

  // The end of the last record, with which the next block begins, and that block's members.
  Sequences carried_;
  std::uint64_t base_ = 0;
  std::uint64_t record_offset_ = 0;
  std::uint64_t first_record_ = 0;
  std::size_t begin_ = 0;
};

// The matches that lie within one record. `sequences` holds the text of each piece in turn.
detail::MatchSource within_records(const detail::Engine& engine, const Sequences& sequences);

}  // namespace leapfind::files
