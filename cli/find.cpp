#include <map>

#include "cli/pattern.hpp"
#include "cli/search.hpp"

namespace leapfind::cli {
namespace {

using SharedQuery = std::shared_ptr<const input::Query>;

class PatternQueries final : public QuerySource {
 public:
  PatternQueries(const PatternArguments& arguments, const SearchArguments& search)
      : arguments_(arguments), search_(search), pattern_(read_pattern(arguments)) {
    if (search.ignore_space) {
      std::erase_if(pattern_.bytes,
                    [](char byte) { return input::white_space.find(byte) != npos; });
      if (pattern_.bytes.empty())
        throw std::invalid_argument(
            "the pattern is all white space, which --ignore-space leaves out");
    }
    // Whatever is wrong with the arguments is said once, before any file is read.
    if (search.encoding && search.encoding != "raw") {
      const auto encoding = std::make_shared<const input::Encoding>(*search.encoding, "");
      if (!seeks_bytes() && !search.sequences()) {
        converted_[encoding->name()] = prepare(encoding, "");
        return;
      }
    }
    plain_ = prepare_plain("");
  }

  const std::vector<std::string>& files() const { return pattern_.files; }

  SharedQuery query_for(input::File& file, const std::optional<std::string>& name) override {
    const std::string_view head = file.head();
    // A forced kernel cannot be swapped later, so it gets to see the text first.
    const bool forced = !arguments_.plan.kernel.empty();
    if (!name) return forced ? prepare_plain(head) : plain_;
    const auto encoding = std::make_shared<const input::Encoding>(*name, head);
    SharedQuery& known = converted_[encoding->name()];
    if (!known || forced) known = prepare(encoding, forced ? head : "");
    return known;
  }

  void add_hints(Evidence& evidence, Hints& hints) const override {
    if (arguments_.hex || arguments_.wide) return;
    const std::string_view pattern = pattern_.bytes;
    if (arguments_.pattern_file) add_pattern_file_hints(evidence, pattern, hints);
    if (search_.encoding == "raw" ||
        (!search_.sequences() && add_encoding_hints(evidence, pattern, hints)))
      return;
    add_sequence_hints(evidence, pattern, hints);
    if (!search_.sequences()) add_text_hints(evidence, pattern, arguments_.ignore_case, hints);
  }
  bool seeks_bytes() const override { return arguments_.hex || arguments_.wide; }

 private:
  SharedQuery prepare_plain(std::string_view sample) const {
    return prepare(
        arguments_.wide ? std::make_shared<const input::Encoding>("UTF-16LE", "") : nullptr,
        sample);
  }

  SharedQuery prepare(const std::shared_ptr<const input::Encoding>& encoding,
                      std::string_view sample) const {
    Options options = pattern_.options;
    options.sample = sample;
    const std::string& pattern = pattern_.bytes;
    const auto query = std::make_shared<input::Query>(
        input::Query{Searcher(encoding ? encoding->encode(pattern) : pattern, options), encoding});
    if (encoding) query->filter.emplace(*encoding, pattern, options.ignore_case, !arguments_.wide);
    query->symbols = input::symbols_in(pattern, options.ignore_case);
    return query;
  }

  const PatternArguments& arguments_;
  const SearchArguments& search_;
  PatternRequest pattern_;
  SharedQuery plain_;
  std::map<std::string, SharedQuery> converted_;  // by encoding
};

}  // namespace

int run_find(const PatternArguments& pattern, const SearchArguments& search) {
  PatternQueries queries(pattern, search);
  return search_files(queries.files(), search, queries);
}

}  // namespace leapfind::cli
