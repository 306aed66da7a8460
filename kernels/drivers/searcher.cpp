#include <leapfind/leapfind.hpp>

#include <stdexcept>

#include "drivers/access.hpp"
#include "drivers/exact_engine.hpp"

namespace leapfind {

using detail::Access;
using detail::Cursor;
using detail::ExactEngine;
using detail::Text;

namespace {

std::shared_ptr<const ExactEngine> prepare(std::string_view pattern, const Options& options) {
  if (pattern.size() > max_pattern_length) {
    throw std::length_error("the pattern has " + std::to_string(pattern.size()) +
                            " bytes; the limit is " + std::to_string(max_pattern_length));
  }
  const Profile& profile = options.profile ? *options.profile : Profile::active();
  std::optional<detail::Plan> forced;
  if (!options.kernel.empty()) forced = detail::parse_forced_plan(options.kernel, pattern.size());
  return std::make_shared<const ExactEngine>(pattern, options.ignore_case, Text(options.sample),
                                             forced, Access::tuning(profile));
}

}  // namespace

std::string_view version() noexcept { return LEAPFIND_VERSION; }

Searcher::Searcher(std::string_view pattern, const Options& options)
    : PreparedSearch(prepare(pattern, options)) {}

std::size_t Searcher::find(PaddedText& text, std::size_t from) const noexcept {
  return Access::engine(*this).first(Text(text.view(), text.padding()), from);
}

std::size_t Searcher::count(PaddedText& text, Overlap overlap) const noexcept {
  const Text padded(text.view(), text.padding());
  Cursor cursor(0, overlap);
  return Access::engine(*this).count(padded, padded.starts(width()), cursor);
}

Explanation Searcher::explain(std::string_view text) const {
  return static_cast<const ExactEngine&>(Access::engine(*this)).explain(Text(text));
}

}  // namespace leapfind
