#include <map>

#include "cli/search.hpp"
#include "cli/sought.hpp"
#include "cli/platform/terminal.hpp"
#include "core/messages.hpp"

namespace leapfind::cli {
namespace {

using SharedQuery = std::shared_ptr<const input::Query>;

// Warnings cost time for each pattern, so a few stand for a large set.
std::vector<std::string> typical_patterns(const Sought& sought) {
  constexpr std::size_t most = 4;
  const std::vector<std::string>& all = sought.literals();
  std::vector<std::string> few(all.data(), all.data() + std::min(all.size(), most));
  if (const auto other = std::ranges::find_if_not(all, detail::is_ascii);
      other != all.end() && other - all.begin() >= std::ssize(few))
    few.push_back(*other);
  return few;
}

class PatternQueries final : public QuerySource {
 public:
  PatternQueries(const PatternArguments& arguments, const SearchArguments& search)
      : arguments_(arguments),
        search_(search),
        sought_(arguments, search),
        typical_(typical_patterns(sought_)),
        ambiguous_(search.sequences() && !arguments.hex && !arguments.classes &&
                   std::ranges::any_of(sought_.literals(), has_ambiguity_code)) {
    if (typical_.empty() && !search.no_hints) complain("warning: the list has no pattern");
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
    for (const std::string& pattern : typical_) add_hints_for(pattern, evidence, hints);
    if (ambiguous_) add_ambiguity_hint(evidence, hints);
  }
  bool seeks_bytes() const override { return arguments_.hex || arguments_.wide; }
  const Legend& legend() const override { return sought_.legend(); }

 private:
  void add_hints_for(std::string_view pattern, Evidence& evidence, Hints& hints) const {
    if (arguments_.pattern_file) add_pattern_file_hints(evidence, pattern, hints);
    if (search_.encoding == "raw" ||
        (!search_.sequences() && add_encoding_hints(evidence, pattern, hints)))
      return;
    // A motif is taken for some bases of no particular kind.
    add_sequence_hints(evidence, pattern.empty() ? "NN" : pattern, hints);
    if (!search_.sequences() && !arguments_.classes) add_text_hints(evidence, pattern, hints);
    if (!search_.sequences() && !arguments_.unicode)
      add_spelling_hints(evidence, pattern, arguments_.ignore_case, hints);
  }

  SharedQuery prepare_plain(std::string_view sample) const {
    return prepare(
        arguments_.wide ? std::make_shared<const input::Encoding>("UTF-16LE", "") : nullptr,
        sample);
  }
  SharedQuery prepare(const std::shared_ptr<const input::Encoding>& encoding,
                      std::string_view sample) const {
    return std::make_shared<const input::Query>(sought_.query(encoding, sample));
  }

  const PatternArguments& arguments_;
  const SearchArguments& search_;
  Sought sought_;
  std::vector<std::string> typical_;
  bool ambiguous_;
  SharedQuery plain_;
  std::map<std::string, SharedQuery> converted_;  // by encoding
};

}  // namespace

int run_find(const PatternArguments& pattern, const SearchArguments& search) {
  PatternQueries queries(pattern, search);
  return search_files(files_in(pattern), search, queries);
}

}  // namespace leapfind::cli
