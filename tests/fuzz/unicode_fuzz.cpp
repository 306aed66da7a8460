// The Unicode search against ICU, on hard characters and malformed bytes.

#include <numeric>

#include "fuzz/check.hpp"
#include "support/unicode_oracle.hpp"

namespace leapfind::test {
namespace {

// Most bytes stand for a hard character.
std::string spelt_out(std::string_view bytes) {
  static const std::u32string codes =
      std::accumulate(hard_characters.begin(), hard_characters.end(), std::u32string());
  std::string text;
  for (const char byte : bytes) {
    const auto index = static_cast<unsigned char>(byte);
    text += index < codes.size() ? as_utf8(icu::UnicodeString(static_cast<UChar32>(codes[index])))
                                 : std::string(1, byte);
  }
  return text;
}

void fuzz_unicode(FuzzBytes data) {
  FuzzedDataProvider input(data.data(), data.size());
  Random random(input.ConsumeIntegral<std::uint8_t>());
  UnicodeOptions options{
      .ignore_case = input.ConsumeBool(), .canonical = input.ConsumeBool(), .profile = Profile()};
  options.kernel = input.PickValueInArray(
      {"", "segments", "spellings:layout=0", "spellings:layout=1", "spellings:layout=2",
       "spellings:layout=0,departures=0", "spellings:layout=0,departures=1"});
  const std::string source = input.ConsumeRandomLengthString(30);
  const std::string pattern = spelt_out(source);
  const bool valid = !pattern.empty() && as_utf8(icu::UnicodeString::fromUTF8(pattern)) == pattern;
  std::optional<UnicodeSearcher> searcher;
  try {
    searcher.emplace(pattern, options);
  } catch (const std::invalid_argument&) {
    return require(!valid || detail::best_target().vector_bytes < 16, "a pattern was refused");
  }
  require(valid, "a malformed pattern was taken");
  std::string bytes = spelt_out(consume_text(input, source, 300));
  bytes += as_utf8(normal_form(icu::UnicodeString::fromUTF8(bytes), options));
  const std::vector<char> exact(bytes.begin(), bytes.end());
  const std::string wrong = wrong_driver(detail::Access::engine(*searcher), as_text(exact),
                                         naive_unicode_matches(bytes, pattern, options), random);
  require(wrong.empty(), wrong.c_str());
}

const Fuzzer unicode_fuzzer("unicode", fuzz_unicode);

}  // namespace
}  // namespace leapfind::test
