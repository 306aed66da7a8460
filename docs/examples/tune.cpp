// Tunes for a second on generated text, and adds the result to the user's profile.

#include <iostream>
#include <leapfind/autotune.hpp>
#include <leapfind/compare.hpp>

int main() {
  namespace autotune = leapfind::autotune;
  const autotune::TuneResult result = autotune::tune({.budget_seconds = 1});
  autotune::save_profile(result.profile, autotune::default_profile_path());
  std::cout << to_text(autotune::compare({{"just now", result.profile}}));
}
