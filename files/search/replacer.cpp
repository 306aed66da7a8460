#include "files/search/replacer.hpp"

#include "compile/access.hpp"

namespace leapfind::files {
namespace {

// Short pieces are put together, so that the sink is not called twice for each match.
constexpr std::size_t longest_pending = 32 * detail::kib;

Replacements encoded_replacements(const FileJob& job) {
  const Replacements& given = *job.options.replace;
  const Encoding* const encoding = job.search.encoding.get();
  if (encoding == nullptr || encoding->is_utf8()) return given;
  std::vector<std::string> texts = given.texts();
  try {
    for (std::string& text : texts) text = encoding->encode(text);
  } catch (const std::invalid_argument& error) {
    throw InputError(job.file.name(),
                     std::string("a replacement does not fit its encoding: ") + error.what());
  }
  return given.is_list() ? Replacements(texts) : Replacements(texts[0]);
}

}  // namespace

Replacer::Replacer(const FileJob& job, FileSink give)
    : Selector("match", job.options, job.file.name(), {}),
      texts_(encoded_replacements(job)),
      table_(detail::Access::engine(job.given).problem(), texts_),
      write_(std::move(give)) {}

bool Replacer::note(const FileMatch& match) {
  const detail::Match next{
      match.offset,
      {static_cast<std::uint32_t>(match.length), static_cast<std::uint32_t>(match.pattern)}};
  if (matches_.empty() ? next.offset < free_from_ : !follows_apart(matches_.back(), next))
    return false;
  matches_.push_back(next);
  return true;
}

// A match may reach beyond the bytes that have arrived. Its rest is skipped when it comes.
void Replacer::pass_before(std::uint64_t decided) {
  decided = std::min(decided, end());
  auto next = matches_.begin();
  for (; next != matches_.end() && next->offset < decided; ++next) {
    copy_until(next->offset);
    pending_ += table_[next->extent.pattern];
    free_from_ = next->end();
    if (pending_.size() >= longest_pending) flush();
  }
  matches_.erase(matches_.begin(), next);
  copy_until(decided);
  flush();
}

void Replacer::copy_until(std::uint64_t offset) {
  if (const std::uint64_t replaced = std::min(free_from_, offset); replaced > passed())
    pass(bytes_up_to(replaced), false);
  if (offset <= passed()) return;
  const std::string_view bytes = bytes_up_to(offset);
  if (bytes.size() < longest_pending) {
    pending_ += bytes;
  } else {
    flush();
    write_({.offset = passed(), .length = bytes.size(), .bytes = bytes});
  }
  pass(bytes, false);
}

void Replacer::flush() {
  if (!pending_.empty()) write_({.offset = passed(), .length = pending_.size(), .bytes = pending_});
  pending_.clear();
}

}  // namespace leapfind::files
