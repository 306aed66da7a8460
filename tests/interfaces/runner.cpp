// Runs one search through every driver of C++ and of C, for test_every_driver.py. It reads the case
// as JSON, and prints what each driver found.

#include <leapfind/files.h>

#include <iostream>
#include <nlohmann/json.hpp>

#include <leapfind/columns.hpp>
#include <leapfind/edit.hpp>
#include <leapfind/files.hpp>
#include <leapfind/numeric.hpp>
#include <leapfind/parallel.hpp>
#include <leapfind/stream.hpp>
#include <leapfind/unicode.hpp>

namespace leapfind::test {
namespace {

using Json = nlohmann::json;
using std::size_t;

struct Case {
  std::string searcher;
  std::vector<std::string> patterns;
  int kind = 0;
  bool iupac = false;
  bool ignore_case = false;
  size_t mismatches = 0;
  bool whole_words = false;
  bool both_strands = false;
  std::string path;
};
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Case, searcher, patterns, kind, iupac, ignore_case, mismatches,
                                   whole_words, both_strands, path)

constexpr size_t chunk_size = 7001;

struct Text {
  explicit Text(const std::string& path) : bytes(InputFile(path).read(npos)) {
    for (const size_t offset : Searcher("\n").find_all(bytes))
      line_offsets.push_back(static_cast<std::int64_t>(offset + 1));
  }
  size_t lines() const { return line_offsets.size() - 1; }

  std::string bytes;
  std::vector<std::int64_t> line_offsets{0};
};

template <class AnyMatch>
void add_match(Json& found, const AnyMatch& match) {
  found.push_back({match.offset, match.length, match.pattern});
}

MatchSearch searcher_for(const Case& given) {
  const auto kind = static_cast<MatchKind>(given.kind);
  const std::string& first = given.patterns[0];
  if (given.searcher == "gapped") {
    std::vector<GappedMotif> gapped;
    for (const std::string& pattern : given.patterns)
      gapped.push_back(GappedMotif::classes(pattern));
    if (gapped.size() == 1) return GappedSearcher(gapped[0], {given.ignore_case});
    return SetSearcher(gapped, {kind, given.ignore_case});
  }
  std::vector<Motif> motifs;
  for (const std::string& pattern : given.patterns)
    motifs.push_back(given.iupac ? Motif::iupac(pattern) : Motif::literal(pattern));
  if (given.searcher == "exact")
    return Searcher(first, {.ignore_case = given.ignore_case, .whole_words = given.whole_words});
  if (given.searcher == "motif")
    return MotifSearcher(motifs[0],
                         {.mismatches = given.mismatches, .whole_words = given.whole_words});
  if (given.searcher == "edits")
    return EditSearcher(motifs,
                        {given.mismatches, given.ignore_case, given.kind == 2, given.both_strands});
  if (given.searcher == "numeric")
    return NumericSearcher(Alphabet::digits(), Condition::less(first));
  if (given.searcher == "unicode")
    return UnicodeSearcher(first,
                           {.ignore_case = given.ignore_case, .whole_words = given.whole_words});
  if (given.searcher == "unicode set")
    return UnicodeSetSearcher(given.patterns, {kind, given.ignore_case, true, given.whole_words});
  return SetSearcher(motifs, {.kind = kind,
                              .ignore_case = given.ignore_case,
                              .mismatches = given.mismatches,
                              .whole_words = given.whole_words,
                              .both_strands = given.both_strands});
}

Json in_cpp(const Case& given, const Text& text) {
  const MatchSearch search = searcher_for(given);
  Json results;
  for (const Match match : search.find_all(text.bytes)) add_match(results["buffer"], match);
  Stream stream(search);
  const auto streamed = [&](Match match) { add_match(results["stream"], match); };
  for (size_t at = 0; at < text.bytes.size(); at += chunk_size)
    stream.feed(text.bytes.substr(at, chunk_size), streamed);
  stream.finish(streamed);
  for (const Match match : ParallelSearcher(search, {.threads = 2}).find_matches(text.bytes))
    add_match(results["threads"], match);
  search_file(search, given.path, {.threads = 2},
              [&](const FileMatch& match) { add_match(results["file"], match); });
  std::vector<std::int64_t> counts(text.lines());
  ColumnSearcher(search).count_per_row({text.bytes, text.line_offsets}, counts);
  results["column"] = counts;
  return results;
}

void must(leapfind_status status) {
  if (status != LEAPFIND_OK) throw std::runtime_error(leapfind_last_error());
}

leapfind_set* compiled(const Case& given) {
  const bool has_edits = given.searcher == "edits";
  leapfind_pattern common{};
  common.struct_size = sizeof common;
  if (given.iupac) common.syntax = LEAPFIND_IUPAC;
  if (given.searcher == "gapped") common.syntax = LEAPFIND_CLASSES;
  common.canonical = given.searcher.starts_with("unicode") ? 1 : 0;
  if (given.ignore_case)
    common.ignore_case = common.canonical != 0 ? LEAPFIND_FOLD_FULL : LEAPFIND_FOLD_ASCII;
  common.whole_words = given.whole_words ? 1 : 0;
  (has_edits ? common.edits : common.mismatches) = given.mismatches;
  std::vector<leapfind_pattern> patterns;
  for (const std::string& text : given.patterns) {
    patterns.push_back(common);
    patterns.back().text = text.data();
    patterns.back().size = text.size();
  }
  leapfind_compile_options options{};
  options.struct_size = sizeof options;
  options.flags = (given.both_strands ? unsigned{LEAPFIND_BOTH_STRANDS} : 0U) |
                  (has_edits && given.kind == 2 ? unsigned{LEAPFIND_EVERY_END} : 0U);
  leapfind_set* set = nullptr;
  must(leapfind_compile(
      patterns.data(), patterns.size(),
      has_edits ? LEAPFIND_OVERLAPPING : static_cast<leapfind_match_kind>(given.kind), &options,
      &set));
  return set;
}

// Whichever of the three handles the case needs.
struct Handles {
  explicit Handles(const Case& given) {
    const std::string& first = given.patterns[0];
    if (given.searcher == "exact") {
      const unsigned flags = (given.ignore_case ? unsigned{LEAPFIND_IGNORE_CASE} : 0U) |
                             (given.whole_words ? unsigned{LEAPFIND_WHOLE_WORDS} : 0U);
      must(leapfind_searcher_new(first.data(), first.size(), flags, &searcher));
    } else if (given.searcher == "numeric") {
      must(leapfind_numeric_new_compare("0123456789", 10, 0, LEAPFIND_LESS, first.data(),
                                        first.size(), &numeric));
    } else {
      set = compiled(given);
    }
  }
  Handles(const Handles&) = delete;
  Handles& operator=(const Handles&) = delete;
  ~Handles() {
    leapfind_searcher_free(searcher);
    leapfind_numeric_free(numeric);
    leapfind_set_free(set);
  }

