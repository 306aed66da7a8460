#include "field.hpp"

#include "hardware/plain_read.hpp"

namespace leapfind::bench {

Field::Field(std::string_view text, std::vector<std::string> patterns, size_t Tally::*result)
    : text_(text),
      patterns_(std::make_shared<const std::vector<std::string>>(std::move(patterns))),
      result_(result) {
  for (const std::string& pattern : *patterns_) {
    expected_.push_back(peers().front().prepare(pattern)(text).*result);
  }
}

Field& Field::add(const std::string& name, const Options& options, const Operation& operation) {
  std::vector<Searcher> searchers;
  for (const std::string& pattern : *patterns_) searchers.emplace_back(pattern, options);
  const auto run = [searchers, operation, text = text_](size_t trial) {
    return operation(searchers[trial], text);
  };
  contenders_.push_back({name, run, expected_});
  return *this;
}

Field& Field::add_ours(const Settings& settings, const Operation& operation) {
  add("leapfind", {}, operation);
  return settings.profile ? add("tuned", {.profile = settings.profile}, operation) : *this;
}

Field& Field::add_rival(const std::string& name,
                        const std::function<Search(std::string_view)>& prepare) {
  std::vector<Search> searches;
  for (const std::string& pattern : *patterns_) searches.push_back(prepare(pattern));
  const auto run = [searches, alive = patterns_, text = text_, result = result_](size_t trial) {
    return searches[trial](text).*result;
  };
  if (searches.front()) contenders_.push_back({name, run, expected_});
  return *this;
}

Field& Field::add_peers(std::string_view except) {
  for (const Peer& peer : peers()) {
    if (except.empty() || !peer.name.starts_with(except)) add_rival(peer.name, peer.prepare);
  }
  return *this;
}

Field& Field::add_read() {
  contenders_.push_back(
      {"read", [text = text_](size_t /*trial*/) { return autotune::plain_read(text); }});
  return *this;
}

Field& Field::expect(std::vector<size_t> results) {
  expected_ = std::move(results);
  return *this;
}

void Lineup::add(const std::string& name, const Search& search, Checking checking) {
  if (!search) return;
  const auto known = std::ranges::find(entries_, name, &Entry::name);
  (known != entries_.end() ? *known : entries_.emplace_back(Entry{name, checking, {}}))
      .searches.push_back(search);
}

Contest Lineup::contest(size_t rounds) const {
  std::vector<size_t> expected;
  for (const Search& search : entries_.front().searches) expected.push_back(search(text_).count);
  Contest contest{text_.size(), expected.size(), {}, rounds, text_};
  for (const Entry& entry : entries_) {
    const auto run = [searches = entry.searches, text = text_](size_t trial) {
      return searches[trial](text).count;
    };
    contest.contenders.push_back(
        {entry.name, run, entry.checking == checked ? expected : std::vector<size_t>()});
  }
  return contest;
}

std::shared_ptr<Sheet> grid_sheet(const std::string& name, const Settings& settings,
                                  const GridCell& prepare, std::span<const size_t> lengths) {
  auto sheet = std::make_shared<Sheet>(name);
  for (const Sample& text : settings.texts) {
    for (const size_t m : lengths) {
      sheet->add(text.name, std::to_string(m), [&, prepare, m] {
        return prepare(text, cut_patterns(text.text, m, 10, settings.seed));
      });
    }
  }
  return sheet;
}

}  // namespace leapfind::bench
