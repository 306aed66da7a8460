#include "files/search/join_stage.hpp"

#include "core/word_rule.hpp"

namespace leapfind::files {

using detail::minus_or_zero;
using std::size_t;

size_t JoinStage::settled_starts(const Block& block) const {
  const std::string_view text = block.text;
  const std::string& line_end = settings_.line_end;
  const size_t settled = minus_or_zero(text.size() + 1, margins_.reach + margins_.after);
  const size_t found = line_end.empty() ? npos : text.substr(settled).rfind(line_end);
  if (found == npos || (block.base + settled + found) % line_end.size() != 0) return settled;
  const size_t next_line = settled + found + line_end.size();
  if (settings_.within_lines) return next_line;
  // A whole word that ends with the line end needs the character after that.
  const size_t longest = margins_.reach - (settings_.whole_words ? detail::WordRule::reach - 1 : 0);
  return std::max(settled, minus_or_zero(next_line + 1, longest));
}

void JoinStage::process(Block& block) {
  block.offsets.follow(carried_offsets_, base_ + carried_.size(), dropped_lines_);
  dropped_lines_ += block.dropped_lines;
  block.holder->prepend(carried_);
  block.text = block.holder->view();
  block.base = base_;
  block.begin = begin_;
  block.end = block.is_last ? block.text.size() : std::max(begin_, settled_starts(block));

  size_t kept_from = minus_or_zero(block.end, margins_.before);
  // Where a character's bytes can look like others, a block has to begin with a character.
  if (settings_.encoding != nullptr && settings_.encoding->hides_characters())
    kept_from = settings_.encoding->whole_characters(block.text.substr(0, kept_from));
  carried_ = block.text.substr(kept_from);
  base_ += kept_from;
  begin_ = block.end - kept_from;
  carried_offsets_.assign_from(block.offsets, base_);
}

}  // namespace leapfind::files
