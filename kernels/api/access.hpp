// The library's way into its public classes.
#pragma once

#include <leapfind/match_search.hpp>
#include <leapfind/motif.hpp>
#include <leapfind/profile.hpp>

#include "engine/engine.hpp"

namespace leapfind::detail {

struct Access {
  static const Engine& engine(const PreparedSearch& search) { return *search.engine_; }
  static const Engine& engine(const MatchSearch& search) { return *search.engine_; }
  static size_t count(const PreparedSearch& search, std::string_view text, Overlap overlap) {
    return search.count_matches(text, overlap);
  }
  static MatchSearch search(std::shared_ptr<const Engine> engine) {
    return MatchSearch(std::move(engine));
  }
  // The same engine, for code that takes any.
  static PreparedSearch prepared(const MatchSearch& search) {
    return PreparedSearch(search.engine_);
  }
  static const Motif::Positions& positions(const Motif& motif) { return motif.positions_; }
  static Motif motif(Motif::Positions positions) { return Motif(std::move(positions)); }
  static const std::shared_ptr<const Tuning>& tuning(const Profile& profile) {
    return profile.tuning_;
  }
  static Profile profile(std::shared_ptr<const Tuning> tuning) {
    return Profile(std::move(tuning));
  }
};

// It captures one reference, and so does not allocate.
inline MatchSink one_by_one(const std::function<void(leapfind::Match)>& on_match) {
  return [&on_match](const MatchBatch& matches) {
    for (size_t i = 0; i < matches.size(); ++i)
      on_match({matches[i].offset, matches[i].extent.length, matches[i].extent.pattern});
  };
}

}  // namespace leapfind::detail
