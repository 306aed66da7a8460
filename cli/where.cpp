#include <fmt/format.h>

#include "cli/condition.hpp"
#include "cli/search.hpp"

namespace leapfind::cli {
namespace {

class WindowQueries final : public QuerySource {
 public:
  WindowQueries(const WhereArguments& arguments, const SearchArguments& search)
      : alphabet_(alphabet_from(arguments)),
        query_(std::make_shared<input::Query>(input::Query{searcher_from(arguments)})) {
    // Every valid window is a multiple of 1.
    if (!search.no_hints)
      query_->witness =
          NumericSearcher(alphabet_, Condition::multiple_of(1, query_->search.width()));
    std::string accepted;
    for (char byte = '0'; byte <= 'z'; ++byte)
      accepted.append(alphabet_.digit(byte) >= 0 ? 1 : 0, byte);
    query_->symbols = input::symbols_in(accepted, false);
    if (search.encoding && search.encoding != "raw") check(input::Encoding(*search.encoding, ""));
  }

  std::shared_ptr<const input::Query> query_for(input::File& file,
                                                const std::optional<std::string>& name) override {
    if (!name) return query_;
    const auto encoding = std::make_shared<const input::Encoding>(*name, file.head());
    check(*encoding);
    if (encoding->unit() == 1) return query_;
    auto narrowing = std::make_shared<input::Query>(*query_);
    narrowing->narrowed = encoding;
    return narrowing;
  }

  void add_hints(Evidence& evidence, Hints& hints) const override {
    add_window_hints(evidence, alphabet_, query_->search.width(), hints);
  }
  bool seeks_bytes() const override { return alphabet_.size() == 256; }
  const Legend& legend() const override { return legend_; }

 private:
  void check(const input::Encoding& encoding) const {
    std::string symbols = encoding.encode(alphabet_.symbols());
    if (encoding.unit() > 1) std::erase(symbols, '\0');
    if (!encoding.hides_characters() && symbols == alphabet_.symbols()) return;
    throw std::invalid_argument(fmt::format(
        "where reads one code unit as one symbol, so pipe {0} through 'iconv -f {0} -t UTF-8'",
        encoding.name()));
  }

  Alphabet alphabet_;
  std::shared_ptr<input::Query> query_;
  Legend legend_;
};

}  // namespace

int run_where(const WhereArguments& arguments, const SearchArguments& search,
              const std::vector<std::string>& files) {
  WindowQueries queries(arguments, search);
  return search_files(files, search, queries);
}

}  // namespace leapfind::cli
