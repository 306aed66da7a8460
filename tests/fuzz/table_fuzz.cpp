// Any text is a table of sequences or is refused. Cells that are quoted come back as they were.

#include "files/records/sequence_table.hpp"
#include "fuzz/check.hpp"

namespace leapfind::test {
namespace {

void read_any(const std::string& text) {
  try {
    for (const ListedPattern& pattern : files::sequences_in_table(text))
      require(!pattern.text.empty() && pattern.text.find(' ') == npos && pattern.line > 0,
              "a pattern");
  } catch (const files::TableError& error) {
    require(*error.what() != '\0', "the message");
  }
}

void read_quoted(const std::string& name) {
  std::string quoted = "\"";
  for (const char byte : name) quoted.append(byte == '"' ? 2 : 1, byte);
  const auto rows = files::rows_of_table("sep=,\n" + quoted + "\",ACGT\r\nlast");
  require(rows.size() == 2 && rows[0].cells == std::vector<std::string>{name, "ACGT"}, "the cells");
}

void fuzz_table(FuzzBytes data) {
  const std::string text(data.begin(), data.end());
  read_any(text);
  read_quoted("<" + text + ">");
}

const Fuzzer table_fuzzer("table", fuzz_table);

}  // namespace
}  // namespace leapfind::test
