// Gives a file's bytes in order, with its matches replaced.
#pragma once

#include "engine/replacing.hpp"
#include "files/search/file_search.hpp"
#include "files/search/selector.hpp"

namespace leapfind::files {

class Replacer final : public Selector {
 public:
  // Throws `InputError` if the file's encoding cannot express a replacement.
  Replacer(const FileJob& job, FileSink give);

  // Takes the matches in order. Returns whether one more is now to be replaced.
  bool note(const FileMatch& match);
  void finish() override { pass_before(end()); }

 private:
  void pass_complete(const Block& /*block*/, std::uint64_t decided) override {
    pass_before(decided);
  }
  void pass_before(std::uint64_t decided);
  void copy_until(std::uint64_t offset);
  void flush();

  const Replacements texts_;  // in the file's encoding
  const detail::ReplacementTable table_;
  FileSink write_;
  std::vector<detail::Match> matches_;  // those that are not yet passed
  std::uint64_t free_from_ = 0;         // the end of the latest that was
  std::string pending_;
};

}  // namespace leapfind::files
