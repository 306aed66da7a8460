// Matches thousands of regular expressions in one pass. RE2's `FilteredRE2` says which strings, its
// atoms, each expression needs. leapfind tells which of those occur, and only their expressions
// run. Link `leapfind::unicode` and RE2.
#pragma once

#include <leapfind/standard.hpp>

#include <re2/filtered_re2.h>

#include <leapfind/compile.hpp>
#include <leapfind/utf8.hpp>

namespace leapfind {

/// For one thread at a time. A copy shares the tables, and serves another thread.
class Re2Filter {
 public:
  /// Calls `Compile` on expressions that have all been added. They outlive this object.
  explicit Re2Filter(re2::FilteredRE2& expressions)
      : Re2Filter(expressions, atoms_of(expressions)) {}

  /// The lowest id of an expression that matches some part of the text, or -1.
  int first_match(std::string_view text) {
    return expressions_->NumRegexps() == 0
               ? -1
               : expressions_->FirstMatch({text.data(), text.size()}, atoms_in(text));
  }
  /// The ids of all that do, in ascending order.
  std::vector<int> all_matches(std::string_view text) {
    std::vector<int> ids;
    if (expressions_->NumRegexps() > 0)
      expressions_->AllMatches({text.data(), text.size()}, atoms_in(text), &ids);
    return ids;
  }
  /// What `FilteredRE2`'s own functions take. It lasts until the next call.
  const std::vector<int>& atoms_in(std::string_view text) {
    found_.assign(empty_atoms_.begin(), empty_atoms_.end());
    as_bytes_.add_those_in(text, found_);
    // Atoms are in lower case. Beyond ASCII, a text may have them in another.
    if (characters_in(text) < text.size()) as_characters_.add_those_in(text, found_);
    return found_;
  }

 private:
  // Those of the atoms that can be sought with one folding.
  class Atoms {
   public:
    Atoms(const std::vector<std::string>& atoms, Folding folding)
        : set_(compiled(atoms, folding, indices_)) {}

    void add_those_in(std::string_view text, std::vector<int>& found) {
      set_.which(text, ids_);
      for (const std::size_t id : ids_) found.push_back(indices_[id]);
    }

   private:
    static SetSearcher compiled(const std::vector<std::string>& atoms, Folding folding,
                                std::vector<int>& indices) {
      std::vector<Pattern> patterns;
      for (std::size_t index = 0; index < atoms.size(); ++index) {
        // An expression for Latin-1 has atoms that are not UTF-8.
        if (atoms[index].empty() || (folding != Folding::ascii && !is_utf8(atoms[index]))) continue;
        patterns.push_back({.text = atoms[index], .ignore_case = folding});
        indices.push_back(static_cast<int>(index));
      }
      return compile(patterns);
    }

    std::vector<int> indices_;
    SetSearcher set_;
    PatternIds ids_{set_};
  };

  static std::vector<std::string> atoms_of(re2::FilteredRE2& expressions) {
    std::vector<std::string> atoms;
    if (expressions.NumRegexps() > 0) expressions.Compile(&atoms);
    return atoms;
  }

  Re2Filter(const re2::FilteredRE2& expressions, const std::vector<std::string>& atoms)
      : expressions_(&expressions),
        as_bytes_(atoms, Folding::ascii),
        as_characters_(atoms, Folding::simple) {
    for (std::size_t index = 0; index < atoms.size(); ++index) {
      if (atoms[index].empty()) empty_atoms_.push_back(static_cast<int>(index));
    }
  }

  const re2::FilteredRE2* expressions_;
  Atoms as_bytes_;
  Atoms as_characters_;
  std::vector<int> empty_atoms_;
  std::vector<int> found_;
};

}  // namespace leapfind
