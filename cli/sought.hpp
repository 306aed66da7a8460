// What the patterns and their options stand for, and the search for it.
#pragma once

#include <leapfind/set.hpp>

#include "files/search/file_search.hpp"
#include "cli/pattern.hpp"
#include "cli/printer.hpp"

namespace leapfind::cli {

class Sought {
 public:
  // Both outlive this object. Throws `std::invalid_argument` and `InputError`.
  Sought(const PatternArguments& arguments, const SearchArguments& search);

  // Whether the patterns are bytes that have to match as they are, but for ASCII case.
  bool is_literal() const { return motifs_.empty() && !arguments_.unicode; }
  // Those bytes. Empty for a motif with anything but bytes in it.
  const std::vector<std::string>& literals() const { return literals_; }
  const Legend& legend() const { return legend_; }

  // For a file in this encoding, which may be null. Throws `std::invalid_argument`.
  input::Query query(const std::shared_ptr<const input::Encoding>& encoding,
                     std::string_view sample) const;

 private:
  void read(const GivenPattern& pattern);
  std::size_t length_of(std::size_t pattern) const;
  std::vector<input::Origin> origins(bool longest_first) const;
  PreparedSearch literal_search(input::Query& query, const SetOptions& options) const;
  PreparedSearch motif_search(input::Query& query, const SetOptions& options) const;

  PreparedSearch unicode_search(input::Query& query, const SetOptions& options) const;

  const PatternArguments& arguments_;
  const SearchArguments& search_;
  std::optional<Profile> profile_;
  std::size_t mismatches_ = 0;
  std::vector<std::string> literals_;
  std::vector<Motif> motifs_;         // for every pattern, if any needs one
  std::vector<std::size_t> symbols_;  // of each Unicode pattern, in its normal form
  Legend legend_;
};

}  // namespace leapfind::cli
