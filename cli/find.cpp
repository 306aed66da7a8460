#include <map>

#include "cli/hints.hpp"
#include "cli/pattern.hpp"
#include "cli/search.hpp"

namespace leapfind::cli {
namespace {

class PatternQueries final : public QuerySource {
 public:
  PatternQueries(const PatternArguments& arguments, const SearchArguments& search)
      : arguments_(arguments),
        search_(search),
        pattern_(read_pattern(arguments)),
        raw_(arguments.hex || search.encoding == "raw") {
    // Whatever is wrong with the arguments is said once, before any file is read.
    if (search.encoding && search.encoding != "raw") {
      if (search.fasta)
        throw std::invalid_argument(
            "--fasta reads ASCII, so it takes no --encoding; convert the file with iconv");
      const auto encoding = std::make_shared<const input::Encoding>(*search.encoding, "");
      if (!raw_) prepare(encoding, "");
    }
    if (raw_ || !search.encoding) prepare(nullptr, "");
  }

  const std::vector<std::string>& files() const { return pattern_.files; }

  const input::Query& query_for(input::File& file) override {
    const std::string_view head = file.head();
    const auto name = search_.encoding ? search_.encoding : input::marked_encoding(head);
    // A forced kernel cannot be swapped later, so it gets to see the text first.
    if (!arguments_.plan.kernel.empty()) queries_.clear();
    return prepare(raw_ || !name ? nullptr : std::make_shared<const input::Encoding>(*name, head),
                   arguments_.plan.kernel.empty() ? "" : head);
  }

  std::vector<std::string> hints(input::File& file, const input::Query& query,
                                 const input::Findings& /*findings*/) override {
    return likely_causes(
        file, {arguments_.hex ? "" : std::string_view(pattern_.bytes), query.encoding.get(), raw_,
               arguments_.pattern_file.has_value(), arguments_.ignore_case, search_.fasta});
  }

 private:
  const input::Query& prepare(const std::shared_ptr<const input::Encoding>& encoding,
                              std::string_view sample) {
    const std::string key = encoding ? encoding->name() : "";
    if (const auto known = queries_.find(key); known != queries_.end()) return known->second;
    Options options = pattern_.options;
    options.sample = sample;
    if (!encoding)
      return queries_.emplace(key, input::Query{Searcher(pattern_.bytes, options)}).first->second;
    const Searcher searcher(encoding->encode(pattern_.bytes), options);
    const input::CharacterFilter filter(*encoding, pattern_.bytes, options.ignore_case);
    return queries_.emplace(key, input::Query{searcher, encoding, filter}).first->second;
  }

  const PatternArguments& arguments_;
  const SearchArguments& search_;
  PatternRequest pattern_;
  bool raw_;
  std::map<std::string, input::Query> queries_;  // by encoding
};

}  // namespace

int run_find(const PatternArguments& pattern, const SearchArguments& search) {
  PatternQueries queries(pattern, search);
  return search_files(queries.files(), search, queries);
}

}  // namespace leapfind::cli
