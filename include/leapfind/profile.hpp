// The plans that `leapfind tune` chose for this CPU.
#pragma once

#include <leapfind/standard.hpp>

#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

namespace leapfind {

namespace detail {
struct Access;
struct Tuning;
}  // namespace detail

/// A profile that cannot be read or written, is damaged, is too new or is for another CPU.
class LEAPFIND_API ProfileError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A loaded profile. Immutable, cheap to copy and safe to share between threads.
class LEAPFIND_API Profile {
 public:
  /// No profile: the built-in plans apply.
  Profile() noexcept = default;

  /// Reads a profile file, or this CPU's file in a folder of them. Throws `ProfileError`.
  static Profile load(const std::filesystem::path& path);

  /// The profile that searchers use by default, read on the first call: `$LEAPFIND_PROFILE`, else
  /// this CPU's file in the user's, then the system's, configuration folder. One that cannot be
  /// used gives an empty profile, whose `description` says why. From that call on, the one-shot
  /// `find` and `rfind` use it too.
  static const Profile& active();

  /// Whether the built-in plans apply.
  bool empty() const noexcept;

  /// The file that was read, or why none was, for people to read.
  std::string description() const;

 private:
  friend detail::Access;
  explicit Profile(std::shared_ptr<const detail::Tuning> tuning) noexcept
      : tuning_(std::move(tuning)) {}

  std::shared_ptr<const detail::Tuning> tuning_;
};

}  // namespace leapfind
