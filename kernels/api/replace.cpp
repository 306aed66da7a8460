// A text with its matches replaced.

#include "compile/access.hpp"
#include "compile/rewrite.hpp"
#include "engine/progress.hpp"
#include "engine/replacing.hpp"

namespace leapfind {

std::string MatchSearch::replace(std::string_view text, const Replacements& replacements,
                                 const std::function<void()>& on_progress) const {
  const detail::ReplacementTable table(engine_->problem(), replacements);
  const detail::Engine& engine = *detail::for_replacing(*this).engine_;
  const detail::Text bytes(text);
  const std::size_t from = engine.first_possible(bytes, 0);
  if (from == npos) return std::string(text);

  std::string result;
  result.reserve(text.size());
  std::size_t copied = 0;
  detail::Match last;
  const auto replace_last = [&] {
    if (!last.found()) return;
    result.append(text, copied, last.offset - copied).append(table[last.extent.pattern]);
    copied = last.end();
  };
  // Two strands drop their overlaps apart, and a match that is kept on one may lose to the other's.
  detail::Cursor cursor(from, engine.shape().two_strands ? Overlap::yes : Overlap::no);
  const detail::OnProgress nothing = [] {};
  search_in_steps(engine, bytes, from, on_progress ? on_progress : nothing, [&](std::size_t end) {
    engine.each_batch(bytes, end, cursor, 0, [&](const detail::MatchBatch& matches) {
      for (std::size_t i = 0; i < matches.size(); ++i) {
        if (last.found() && !follows_apart(last, matches[i])) continue;
        replace_last();
        last = matches[i];
      }
      return true;
    });
    return end < engine.starts(bytes);
  });
  replace_last();
  result.append(text, copied);
  return result;
}

}  // namespace leapfind
