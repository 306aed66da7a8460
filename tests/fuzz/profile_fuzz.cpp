// A profile is either refused, or can be written back, compared and searched with.

#include <leapfind/compare.hpp>

#include "fuzz/check.hpp"
#include "plan/profile_format.hpp"
#include "plan/tuning.hpp"

namespace leapfind::test {
namespace {

void fuzz_profile(FuzzBytes data) {
  const std::string_view json(reinterpret_cast<const char*>(data.data()), data.size());
  autotune::ProfileRecord record;
  std::shared_ptr<const detail::Tuning> tuning;
  try {
    record = detail::parse_profile(json);
    tuning = std::make_shared<const detail::Tuning>(detail::tuning_from(record));
  } catch (const ProfileError&) {
    return;
  }
  const std::string written = detail::format_profile(record);
  require(detail::format_profile(detail::parse_profile(written)) == written, "round trip");

  const autotune::Comparison comparison = autotune::compare({{"a", record}, {"b", record}});
  require(to_html(comparison).find("<script") == npos, "markup in the page");
  require((to_text(comparison) + to_json(comparison)).find('\x1b') == npos,
          "an escape in the text");

  static const std::string text = repeated("some plain text, ", 9000);
  for (const std::string& pattern : {std::string("ten"), repeated("GATTACA", 9)}) {
    const Searcher searcher(pattern, {.profile = detail::Access::profile(tuning)});
    require(searcher.rfind(pattern + ".") == 0 && searcher.count(text + pattern) == 1, "search");
  }
}

const Fuzzer profile_fuzzer("profile", fuzz_profile);

}  // namespace
}  // namespace leapfind::test
