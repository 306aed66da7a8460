#include "tuner/trial.hpp"

#include "hardware/plain_read.hpp"

namespace leapfind::autotune {

using detail::kib;
using std::size_t;

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  const char line_end = text.find('\n') != npos ? '\n' : '\r';
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find(line_end));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    lines.push_back(line.substr(0, line.size() - (line.ends_with('\r') ? 1 : 0)));
  }
  return lines;
}

Trial::Trial(std::string_view text, std::string_view part, size_t call_size, Turns turns,
             const Clock& clock)
    : text_(text),
      part_(part),
      call_size_(call_size == 0 ? text.size() : call_size),
      turns_(turns),
      clock_(&clock) {
  if (call_size != each_line) return;
  lines_ = lines_of(part);
  call_size_ = part.size() / lines_.size();
}

void Trial::warm_up(const detail::Engine& engine, double seconds) {
  // Its race needs long stretches, and has run its course after some tens of them.
  constexpr size_t enough = 32 * detail::mib;
  engine.delay.end();
  const double deadline = (*clock_)() + seconds;
  for (size_t done = 0, size = 32 * kib; done == 0 || (done < enough && (*clock_)() < deadline);
       size = std::min(4 * size, detail::mib)) {
    const std::string_view stretch = next_stretch(size);
    count(engine, stretch);
    done += stretch.size();
  }
}

void Trial::fit(const detail::Engine& engine, double seconds) {
  const size_t least =
      makes_whole_calls() ? std::max(kib, call_size_) : 16 * kib + 16 * engine.shape().longest;
  stretch_size_ = std::max(stretch_size_, least);
  begin_round();
  const double fitting = std::min(1.0 * detail::mib, seconds / time(engine).seconds_per_byte);
  // A budget that is used up leaves less than no time.
  stretch_size_ = static_cast<size_t>(std::max(static_cast<double>(least), fitting));
}

void Trial::begin_round() {
  untimed_ = next_stretch(std::max(stretch_size_ / 4, makes_whole_calls() ? call_size_ : 0));
  timed_ = next_stretch(stretch_size_);
  if (shares_stretches()) plain_read(timed_);
}

Trial::Lap Trial::time(const Count& count) {
  if (!shares_stretches()) begin_round();
  detail::keep(count(untimed_));
  size_t matches = 0;
  const double taken = time_of(*clock_, [&] { matches = count(timed_); });
  return {taken / static_cast<double>(timed_.size()), matches};
}

std::string_view Trial::next_stretch(size_t size) {
  // A random start moves the grid of a kernel with a stride, which would else meet only the cache
  // lines that it left warm.
  const size_t shift = random_() % std::min(4 * kib, part_.size() / 16);
  size = std::min({size, part_.size() - shift, makes_whole_calls() ? npos : call_size_});
  if (position_ + shift + size > part_.size()) position_ = 0;
  const std::string_view stretch = part_.substr(position_ + shift, size);
  position_ += shift + size;
  return stretch;
}

size_t Trial::count(const detail::Engine& engine, std::string_view stretch) const {
  size_t matches = 0;
  if (!lines_.empty()) {
    auto line = std::ranges::lower_bound(lines_, stretch.data(), {}, &std::string_view::data);
    for (; line != lines_.end() && line->data() < stretch.data() + stretch.size(); ++line)
      matches += engine.count_all(*line, Overlap::no);
    return matches;
  }
  if (makes_whole_calls()) {
    for (size_t at = 0; at < stretch.size(); at += call_size_)
      matches += engine.count_all(stretch.substr(at, call_size_), Overlap::no);
    return matches;
  }
  // The engine is shown the whole call, because its plan depends on the size.
  const auto offset = static_cast<size_t>(stretch.data() - text_.data());
  const size_t first = std::min(offset, text_.size() - call_size_);
  detail::Cursor cursor(offset - first);
  return engine.count(detail::Text(text_.substr(first, call_size_)),
                      offset - first + engine.starts(detail::Text(stretch)), cursor);
}

}  // namespace leapfind::autotune
