#include "cli/condition.hpp"
#include "cli/file_options.hpp"
#include "cli/search.hpp"

namespace leapfind::cli {

int run_where(const WhereArguments& arguments, const SearchArguments& search,
              const std::vector<std::string>& files) {
  const FileOptions options =
      file_options_from(search, /*seeks_bytes=*/alphabet_from(arguments).size() == 256);
  const FileSearcher searcher(searcher_from(arguments), options);
  return search_files(files, {search, options, Legend(),
                              [&](InputFile& /*file*/) { return FileSearcher(searcher); }});
}

}  // namespace leapfind::cli
