// An intrusion detector's prefilter: which rules could apply to a packet?
#include <iostream>
#include <leapfind/compile.hpp>

int main() {
  using leapfind::Anchor, leapfind::Folding, leapfind::Syntax;
  const leapfind::SetSearcher rules = leapfind::compile({
      {.text = "GET ", .anchor = Anchor::start},
      {.text = "/etc/passwd", .ignore_case = Folding::ascii, .max_end = 200},
      {.text = "90 90 90 [0-8] cc", .syntax = Syntax::hex},
  });
  leapfind::PatternIds ids(rules);  // once for each thread
  for (const std::string_view packet : {"GET /../ETC/passwd", "POST GET /etc/passwd"}) {
    rules.which(packet, ids);
    for (const std::size_t rule : ids) std::cout << rule << ' ';
    std::cout << '\n';
  }
}
