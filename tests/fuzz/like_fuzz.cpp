// The input's first line is a LIKE pattern, and the others are rows.

#include "core/messages.hpp"
#include "fuzz/check.hpp"
#include "support/like_oracle.hpp"

namespace leapfind::test {
namespace {

void fuzz_like(FuzzBytes input) {
  std::vector<std::string> rows(1);
  for (const std::uint8_t byte : input.first(std::min<std::size_t>(input.size(), 2000)))
    byte == '\n' ? rows.emplace_back() : rows.back() += static_cast<char>(byte);
  const std::string pattern = rows.front();
  for (const bool ignore_case : {false, true}) {
    const LikePattern prepared(pattern, {ignore_case, ""});
    const std::vector<bool> as_bytes = like_each(prepared, rows, RowType::binary);
    const std::vector<bool> as_strings =
        is_utf8(pattern) ? like_each(prepared, rows, RowType::string) : as_bytes;
    require(wrong_row(pattern, {ignore_case, ""}, rows, RowType::binary, as_bytes) == npos,
            "single rows");
    for (std::size_t i = 0; i < rows.size(); ++i) {
      require(as_bytes[i] == naive_like(rows[i], pattern,
                                        [&](char one, char other) {
                                          return ignore_case ? lower(one) == lower(other)
                                                             : one == other;
                                        }),
              "binary values");
      require(!detail::is_ascii(rows[i] + pattern) || as_strings[i] == as_bytes[i],
              "ASCII strings");
    }
  }
  const std::size_t escapes = pattern.size() - (pattern.find_last_not_of('\\') + 1);
  try {
    const LikePattern accepted(pattern);
    require(escapes % 2 == 0, "an escape at the end");
  } catch (const std::invalid_argument&) {
    require(escapes % 2 == 1, "a refusal");
  }
}

const Fuzzer like_fuzzer("like", fuzz_like);

}  // namespace
}  // namespace leapfind::test
