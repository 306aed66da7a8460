#include "row_lists.hpp"

#include <random>
#include <set>

#include <leapfind/set.hpp>

namespace leapfind::bench {

std::vector<std::string> list_from(std::string_view text, std::string_view searched,
                                   size_t shortest) {
  constexpr std::string_view separators("\n\t ,;()<>\"\0", 11);
  std::vector<std::string> items;
  text = text.substr(0, text.size() / 2);
  for (size_t begin = 0; begin + 40 < text.size();) {
    const size_t end = std::min(text.size(), text.find_first_of(separators, begin + shortest));
    const std::string_view item = text.substr(begin, end - begin);
    if (item.size() <= 40 && item.find_first_of(std::string_view("\n\0", 2)) == npos &&
        separators.find(item[0]) == npos)
      items.emplace_back(item);
    begin = end + 1;
  }
  items = some_of(std::move(items), 4000, 1);
  const std::vector<size_t> counts =
      SetSearcher(items, {.kind = MatchKind::overlapping}).count_each(searched);
  std::vector<std::string> rare;
  for (size_t i = 0; i < items.size(); ++i) {
    if (counts[i] <= 1) rare.push_back(std::move(items[i]));
  }
  return rare;
}

std::vector<std::string> rules_from(std::string_view text, size_t count, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  std::set<std::string> rules;
  for (size_t tries = 0; rules.size() < count && tries < 10 * count; ++tries) {
    const size_t length = 2 + random() % 39;
    rules.emplace(text.substr(random() % (text.size() / 2), length));
  }
  return {rules.begin(), rules.end()};
}

}  // namespace leapfind::bench
