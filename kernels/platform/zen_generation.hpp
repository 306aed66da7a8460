// The design behind the model numbers of a recent AMD CPU.
#pragma once

namespace leapfind::detail {

// 3 for Zen 3 and so on, or 0 for a family that is not known.
constexpr unsigned zen_generation(unsigned family, unsigned model) {
  // Server, desktop and laptop chips of one design have model numbers far apart.
  if (family == 23) return model < 0x30 ? 1 : 2;
  if (family == 25) return model / 16 == 1 || model >= 0x60 ? 4 : 3;
  return family == 26 && (model < 0x50 || (model >= 0x60 && model < 0x80)) ? 5 : 0;
}

}  // namespace leapfind::detail
