#include <fmt/format.h>

#include "cli/condition.hpp"
#include "cli/hints.hpp"
#include "cli/input/formats.hpp"
#include "cli/search.hpp"
#include "core/messages.hpp"

namespace leapfind::cli {
namespace {

class WindowQueries final : public QuerySource {
 public:
  WindowQueries(const WhereArguments& arguments, const SearchArguments& search)
      : search_(search), alphabet_(alphabet_from(arguments)), query_{searcher_from(arguments)} {
    // Every valid window is a multiple of 1.
    query_.witness = NumericSearcher(alphabet_, Condition::multiple_of(1, query_.search.width()));
    if (!search.encoding || search.encoding == "raw") return;
    const input::Encoding encoding(*search.encoding, "");
    if (encoding.hides_characters() ||
        encoding.encode(alphabet_.symbols()) != alphabet_.symbols()) {
      throw std::invalid_argument(needs_converting(encoding.name()));
    }
  }

  const input::Query& query_for(input::File& file) override {
    const auto marked = input::marked_encoding(file.head());
    if (marked && !search_.encoding && alphabet_.size() < 256)
      throw std::invalid_argument(needs_converting(*marked));
    return query_;
  }

  std::vector<std::string> hints(input::File& file, const input::Query& /*query*/,
                                 const input::Findings& findings) override {
    std::vector<std::string> causes =
        likely_causes(file, {.pattern = {}, .raw = true, .fasta = search_.fasta});
    if (findings.witnessed) return causes;
    const std::string_view head = file.seen();
    const auto in_other_case = [&](char byte) {
      return detail::is_letter(static_cast<detail::Byte>(byte)) && alphabet_.digit(byte) < 0 &&
             alphabet_.digit(static_cast<char>(byte ^ detail::case_bit)) >= 0;
    };
    std::string remedy = std::ranges::any_of(head, in_other_case)
                             ? "some letters are in the other case, so try -i"
                             : "check --alphabet, or take out separators with 'tr -d'";
    if (const auto wide = input::unmarked_encoding(head)) remedy = needs_converting(*wide);
    causes.push_back(
        fmt::format("there is no valid window at all, of {} symbols in a row from {}; {}",
                    query_.search.width(), detail::quote(alphabet_.symbols()), remedy));
    return causes;
  }

 private:
  static std::string needs_converting(const std::string& encoding) {
    return fmt::format(
        "where reads one byte as one symbol, so pipe {0} through 'iconv -f {0} -t UTF-8'",
        encoding);
  }

  const SearchArguments& search_;
  Alphabet alphabet_;
  input::Query query_;
};

}  // namespace

int run_where(const WhereArguments& arguments, const SearchArguments& search,
              const std::vector<std::string>& files) {
  WindowQueries queries(arguments, search);
  return search_files(files, search, queries);
}

}  // namespace leapfind::cli
