#include "cli/sought.hpp"

#include <fmt/format.h>

#include <deque>

#include "api/motif_engine.hpp"
#include "api/unicode/utf8proc_data.hpp"
#include "api/unicode_engine.hpp"
#include "cli/numbers.hpp"
#include "core/messages.hpp"
#include "unicode/normal_form.hpp"

namespace leapfind::cli {
namespace {

using std::size_t;

std::string reverse_complement(const std::string& bases) {
  return *detail::literal_of(detail::Access::positions(Motif::literal(bases).reverse_complement()),
                             false);
}

bool lie_within_lines(const std::vector<std::string_view>& patterns) {
  return std::ranges::none_of(patterns,
                              [](std::string_view pattern) { return pattern.find('\n') != npos; });
}

}  // namespace

Sought::Sought(const PatternArguments& arguments, const SearchArguments& search)
    : arguments_(arguments), search_(search), legend_{read_patterns(arguments)} {
  if (arguments.mismatches) mismatches_ = whole_number("-k", *arguments.mismatches, 0, npos);
  if (arguments.unicode && legend_.patterns.size() > max_set_motifs)
    throw std::invalid_argument(fmt::format("-u takes at most {} patterns", max_set_motifs));
  literals_.reserve(legend_.patterns.size());
  for (const GivenPattern& pattern : legend_.patterns) {
    try {
      read(pattern);
    } catch (const std::invalid_argument& error) {
      if (pattern.line > 0) {
        throw input::InputError(arguments.lists[pattern.list],
                                fmt::format("line {}: {}", pattern.line, error.what()));
      }
      if (legend_.patterns.size() == 1) throw;
      throw std::invalid_argument("-e " + quote(pattern.text) + ": " + error.what());
    }
  }
  profile_ = profile_from(arguments.plan);
  legend_.several = !arguments.lists.empty() || arguments.expressions.size() > 1;
  legend_.strands = arguments.both_strands;
  legend_.lengths = legend_.several || legend_.strands || arguments.mismatches || arguments.iupac ||
                    arguments.classes || !is_literal();
  legend_.mismatches = arguments.mismatches.has_value();
  for (size_t i = 0; i < motifs_.size() && mismatches_ > 0 && (search.show || search.json); ++i) {
    for (const Motif& motif : {motifs_[i], motifs_[i].reverse_complement()})
      legend_.positions.push_back(detail::positions_of(motif, arguments.ignore_case));
  }
}

void Sought::read(const GivenPattern& pattern) {
  std::optional<Motif> motif;
  if (arguments_.iupac) motif = Motif::iupac(pattern.text);
  if (arguments_.classes) motif = Motif::classes(pattern.text);
  std::optional<std::string> bytes = pattern.text;
  if (motif) bytes = detail::literal_of(detail::Access::positions(*motif), false);
  if (arguments_.hex) bytes = exact_hex(pattern.text);
  if (bytes && bytes->empty())
    throw std::invalid_argument("the pattern is empty; give at least one byte");
  if (bytes && search_.ignore_space) {
    std::erase_if(*bytes, [](char byte) { return input::white_space.find(byte) != npos; });
    if (bytes->empty())
      throw std::invalid_argument(
          "the pattern is all white space, which --ignore-space leaves out");
  }
  if (arguments_.both_strands && !motif && !arguments_.hex) Motif::iupac(*bytes);
  if (!bytes || mismatches_ > 0 || !motifs_.empty()) {
    if (literals_.size() * (arguments_.both_strands ? 2 : 1) >= max_set_motifs) {
      throw std::invalid_argument(fmt::format(
          "with wildcards or mismatches, there may be at most {} patterns, counting each strand",
          max_set_motifs));
    }
    while (motifs_.size() < literals_.size())
      motifs_.push_back(Motif::literal(literals_[motifs_.size()]));
    if (bytes) motif = Motif::literal(*bytes);
    motifs_.push_back(motif ? *motif : Motif::hex(pattern.text));
  }
  if (arguments_.unicode) {
    const detail::NormalForm form(detail::utf8proc_data, *bytes,
                                  {.ignore_case = arguments_.ignore_case});
    symbols_.push_back(form.codes().size());
  }
  literals_.push_back(bytes.value_or(""));
}

size_t Sought::length_of(size_t pattern) const {
  if (arguments_.unicode) return symbols_[pattern];
  return is_literal() ? literals_[pattern].size() : motifs_[pattern].size();
}

std::vector<input::Origin> Sought::origins(bool longest_first) const {
  std::vector<input::Origin> all;
  for (std::uint32_t pattern = 0; pattern < literals_.size(); ++pattern) {
    all.push_back({pattern, false});
    if (arguments_.both_strands) all.push_back({pattern, true});
  }
  if (longest_first) {
    std::ranges::stable_sort(all, std::greater(),
                             [&](const input::Origin& it) { return length_of(it.pattern); });
  }
  return all;
}

input::Query Sought::query(const std::shared_ptr<const input::Encoding>& encoding,
                           std::string_view sample) const {
  input::Query query{Searcher("")};
  if (is_literal()) {
    query.encoding = encoding;
  } else if (encoding && !encoding->is_utf8()) {
    query.transcoded = encoding;
  }
  // Where a match may still be turned down, it must not hide another.
  query.overlapping =
      (literals_.size() > 1 || arguments_.both_strands) &&
      (search_.overlap || search_.whole_words || arguments_.both_strands || query.encoding);
  query.origins = origins(query.overlapping && !search_.overlap && !arguments_.leftmost_first);
  SetOptions options{.ignore_case = arguments_.ignore_case,
                     .mismatches = mismatches_,
                     .sample = query.transcoded ? "" : sample,
                     .kernel = arguments_.plan.kernel,
                     .profile = profile_};
  if (arguments_.leftmost_first) options.kind = MatchKind::leftmost_first;
  if (query.overlapping) options.kind = MatchKind::overlapping;
  if (arguments_.unicode && !literals_.empty()) {
    query.search = unicode_search(query, options);
  } else {
    query.search = motifs_.empty() ? literal_search(query, options) : motif_search(query, options);
  }
  return query;
}

PreparedSearch Sought::literal_search(input::Query& query, const SetOptions& options) const {
  std::vector<std::string_view> patterns;
  std::deque<std::string> made;
  if (query.encoding) query.filter.emplace(*query.encoding, !arguments_.wide);
  for (const auto [index, reverse] : query.origins) {
    std::string_view pattern = literals_[index];
    if (reverse) pattern = made.emplace_back(reverse_complement(literals_[index]));
    if (query.encoding && options.ignore_case) query.filter->keep_case(patterns.size(), pattern);
    if (query.encoding) pattern = made.emplace_back(query.encoding->encode(pattern));
    patterns.push_back(pattern);
  }
  query.within_lines = lie_within_lines(patterns);
  std::string symbols;
  for (size_t i = 0; i < literals_.size() && search_.sequences(); ++i) symbols += literals_[i];
  query.symbols = input::symbols_in(symbols, options.ignore_case);
  return detail::Access::prepared(SetSearcher(patterns, options));
}

PreparedSearch Sought::motif_search(input::Query& query, const SetOptions& options) const {
  std::vector<Motif> motifs;
  for (const auto [index, reverse] : query.origins)
    motifs.push_back(reverse ? motifs_[index].reverse_complement() : motifs_[index]);
  // A set of most bytes says nothing of the text.
  detail::ByteSet named;
  query.within_lines = mismatches_ == 0;
  for (const Motif& motif : motifs_) {
    for (const auto& words : detail::Access::positions(motif)) {
      const detail::ByteSet set{words};
      if (set.size() <= 128) named |= set;
      query.within_lines = query.within_lines && !set.has('\n');
    }
  }
  std::string symbols;
  named.for_each([&](detail::Byte byte) { symbols += static_cast<char>(byte); });
  query.symbols = input::symbols_in(symbols, options.ignore_case);
  return detail::Access::prepared(SetSearcher(motifs, options));
}

PreparedSearch Sought::unicode_search(input::Query& query, const SetOptions& options) const {
  std::vector<std::string_view> patterns;
  for (const input::Origin& origin : query.origins)
    patterns.emplace_back(literals_[origin.pattern]);
  query.within_lines = lie_within_lines(patterns);
  return detail::Access::prepared(detail::Access::search(detail::unicode_engine(
      detail::utf8proc_data, patterns,
      {options.ignore_case, /*canonical=*/true, options.sample, options.kernel, options.profile},
      options.kind)));
}

}  // namespace leapfind::cli
