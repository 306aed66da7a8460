// The expressions by which Debian's uap-core parses user agents, and the agents of its own tests.
#pragma once

#include <re2/filtered_re2.h>
#include <yaml-cpp/yaml.h>

#include <string>
#include <vector>

namespace leapfind::test {

struct Expression {
  std::string text;
  re2::RE2::Options options{};
};

// `parsers` is "user_agent_parsers", "os_parsers" or "device_parsers". The first that matches
// counts.
inline std::vector<Expression> uap_expressions(const std::string& parsers) {
  std::vector<Expression> expressions;
  const YAML::Node all = YAML::LoadFile("/usr/share/uap-core/regexes.yaml");
  for (const YAML::Node& parser : all[parsers])
    expressions.emplace_back(Expression{parser["regex"].as<std::string>()})
        .options.set_case_sensitive(!parser["regex_flag"]);
  return expressions;
}

inline std::vector<std::string> uap_agents() {
  std::vector<std::string> agents;
  const YAML::Node all = YAML::LoadFile("/usr/share/uap-core/tests/test_ua.yaml");
  for (const YAML::Node& one : all["test_cases"])
    agents.emplace_back(one["user_agent_string"].as<std::string>());
  return agents;
}

// Shorter atoms are in nearly every text.
inline re2::FilteredRE2 filtered(const std::vector<Expression>& expressions,
                                 int shortest_atom = 3) {
  re2::FilteredRE2 all(shortest_atom);
  int id = 0;
  for (const auto& [text, options] : expressions) {
    if (all.Add(text, options, &id) != re2::RE2::NoError)
      throw std::invalid_argument("RE2 refuses " + text);
  }
  return all;
}

}  // namespace leapfind::test
