#include "set/set_problem.hpp"

#include <numeric>

#include "set/buckets.hpp"

namespace leapfind::detail {

extern constinit const Kernel trie_kernel;

namespace {

MatchShape shape_of_set(const PatternList& patterns, MatchKind kind) {
  MatchShape shape{patterns.size() == 0 ? 1 : npos, 1, /*uniform=*/false,
                   kind != MatchKind::overlapping};
  for (size_t i = 0; i < patterns.size(); ++i) {
    shape.shortest = std::min(shape.shortest, patterns[i].size());
    shape.longest = std::max(shape.longest, patterns[i].size());
  }
  return shape;
}

// Whether looking a 4-gram up at every byte costs less than a second pass with a table. On near
// misses of the development corpus, the two break even at about this many expected candidates a
// byte.
bool has_rare_4_grams(const Dictionary& dictionary, const TextModel& text) {
  constexpr double most_candidates = 0.25;
  double candidates = 0;
  for (size_t entry = 0; entry < dictionary.size() && candidates <= most_candidates; ++entry) {
    const auto alone = [&](size_t at) {
      return 2e-4 + text.bytes.frequency(dictionary.bytes_of(entry)[at]);
    };
    double rarest = 1;
    for (size_t at = 0; at + 4 <= std::min<size_t>(dictionary.length_of(entry), 16); ++at)
      rarest = std::min(rarest, alone(at) * text.after_a_match(alone(at + 1)) *
                                    text.after_a_match(alone(at + 2)) *
                                    text.after_a_match(alone(at + 3)));
    candidates += rarest;
  }
  return candidates <= most_candidates;
}

}  // namespace

TextModel text_like(Text sample, Text entries) {
  if (sample.size >= TextModel::shortest_sample)
    return TextModel::measure(sample, ByteModel::large_sample);
  if (entries.size == 0) return TextModel::typical();
  if (entries.size < TextModel::shortest_sample)
    return TextModel::guess({entries.data, entries.size});
  TextModel model = TextModel::measure(entries, ByteModel::large_sample);
  model.sampled = false;
  model.category = 0;
  return model;
}

SetProblem::SetProblem(const PatternList& patterns, MatchKind kind, bool ignore_case, Text sample,
                       const Costs& costs, const std::optional<Plan>& plan)
    : Problem(set_kind, shape_of_set(patterns, kind)),
      patterns_(patterns.count()),
      dictionary_(patterns, kind, ignore_case),
      text_(text_like(sample, dictionary_.bytes())) {
  if (dictionary_.size() == 0) return;
  // Short entries leave no filter much to skip, so a table is worth more memory to them.
  const size_t table_budget =
      std::max((shape().shortest < 5 ? 16 : 4) * mib, 2 * dictionary_.bytes().size);
  // Long entries of a large alphabet are filtered far faster than any table is read.
  const bool dense = shape().shortest < 8 || text_.alphabet < two_symbols;
  if (dense && shape().longest <= TransitionTable::longest_entry &&
      TransitionTable::size_for(dictionary_, npos) <= table_budget)
    whole_table_.emplace(dictionary_, npos);
  const IndexLayout layout = IndexLayout::in(plan);
  choose_split(table_budget, layout.split);
  if (short_entries_ < dictionary_.size()) make_indexes(costs.limits, layout);
  if (short_entries_ > 0 && !indexes_.empty()) short_table_.emplace(dictionary_, split_);
  const bool suits_a_trie = dictionary_.size() > BucketEntries::most && shape().shortest < 8 &&
                            text_.alphabet >= few_symbols;
  if (!suits_a_trie && !(plan && plan->kernel == &trie_kernel)) return;
  if (std::vector<TrieCell> cells = trie_cells(dictionary_); !cells.empty())
    trie_ = std::make_unique<const EntryTrie>(dictionary_, std::move(cells), costs);
}

void SetProblem::choose_split(size_t table_budget, std::optional<size_t> wanted) {
  constexpr size_t longest_split = IndexLayout::longest_split;
  constexpr size_t few = 8;
  // With more, the eight buckets let too much through.
  constexpr size_t most_in_buckets = 48;
  // How many entries are shorter than each length.
  std::array<size_t, longest_split + 2> shorter{};
  for (size_t entry = 0; entry < dictionary_.size(); ++entry)
    ++shorter[std::min(dictionary_.length_of(entry), longest_split) + 1];
  std::inclusive_scan(shorter.begin(), shorter.end(), shorter.begin());

  const size_t shortest = shape().shortest;
  size_t past_few = 1;
  while (past_few < longest_split && shorter[past_few + 1] <= few) ++past_few;
  split_ = shortest;
  const auto lower_to_fit = [&] {
    while (split_ > shortest && TransitionTable::size_for(dictionary_, split_) > table_budget)
      --split_;
  };
  if (wanted) {
    split_ = std::min(*wanted, shape().longest);
    lower_to_fit();
  } else if (dictionary_.size() > 4 * few && past_few >= 8 && past_few + 3 >= 2 * shortest) {
    // A second pass pays if it doubles the stride of 4-grams.
    split_ = past_few;
  } else if (shortest == 4 && has_rare_4_grams(dictionary_, text_)) {
    // No table is needed, but `buckets` may take the shortest if that triples the stride.
    for (size_t split = 6;
         split <= 8 && shorter[split] <= most_in_buckets && shorter[split] < dictionary_.size() / 4;
         ++split)
      split_ = split;
  } else if (shortest < 5) {
    // Where the short entries need a table anyway, it may as well take those that keep the stride
    // of the rest short, as long as it stays small. The tuner finds that for most lists of rules.
    constexpr size_t later = 12;
    const bool has_room = shorter[8] > most_in_buckets && 2 * shorter[later] < dictionary_.size() &&
                          TransitionTable::size_for(dictionary_, later) <= table_budget / 4;
    split_ = has_room ? later : 8;
    lower_to_fit();
  }
  split_ = std::max(split_, shortest);
  short_entries_ = split_ > shortest ? shorter[split_] : 0;
}

// Shorter grams allow a longer stride, and pass more often. The race chooses between the best two.
void SetProblem::make_indexes(const autotune::Limits& limits, const IndexLayout& layout) {
  // A second index would take much memory for a large set. For a tiny one, which `buckets` mostly
  // serves, it would take a fifth of the time that the set takes to make.
  const bool keeps_one = dictionary_.size() > 8 * kib || dictionary_.size() <= 8;
  for (const size_t q : {8U, 6U, 5U, 4U}) {
    if (!indexes_.empty() && q >= indexes_.back().q()) continue;
    indexes_.emplace_back(dictionary_, split_, std::min(layout.q.value_or(q), split_), layout,
                          text_);
    const bool worse = indexes_.size() > 1 && indexes_.back().cost() > indexes_.end()[-2].cost();
    if (worse || layout.q || dictionary_.size() > 128 * kib) break;
  }
  std::ranges::sort(indexes_, {}, &GramIndex::cost);
  indexes_.erase(
      indexes_.begin() + std::min<std::ptrdiff_t>(keeps_one ? 1 : 2, std::ssize(indexes_)),
      indexes_.end());
  for (GramIndex& index : indexes_) index.build(limits, layout);
}

Outline SetProblem::outline() const {
  const ByteSet bytes = ByteSet::of(dictionary_.bytes().view());
  return {.form = Outline::Form::literal,
          .folds_case = dictionary_.caseless(),
          .kind = dictionary_.kind(),
          .named_bytes = bytes,
          .spans_lines = bytes.has('\n'),
          .patterns = patterns_};
}

void SetProblem::each_pattern(const PatternVisitor& visit) const {
  for (size_t entry = 0; entry < dictionary_.size(); ++entry) {
    for (const uint32_t index : dictionary_.indices_of(entry))
      visit(index, Text(dictionary_.bytes_of(entry), dictionary_.length_of(entry)).view());
  }
}

bool SetProblem::verify(Text text, const Match& match) const {
  size_t work = 0;
  for (size_t entry = 0; entry < dictionary_.size(); ++entry) {
    if (dictionary_.length_of(entry) == match.extent.length &&
        dictionary_.occurs_at(entry, text, match.offset, work))
      return std::ranges::binary_search(dictionary_.indices_of(entry), match.extent.pattern);
  }
  return false;
}

}  // namespace leapfind::detail
