// The first steps of a `find`, for the many that end there: on a short text or an early match.
//
// Three probes and a verification, with no cursor and nothing to set up. After `head_starts`
// starts, or a few false candidates, the general search takes over.
#pragma once

#include <array>

#include "core/engine.hpp"
#include "core/pattern.hpp"
#include "dispatch/target.hpp"

namespace leapfind::detail {

// An engine whose searches may begin with the head search.
class HeadedEngine : public Engine {
 public:
  struct Head {
    Pattern pattern;
    std::array<size_t, 3> positions{};
  };
  const Head& head() const { return head_; }

 protected:
  using Engine::Engine;
  void use_head(const Head& head, const Target& target);

 private:
  Head head_;
};

// The one-shot `find`, for a pattern that is neither empty nor longer than the text.
using OneShot = size_t (*)(const Byte* text, size_t size, const Byte* pattern, size_t m) noexcept;
OneShot one_shot_head(const Target& target) noexcept;

// Where that goes on from `from`, with a planned search.
size_t one_shot_rest(Text text, const Pattern& pattern, size_t from) noexcept;

}  // namespace leapfind::detail
