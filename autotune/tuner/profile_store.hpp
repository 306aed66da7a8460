// Adding to stored profiles.
#pragma once

#include <filesystem>

#include <leapfind/autotune.hpp>

namespace leapfind::autotune {

// The version of every release whose profiles do not say theirs.
inline constexpr std::string_view unrecorded_release = "1.0.0";

// `newer`, with the workloads of `older` that it lacks. Texts are told apart by their digests, and
// a new one whose name is taken is renamed.
ProfileRecord merged(ProfileRecord older, ProfileRecord newer);

}  // namespace leapfind::autotune
