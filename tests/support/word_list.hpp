// A kind of problem that the library does not know, whose matches differ in length and pattern.
#pragma once

#include "support/drivers.hpp"

namespace leapfind::test {

extern const detail::ProblemKind word_list_kind;

class WordList final : public detail::Problem {
 public:
  explicit WordList(std::vector<std::string> list)
      : Problem(word_list_kind, {std::ranges::min(list, {}, &std::string::size).size(),
                                 std::ranges::max(list, {}, &std::string::size).size(),
                                 /*uniform=*/false, /*heeds_overlap=*/true}),
        words_(std::move(list)) {}

  const std::vector<std::string>& words() const { return words_; }

  bool verify(detail::Text text, const detail::Match& match) const override {
    return text.view().substr(match.offset, match.extent.length) == words_[match.extent.pattern];
  }
  detail::TextModel expected_text() const override { return detail::TextModel::typical(); }
  detail::Text typical_bytes() const override { return detail::Text(words_[0]); }

 private:
  std::vector<std::string> words_;
};

class EachWord final : public detail::Matcher {
 public:
  EachWord(const detail::Plan& plan, const detail::Context& context)
      : words_(context.problem.as<WordList>().words()), guarded_(!plan.kernel->linear) {}

  std::size_t scan(detail::Scan& scan, std::size_t begin, std::size_t end) const noexcept override {
    std::size_t& pattern = scan.cursor.next_pattern;
    for (; begin < end; ++begin, pattern = 0) {
      if (guarded_ && !scan.cursor.guard.allows(begin, 1)) return begin;
      for (; pattern < words_.size(); ++pattern) {
        if (scan.output.full()) return begin;
        const std::string& word = words_[pattern];
        scan.cursor.guard.charge(word.size());
        if (scan.text.view().substr(begin).starts_with(word))
          scan.output.add(begin, {static_cast<std::uint32_t>(word.size()),
                                  static_cast<std::uint32_t>(pattern)});
      }
    }
    return begin;
  }
  std::vector<std::string> describe(detail::Text /*text*/) const override { return {}; }

 private:
  const std::vector<std::string>& words_;
  bool guarded_;
};

template <bool linear>
inline constexpr detail::Kernel each_word_kernel = {
    .name = linear ? "steady" : "guarded",
    .summary = "",
    .kind = &word_list_kind,
    .linear = linear,
    .estimate = [](const detail::Plan& /*plan*/,
                   const detail::Context& /*context*/) { return linear ? 1.1 : 1; },
    .prepare = detail::prepare_in_arena<EachWord>};
inline constexpr std::array word_list_kernels = {&each_word_kernel<false>, &each_word_kernel<true>};
inline constinit const detail::ProblemKind word_list_kind{"word list", word_list_kernels};

// By pattern first, unlike the kernel.
inline Found every_occurrence(std::string_view text, const std::vector<std::string>& words) {
  Found all;
  for (std::uint32_t pattern = 0; pattern < words.size(); ++pattern) {
    for (const std::size_t offset : naive_matches(text, words[pattern]))
      all.push_back({offset, {static_cast<std::uint32_t>(words[pattern].size()), pattern}});
  }
  std::ranges::stable_sort(all, {}, &detail::Match::offset);
  return all;
}

}  // namespace leapfind::test
