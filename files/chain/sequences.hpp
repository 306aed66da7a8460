// The records of a block of FASTA or FASTQ.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "files/chain/text_buffer.hpp"

namespace leapfind::files {

// Their sequences are joined without separators.
class Sequences {
 public:
  std::string_view bases() const { return bases_.view(); }
  std::size_t records() const { return records_.size(); }
  std::size_t begin_of(std::size_t record) const { return records_[record].begin; }
  std::size_t end_of(std::size_t record) const {
    return record + 1 < records() ? begin_of(record + 1) : bases().size();
  }
  std::string_view name_of(std::size_t record) const {
    const std::size_t end =
        record + 1 < records() ? records_[record + 1].name_begin : names_.view().size();
    return names_.view().substr(0, end).substr(records_[record].name_begin);
  }
  // The offset of its '>' or '@' among all that the parser was fed.
  std::uint64_t source_of(std::size_t record) const { return records_[record].source; }
  void set_source(std::size_t record, std::uint64_t source) { records_[record].source = source; }
  // The record that has the base at `offset`.
  std::size_t record_at(std::size_t offset) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(records_, offset, {}, &Record::begin) -
                                    records_.begin()) -
           1;
  }

  void clear() {
    bases_.clear();
    records_.clear();
    names_.clear();
  }
  void add_record(std::string_view name, std::uint64_t source = 0) {
    std::ranges::copy(name, name_room(name.size()));
    add_record(name.size(), source);
  }
  // The same for a name that has been written to `name_room`.
  void add_record(std::size_t name_size, std::uint64_t source) {
    records_.push_back({bases().size(), names_.view().size(), source});
    names_.grow(name_size);
  }
  detail::Byte* name_room(std::size_t size) { return names_.room(size).data(); }
  void add_bases(std::string_view bases) {
    std::ranges::copy(bases, room(bases.size()));
    grow(bases.size());
  }
  // As in `TextBuffer`.
  detail::Byte* room(std::size_t size) { return bases_.room(size).data(); }
  void grow(std::size_t size) { bases_.grow(size); }

 private:
  struct Record {
    std::size_t begin;
    std::size_t name_begin;
    std::uint64_t source;
  };
  TextBuffer bases_;
  std::vector<Record> records_;
  TextBuffer names_;
};

}  // namespace leapfind::files
