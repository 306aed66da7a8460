// Parses user agents with the expressions of uap-core: each of its three lists gives its first
// match.

#include "suite.hpp"

#if LEAPFIND_HAVE_RE2
#include <re2/set.h>

#include <leapfind/re2.hpp>

#include "hosts/user_agents.hpp"
#include "hyperscan.hpp"

namespace leapfind::bench {
namespace {

using FirstMatch = std::function<int(const std::string& agent)>;
using Expressions = std::vector<test::Expression>;

FirstMatch by_leapfind(const Expressions& expressions) {
  const auto all = std::make_shared<re2::FilteredRE2>(test::filtered(expressions));
  return [all, filter = Re2Filter(*all)](const std::string& agent) mutable {
    return filter.first_match(agent);
  };
}

FirstMatch by_hyperscan(const Expressions& expressions) {
  const auto all = std::make_shared<re2::FilteredRE2>(test::filtered(expressions));
  std::vector<std::string> atoms;
  all->Compile(&atoms);
  const WhichOccur which = hyperscan_which_caseless(atoms);
  if (!which) return {};
  return [all, which, found = std::vector<int>()](const std::string& agent) mutable {
    which(agent, found);
    return all->FirstMatch(agent, found);
  };
}

// A set says only which expressions match, so the first runs again, as it would for its groups.
FirstMatch by_set(const Expressions& expressions, std::int64_t memory) {
  re2::RE2::Options options;
  options.set_max_mem(memory);
  const auto set = std::make_shared<re2::RE2::Set>(options, re2::RE2::UNANCHORED);
  const auto each = std::make_shared<re2::FilteredRE2>(test::filtered(expressions));
  for (const auto& [text, own] : expressions)
    set->Add((own.case_sensitive() ? "" : "(?i)") + text, nullptr);
  if (!set->Compile()) return {};
  return [set, each, ids = std::vector<int>()](const std::string& agent) mutable {
    if (!set->Match(agent, &ids)) return -1;
    const int first = std::ranges::min(ids);
    return re2::RE2::PartialMatch(agent, each->GetRE2(first)) ? first : -1;
  };
}

Contest agents_contest(const std::string& parsers) {
  const Expressions expressions = test::uap_expressions(parsers);
  const auto agents = std::make_shared<const std::vector<std::string>>(test::uap_agents());
  const auto for_all = [agents](const FirstMatch& first_match) {
    return [agents, first_match](size_t /*trial*/) {
      size_t sum = 0;
      for (const std::string& agent : *agents) sum += static_cast<size_t>(first_match(agent) + 1);
      return sum;
    };
  };
  const re2::FilteredRE2 plain = test::filtered(expressions);
  const size_t expected =
      for_all([&](const std::string& agent) { return plain.SlowFirstMatch(agent); })(0);
  // The speeds are in agents, and not in bytes.
  Contest contest{agents->size(), 1, {}, 15};
  for (const auto& [name, first_match] : {std::pair("leapfind", by_leapfind(expressions)),
                                          {"hyperscan", by_hyperscan(expressions)},
                                          {"set", by_set(expressions, 8 << 20)},
                                          {"large set", by_set(expressions, 1 << 30)}}) {
    if (first_match) contest.contenders.push_back({name, for_all(first_match), {expected}});
  }
  return contest;
}

}  // namespace

Report user_agents_suite(const Settings& settings) {
  const auto sheet = std::make_shared<Sheet>("user_agents");
  for (const std::string list : {"user_agent", "os", "device"})
    sheet->add(list, "first", [list] { return agents_contest(list + "_parsers"); });
  return [=, &settings] {
    settings.show(
        "user_agents",
        sheet->list("list", "match",
                    {{"microseconds", [](const Cell& cell) { return 1e-3 / cell["leapfind"]; }},
                     {"over Hyperscan's filter", ratio_of("leapfind", "hyperscan")},
                     {"over RE2::Set", ratio_of("leapfind", "set")},
                     {"with 1 GB", ratio_of("leapfind", "large set")}}));
  };
}

}  // namespace leapfind::bench
#else
leapfind::bench::Report leapfind::bench::user_agents_suite(const Settings& /*settings*/) {
  throw std::runtime_error("this suite needs libre2-dev, libyaml-cpp-dev and uap-core");
}
#endif
