// Tells browsers apart by a list of regular expressions, of which the first that matches counts.

#include <iostream>
#include <leapfind/re2.hpp>

int main() {
  re2::FilteredRE2 expressions;
  int id = 0;
  for (const char* expression : {R"((Edg)/(\d+))", R"((Firefox)/(\d+))", R"((Chrome)/(\d+))"})
    expressions.Add(expression, re2::RE2::Options(), &id);
  leapfind::Re2Filter filter(expressions);

  const std::string agent =
      "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0";
  std::string browser;
  int version = 0;
  id = filter.first_match(agent);
  if (id >= 0 && re2::RE2::PartialMatch(agent, expressions.GetRE2(id), &browser, &version))
    std::cout << browser << ' ' << version << '\n';
}
