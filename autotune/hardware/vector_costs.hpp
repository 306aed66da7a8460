// Times the steps that vector kernels are made of, on one target.
#pragma once

#include "core/costs.hpp"
#include "hardware/clock.hpp"

namespace leapfind::autotune {

// Takes about `seconds`, on text that stays in L1.
detail::VectorCosts measure_vector_costs(const detail::Target& target, double seconds,
                                         const Clock& clock);

}  // namespace leapfind::autotune
