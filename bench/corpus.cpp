#include "corpus.hpp"

#include <algorithm>
#include <random>
#include <stdexcept>

#include <leapfind/input_file.hpp>

namespace leapfind::bench {

using std::size_t;

std::vector<Sample> read_texts(const std::filesystem::path& folder) {
  constexpr size_t shortest = 8192;
  std::vector<Sample> texts;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (!entry.is_regular_file() || entry.file_size() < shortest) continue;
    texts.push_back({entry.path().filename(), InputFile(entry.path()).read(5'000'000)});
  }
  if (texts.empty()) throw std::runtime_error(folder.native() + " has no file of 8 KiB or more");
  std::ranges::sort(texts, {}, &Sample::name);
  return texts;
}

std::string random_text(std::string_view symbols, size_t size, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  std::string text(size, '\0');
  for (char& symbol : text) symbol = symbols[(random() >> 32) * symbols.size() >> 32];
  return text;
}

std::vector<std::string> cut_patterns(std::string_view text, size_t length, size_t count,
                                      std::uint64_t seed) {
  std::mt19937_64 random(seed << 32 | length);
  std::vector<std::string> patterns(count);
  for (std::string& pattern : patterns) {
    pattern = text.substr(random() % (text.size() - length + 1), length);
  }
  return patterns;
}

std::string& gigabyte_of(const Sample& text) {
  static std::string buffer;
  buffer.resize(1'000'000'000);
  static std::string holds;
  if (std::exchange(holds, text.name) == text.name) return buffer;
  for (size_t filled = 0; filled < buffer.size();) {
    filled += text.text.copy(&buffer[filled], buffer.size() - filled);
  }
  return buffer;
}

}  // namespace leapfind::bench