  const leapfind_set* any() const {
    if (searcher != nullptr) return leapfind_searcher_as_set(searcher);
    return numeric != nullptr ? leapfind_numeric_as_set(numeric) : set;
  }

  leapfind_searcher* searcher = nullptr;
  leapfind_numeric* numeric = nullptr;
  leapfind_set* set = nullptr;
};

Json in_c(const Case& given, const Text& text) {
  const Handles handles(given);
  const auto add_batch = [](const leapfind_match* matches, size_t count, void* found) {
    for (const leapfind_match& match : std::span(matches, count))
      add_match(*static_cast<Json*>(found), match);
    return 0;
  };
  Json results;
  leapfind_set_find_all(handles.any(), text.bytes.data(), text.bytes.size(), add_batch,
                        &results["buffer"]);

  leapfind_stream* stream = nullptr;
  must(leapfind_stream_new_set(handles.any(), &stream));
  for (size_t at = 0; at < text.bytes.size(); at += chunk_size)
    leapfind_stream_feed_set(stream, &text.bytes[at], std::min(chunk_size, text.bytes.size() - at),
                             add_batch, &results["stream"]);
  leapfind_stream_finish(stream, add_batch, &results["stream"]);
  leapfind_stream_free(stream);

  const auto add_one = [](const leapfind_file_match* match, void* found) {
    add_match(*static_cast<Json*>(found), *match);
    return 0;
  };
  must(leapfind_search_file(handles.any(), given.path.c_str(), nullptr, add_one, &results["file"],
                            nullptr));

  leapfind_rows* rows = nullptr;
  must(leapfind_rows_new_set(handles.any(), &rows));
  const leapfind_column column{
      text.bytes.data(), text.bytes.size(), text.line_offsets.data(), 64, text.lines(), nullptr, 0};
  std::vector<std::int64_t> counts(text.lines());
  must(leapfind_rows_search(rows, LEAPFIND_ROW_COUNT, &column, counts.data()));
  leapfind_rows_free(rows);
  results["column"] = counts;
  return results;
}

}  // namespace
}  // namespace leapfind::test

int main() {
  using namespace leapfind::test;  // NOLINT(google-build-using-namespace)
  const auto given = Json::parse(std::cin).get<Case>();
  const Text text(given.path);
  std::cout << Json{{"C++", in_cpp(given, text)}, {"C", in_c(given, text)}};
}
