// Tunes one search for rows of 200 bytes, and adds the result to the user's profile.

#include <iostream>
#include <leapfind/autotune.hpp>
#include <leapfind/compare.hpp>
#include <leapfind/set.hpp>

int main() {
  namespace autotune = leapfind::autotune;
  const leapfind::SetSearcher alarms({"connection reset", "timed out", "segfault at"});
  // A program would also give `samples` of its own text, as from `autotune::read_sample`.
  const autotune::TuneResult result =
      autotune::tune({.searcher = alarms, .budget_seconds = 1, .call_sizes = {200}});
  autotune::save_profile(result.profile, autotune::default_profile_path());
  std::cout << summary_text(result.profile)
            << to_text(autotune::compare({{"just now", result.profile}}));
}
