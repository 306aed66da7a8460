// Any alphabet, condition and target, against big numbers.

#include <leapfind/numeric.hpp>

#include "core/target.hpp"
#include "fuzz/check.hpp"
#include "support/numeric_oracle.hpp"
#include "support/numeric_plans.hpp"

namespace leapfind::test {
namespace {

// Turns all but the highest bytes into symbols.
std::string written_in(std::string bytes, std::string_view symbols, unsigned foreign_from) {
  for (char& byte : bytes) {
    const auto value = static_cast<unsigned char>(byte);
    if (value < foreign_from && symbols.find(byte) == npos) byte = symbols[value % symbols.size()];
  }
  return bytes;
}

void fuzz_numeric(FuzzBytes data) {
  FuzzedDataProvider input(data.data(), data.size());
  const Cuts cuts(input);
  const auto targets = detail::usable_targets();
  const std::string_view target =
      targets[input.ConsumeIntegral<std::uint8_t>() % targets.size()]->name;
  std::string symbols = every_byte();
  const auto first = input.ConsumeIntegral<std::uint8_t>();
  const auto step = input.ConsumeIntegral<std::uint8_t>() | 1;
  for (char& symbol : symbols) symbol = static_cast<char>(first + symbol * step);
  symbols.resize(input.ConsumeIntegralInRange<std::size_t>(2, input.ConsumeBool() ? 16 : 256));

  const auto width = input.ConsumeIntegralInRange<std::size_t>(1, input.ConsumeBool() ? 24 : 270);
  const auto consume_value = [&] {
    return written_in(repeated(input.ConsumeRandomLengthString(40) + "0", width).substr(0, width),
                      symbols, 256);
  };
  std::string low = consume_value();
  std::string high = consume_value();
  if (BigNumber(high, symbols) < BigNumber(low, symbols)) std::swap(low, high);
  const BigNumber x(low, symbols);
  const BigNumber y(high, symbols);
  const std::uint64_t divisor = std::max<std::uint64_t>(
      1, input.ConsumeIntegral<std::uint64_t>() >> input.ConsumeIntegralInRange(0, 63));
  using Case = std::pair<Condition, std::function<bool(const BigNumber&)>>;
  const std::array cases = {
      Case(Condition::less(low), [&](auto& it) { return it < x; }),
      Case(Condition::not_equal(low), [&](auto& it) { return it != x; }),
      Case(Condition::between(low, high), [&](auto& it) { return x <= it && it <= y; }),
      Case(Condition::remainder(divisor, x % divisor, width),
           [&](auto& it) { return it % divisor == x % divisor; })};
  const Case& chosen = cases[input.ConsumeIntegral<std::uint8_t>() % cases.size()];

  const Windows windows(written_in(consume_text(input, low, width > 24 ? 700 : 2500), symbols, 250),
                        symbols, width);
  const Offsets all = windows.where(chosen.second);
  const NumericSearcher searcher = numeric_on(target, Alphabet(symbols), chosen.first);
  require(searcher.count(windows.text()) == all.size(), "count");
  check_drivers(searcher, windows.text(), cuts, all, all);
}

const Fuzzer numeric_fuzzer("numeric", fuzz_numeric);

}  // namespace
}  // namespace leapfind::test
