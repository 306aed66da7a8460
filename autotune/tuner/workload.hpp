// The texts and patterns that plans are timed on.
#pragma once

#include <random>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <leapfind/autotune.hpp>

#include "exact/exact_problem.hpp"

namespace leapfind::autotune {

inline constexpr std::size_t sample_size = 4 * detail::mib;
inline constexpr std::size_t shortest_sample = 256;

// A hash that only has to tell texts apart, and be the same everywhere.
std::string digest_of(std::string_view bytes);
// The same for the user's patterns, or empty if there are none.
std::string digest_of_patterns(std::span<const std::string> patterns);

TextKind describe(const Sample& sample);

// Choices are made on the first three quarters of a sample, and judged on the rest.
std::string_view tuned_part(const Sample& sample);
std::string_view held_out_part(const Sample& sample);

// Fills `arena` with text like the sample.
void lay_out(std::string_view sample, std::span<char> arena);

// The patterns of one workload. Without `own`, they are cut from the text.
struct PatternClass {
  std::size_t length;
  std::vector<std::string> own;
  const detail::ProblemKind* kind = &detail::exact_kind;
};

// The user's patterns grouped by length, or else the standard lengths: fewer of them if `coarse`.
std::vector<PatternClass> pattern_classes(const std::vector<std::string>& own, bool coarse);

// Hands out patterns and slices of text that are always new, so the branch predictor learns
// neither.
class Course {
 public:
  explicit Course(std::string_view text) : text_(text) {}

  // Comes first. `patterns` must outlive its use.
  void use(const PatternClass& patterns) { patterns_ = &patterns; }

  std::string_view text() const { return text_; }
  std::size_t length() const { return patterns_->length; }

  const detail::ProblemKind& kind() const { return *patterns_->kind; }
  // A plan that suits these two suits every pattern of the class.
  std::array<std::string_view, 2> shortest_and_longest() const;

  std::string next_pattern();
  // The `size` bytes after the previous slice, which in a text of main memory's size are cold.
  std::string_view next_slice(std::size_t size);

 private:
  std::string_view text_;
  const PatternClass* patterns_ = nullptr;
  std::mt19937_64 random_{1};
  std::size_t drawn_ = 0;
  std::size_t position_ = 0;
};

}  // namespace leapfind::autotune
