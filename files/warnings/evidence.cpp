#include "files/warnings/evidence.hpp"

#include <algorithm>

#include <leapfind/leapfind.hpp>

namespace leapfind::files {

Evidence::Evidence(const FileJob& job, const Findings& results)
    : file(job.file),
      findings(results),
      options(job.options),
      has_records(options.format != FileFormat::plain),
      encoding(has_records ? nullptr : job.search.encoding.get()),
      decoded(job.search.decodes),
      head(file.seen()),
      whole(file.seen_whole()),
      found(results.matches > 0) {}

void Evidence::warn(Cause cause, std::string message) {
  if (std::ranges::count(warnings, message, &Warning::message) == 0)
    warnings.push_back({cause, std::move(message)});
}

const std::vector<std::string>& Evidence::samples() {
  constexpr std::size_t pieces = 16;
  constexpr std::size_t piece_size = 16 * detail::kib;
  if (!samples_.empty()) return samples_;
  samples_.emplace_back(head);
  const std::uint64_t last = detail::minus_or_zero(file.size().value_or(0), piece_size);
  for (std::size_t i = 1; last > 0 && i <= pieces; ++i) {
    std::string& piece = samples_.emplace_back(piece_size, '\0');
    piece.resize(file.read_at(last - last / pieces * (pieces - i), writable_bytes(piece)));
  }
  return samples_;
}

bool Evidence::has_bytes(std::string_view bytes) {
  return std::ranges::any_of(samples(),
                             [&](std::string_view sample) { return find(sample, bytes) != npos; });
}

bool Evidence::has_text(std::string_view utf8) {
  try {
    return has_bytes(encoding != nullptr ? encoding->encode(utf8) : std::string(utf8));
  } catch (const std::invalid_argument&) {
    return false;  // the encoding cannot express it
  }
}

std::string Evidence::head_text() const {
  const std::string_view start = head.substr(0, 8 * detail::kib);
  return encoding != nullptr ? encoding->decode(start) : std::string(start);
}

}  // namespace leapfind::files
