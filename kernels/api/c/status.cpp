// What became of a C call.

#include "api/c/handles.hpp"

namespace leapfind::c_interface {
namespace {

// Of fixed size, so that running out of memory can be reported too.
thread_local std::array<char, 512> last_error;

}  // namespace

leapfind_status fail(leapfind_status status, const char* why) noexcept {
  std::snprintf(last_error.data(), last_error.size(), "%s", why);
  return status;
}

}  // namespace leapfind::c_interface

const char* leapfind_status_message(leapfind_status status) {
  constexpr std::array messages = {"success",     "invalid argument", "out of memory",
                                   "bad profile", "other error",      "bad input"};
  return messages[status < messages.size() ? status : LEAPFIND_OTHER_ERROR];
}

const char* leapfind_last_error() { return leapfind::c_interface::last_error.data(); }
const char* leapfind_version() { return LEAPFIND_VERSION; }
