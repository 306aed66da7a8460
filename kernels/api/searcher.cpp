#include <leapfind/leapfind.hpp>

#include <stdexcept>

#include "compile/options.hpp"

namespace leapfind {

using detail::Access;
using detail::Cursor;
using detail::Text;

namespace {

std::shared_ptr<const detail::Engine> prepare(std::string_view pattern, const Options& options) {
  if (pattern.size() > max_pattern_length) {
    throw std::length_error("the pattern has " + std::to_string(pattern.size()) +
                            " bytes; the limit is " + std::to_string(max_pattern_length));
  }
  return detail::engine_with<detail::OwningExactProblem>(
      options, detail::rules_of(options), pattern, options.ignore_case, detail::Analysis::later);
}

}  // namespace

std::string_view version() noexcept { return LEAPFIND_VERSION; }

Searcher::Searcher(std::string_view pattern) : Searcher(pattern, detail::defaults<Options>()) {}

// Inlining keeps the engine's two pointers in registers. Read back from memory as one vector, they
// stall the processor.
LEAPFIND_FLATTEN Searcher::Searcher(std::string_view pattern, const Options& options)
    : PreparedSearch(prepare(pattern, options)) {}

std::size_t Searcher::find(PaddedText& text, std::size_t from) const noexcept {
  const Text padded(text.view(), text.padding());
  Cursor cursor(from);
  return Access::engine(*this).first(padded, padded.starts(width()), cursor).offset;
}

std::size_t Searcher::count(PaddedText& text, Overlap overlap) const noexcept {
  const Text padded(text.view(), text.padding());
  Cursor cursor(0, overlap);
  return Access::engine(*this).count(padded, padded.starts(width()), cursor);
}

}  // namespace leapfind
