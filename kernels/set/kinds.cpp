// The kernels for sets, and what the tuner tries them on.

#include "set/general_set.hpp"
#include "set/set_problem.hpp"

namespace leapfind::detail {

extern constinit const Kernel buckets_kernel, hashed_kernel, dfa_kernel, trie_kernel, aho_kernel,
    each_kernel;

namespace {

constexpr std::array set_kernels = {&buckets_kernel, &hashed_kernel, &dfa_kernel, &trie_kernel,
                                    &aho_kernel};
constexpr std::array general_set_kernels = {&each_kernel};

// A pattern of 8 to 28 bytes from each byte of the piece on, wrapping round at its end.
std::shared_ptr<const Problem> set_from(std::string_view piece, const autotune::Limits& limits) {
  std::string bytes;
  std::vector<uint32_t> ends;
  for (size_t first = 0; first < piece.size(); ++first) {
    for (size_t i = 0; i < 8 + first * 7 % 21; ++i) bytes += piece[(first + i) % piece.size()];
    ends.push_back(static_cast<uint32_t>(bytes.size()));
  }
  return std::make_shared<const SetProblem>(PatternList{bytes, ends}, MatchKind::overlapping, false,
                                            Text(), limits);
}

// About as often as English has them.
constexpr std::string_view english_letters = "     eeeetttaaoooiinnsshhrrdlcumwfgypb";

}  // namespace

constinit const ProblemKind set_kind{"set", set_kernels, {set_from, english_letters, {8, 200}}};
constinit const ProblemKind general_set_kind{"general set", general_set_kernels};

}  // namespace leapfind::detail
