// Builds the usual contest: several patterns, each searched for in one text.
#pragma once

#include <memory>

#include "peers.hpp"
#include "suite.hpp"

namespace leapfind::bench {

inline constexpr std::array<size_t, 8> grid_lengths = {2, 4, 8, 16, 32, 64, 256, 1024};

class Field {
 public:
  // Results are checked against this part of `memmem`'s tally.
  Field(std::string_view text, std::vector<std::string> patterns,
        size_t Tally::*result = &Tally::count);

  using Operation = std::function<size_t(const Searcher&, std::string_view text)>;
  static size_t count(const Searcher& searcher, std::string_view text) {
    return searcher.count(text, Overlap::yes);
  }

  Field& add(const std::string& name, const Options& options, const Operation& operation = count);
  // "leapfind" and, if there is a profile, "tuned".
  Field& add_ours(const Settings& settings, const Operation& operation = count);
  Field& add_rival(const std::string& name, const std::function<Search(std::string_view)>& prepare);
  // All of them, or those whose name does not start with `except`.
  Field& add_peers(std::string_view except = {});
  Field& add_read();

  // Those added from now on must give these results instead.
  Field& expect(std::vector<size_t> results);
  const std::vector<size_t>& expected() const { return expected_; }

  Contest contest(size_t rounds = 5) const {
    return {text_.size(), patterns_->size(), contenders_, rounds,
            text_.size() <= 10'000'000 ? text_ : ""};
  }

 private:
  std::string_view text_;
  std::shared_ptr<const std::vector<std::string>> patterns_;
  size_t Tally::*result_;
  std::vector<size_t> expected_;
  std::vector<Contender> contenders_;
};

// A search for each trial, under each name. The first contender's results are the right ones for
// the others, unless they are `unchecked`.
class Lineup {
 public:
  explicit Lineup(std::string_view text) : text_(text) {}

  enum Checking { checked, unchecked };
  // Adds the name's next trial, unless the search is empty.
  void add(const std::string& name, const Search& search, Checking checking = checked);
  Contest contest(size_t rounds = 5) const;

 private:
  struct Entry {
    std::string name;
    Checking checking;
    std::vector<Search> searches;
  };

  std::string_view text_;
  std::vector<Entry> entries_;
};

// Any searcher's `count`, as a search.
template <class AnySearcher, class... Arguments>
Search counting(const AnySearcher& searcher, Arguments... arguments) {
  return [=](std::string_view text) { return Tally{searcher.count(text, arguments...)}; };
}

// A sheet with a cell for each text and grid length, with ten patterns cut from the text.
using GridCell = std::function<Contest(const Sample&, std::vector<std::string> patterns)>;
std::shared_ptr<Sheet> grid_sheet(const std::string& name, const Settings& settings,
                                  const GridCell& prepare,
                                  std::span<const size_t> lengths = grid_lengths);

}  // namespace leapfind::bench
