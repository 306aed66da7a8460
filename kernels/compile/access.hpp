// The library's way into its public classes.
#pragma once

#include <leapfind/columns.hpp>
#include <leapfind/gapped.hpp>
#include <leapfind/leapfind.hpp>
#include <leapfind/motif.hpp>
#include <leapfind/profile.hpp>

#include "engine/engine.hpp"
#include "motif/syntax.hpp"

namespace leapfind::detail {

struct Access {
  static SetSearcher set(std::shared_ptr<const Engine> engine, size_t size) {
    return {std::move(engine), size};
  }
  static const std::shared_ptr<const Engine>& shared_engine(const MatchSearch& search) {
    return search.engine_;
  }
  static const Engine& engine(const MatchSearch& search) { return *search.engine_; }
  static MatchSearch search(std::shared_ptr<const Engine> engine) {
    return MatchSearch(std::move(engine));
  }
  static const MatchSearch& search(const ColumnSearcher& rows) { return rows.search_; }
  static Overlap overlap(const ColumnSearcher& rows) { return rows.overlap_; }
  static size_t threads(const ColumnSearcher& rows) { return rows.threads_; }
  static const Motif::Positions& positions(const Motif& motif) { return motif.positions_; }
  static bool u_is_t(const Motif& motif) { return motif.u_is_t_; }
  static Motif motif(Motif::Positions positions, Syntax syntax = Syntax::literal,
                     bool u_is_t = false) {
    Motif made(std::move(positions), syntax);
    made.u_is_t_ = u_is_t;
    return made;
  }
  static const std::vector<Token>& tokens(const GappedMotif& motif) { return *motif.tokens_; }
  static GappedMotif gapped(std::vector<Token> tokens, Syntax syntax) {
    return {std::move(tokens), syntax, false};
  }
  static const std::shared_ptr<const Tuning>& tuning(const Profile& profile) {
    return profile.tuning_;
  }
  static Profile profile(std::shared_ptr<const Tuning> tuning) {
    return Profile(std::move(tuning));
  }
};

inline leapfind::Match public_match(const Match& match) {
  return {match.offset, match.extent.length, match.extent.pattern};
}

inline std::optional<leapfind::Match> if_found(const Match& match) {
  return match.found() ? std::optional(public_match(match)) : std::nullopt;
}

// The sink captures one reference, and so does not allocate.
inline MatchSink one_by_one(const std::function<void(leapfind::Match)>& on_match) {
  return [&on_match](const MatchBatch& matches) {
    for (size_t i = 0; i < matches.size(); ++i) on_match(public_match(matches[i]));
  };
}

}  // namespace leapfind::detail
