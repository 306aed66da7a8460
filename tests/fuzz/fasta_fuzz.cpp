// The FASTA parser, fed in chunks, against a plain reading line by line.

#include "cli/input/fasta.hpp"
#include "fuzz/check.hpp"

namespace leapfind::test {
namespace {

using Records = std::vector<std::pair<std::string, std::string>>;

bool is_blank(char byte) { return static_cast<unsigned char>(byte) <= ' '; }

std::optional<Records> read_plainly(std::string_view file) {
  Records records;
  for (std::size_t end = 0; (end = file.find_first_of("\r\n")) != npos;
       file.remove_prefix(end + 1)) {
    std::string line(file.substr(0, end));
    while (!line.empty() && (is_blank(line[0]) || line.find_first_of("\xEF\xBB\xBF") == 0))
      line.erase(0, 1);
    if (line.empty() || line[0] == ';') continue;
    if (line[0] == '>') {
      const auto name = std::find_if_not(line.begin() + 1, line.end(), is_blank);
      records.emplace_back(
          std::string(name, std::find_if(name, line.end(), is_blank)).substr(0, 4096), "");
      continue;
    }
    if (records.empty()) return {};
    std::erase_if(line, is_blank);
    records.back().second += line;
  }
  return records;
}

void fuzz(FuzzedDataProvider input) {
  const auto chunk = input.ConsumeIntegralInRange<std::size_t>(1, 100);
  const std::string file = input.ConsumeRemainingBytesAsString() + "\n";
  Records records;
  input::FastaParser parser([&](std::string_view name) { records.emplace_back(name, ""); },
                            [&](std::string_view piece) { records.back().second += piece; });
  bool valid = true;
  for (std::size_t at = 0; valid && at < file.size(); at += chunk)
    valid = parser.feed(file.substr(at, chunk));
  require(read_plainly(file) == (valid ? std::optional(records) : std::nullopt), "records");
}

}  // namespace
}  // namespace leapfind::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  leapfind::test::fuzz({data, size});
  return 0;
}
