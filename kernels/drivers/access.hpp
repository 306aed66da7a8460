// The library's way into its public classes.
#pragma once

#include <leapfind/matches.hpp>
#include <leapfind/profile.hpp>

#include "drivers/engine.hpp"

namespace leapfind::detail {

struct Access {
  static const Engine& engine(const PreparedSearch& search) { return *search.engine_; }
  static const std::shared_ptr<const Tuning>& tuning(const Profile& profile) {
    return profile.tuning_;
  }
  static Profile profile(std::shared_ptr<const Tuning> tuning) {
    return Profile(std::move(tuning));
  }
};

}  // namespace leapfind::detail
