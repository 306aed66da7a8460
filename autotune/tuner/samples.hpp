// The texts that searches are timed on.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include <leapfind/autotune.hpp>

#include "core/bytes.hpp"

namespace leapfind::autotune {

inline constexpr std::size_t sample_size = 4 * detail::mib;
inline constexpr std::size_t shortest_sample = 256;

// As a profile has it.
std::string digest_text(std::uint64_t digest);

TextKind describe(const Sample& sample);

// Choices are made on the first three quarters of a sample, and judged on the rest.
enum class Part { tuned, held_out };
std::string_view part_of(const Sample& sample, Part part);

// One sample that has each of these in both of its parts.
Sample joined(std::span<const Sample> samples);
// The generated sample whose bytes are most like these.
Sample built_in_sample_like(std::string_view bytes);

// Fills `room` with text like `source`.
void lay_out(std::string_view source, std::span<char> room);

}  // namespace leapfind::autotune
