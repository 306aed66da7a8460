#include "cli/output.hpp"

#include <array>
#include <charconv>

#include "cli/terminal.hpp"

namespace leapfind::cli {

Output::~Output() {
  turns_.wait_for(ticket_);
  turns_.end_turn();
}

void Output::write_number(std::uint64_t number, int base) {
  std::array<char, 20> digits;
  write({digits.data(), std::to_chars(digits.begin(), digits.end(), number, base).ptr});
}

void Output::pass_on() {
  turns_.wait_for(ticket_);
  has_turn_ = true;
  if (stopped_) throw OutputClosed();
  print(held_);
  held_.clear();
}

}  // namespace leapfind::cli
