#include "corpus.hpp"

#include <algorithm>
#include <random>
#include <set>
#include <stdexcept>

#include <leapfind/input_file.hpp>
#include <leapfind/utf8.hpp>

#include "core/bytes.hpp"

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

std::vector<std::string> near_misses(std::string_view text, size_t count, std::uint64_t seed,
                                     Pieces pieces) {
  std::mt19937_64 random(seed << 32 | count);
  std::set<std::string> distinct;
  while (distinct.size() < count) {
    std::string piece(text.substr(random() % (text.size() - pieces.shortest - 20),
                                  pieces.shortest + random() % 21));
    if (random() % 10 != 0) piece[random() % piece.size()] = text[random() % text.size()];
    const bool printable =
        std::ranges::all_of(piece, [](char it) { return it >= ' ' && it <= '~'; });
    if (!pieces.typable || (printable && piece.find_first_not_of(" >") < 2)) distinct.insert(piece);
  }
  std::vector<std::string> patterns(distinct.begin(), distinct.end());
  std::ranges::shuffle(patterns, random);
  return patterns;
}

std::vector<std::string_view> words_of(std::string_view text) {
  const auto in_word = [](detail::Byte byte) { return byte >= 0x80 || detail::is_letter(byte); };
  std::vector<std::string_view> words;
  for (size_t begin = 0, end = 0; begin < text.size(); begin = ++end) {
    while (end < text.size() && in_word(detail::bytes_of(text)[end])) ++end;
    if (end > begin) words.push_back(text.substr(begin, end - begin));
  }
  return words;
}

std::vector<std::string> some_of(std::vector<std::string> patterns, size_t count,
                                 std::uint64_t seed) {
  std::ranges::sort(patterns);
  patterns.erase(std::unique(patterns.begin(), patterns.end()), patterns.end());
  std::ranges::shuffle(patterns, std::mt19937_64(seed));
  patterns.resize(std::min(count, patterns.size()));
  return patterns;
}

std::string valid_utf8(std::string_view bytes, size_t size) {
  std::string text;
  for (size_t length = 0; !bytes.empty(); bytes.remove_prefix(std::max<size_t>(length, 1)))
    text += bytes.substr(0, length = utf8_length(bytes));
  for (const std::string once = text; text.size() < size;) text += once;
  return text;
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
