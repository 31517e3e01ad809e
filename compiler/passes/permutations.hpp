// Chooses stronger propagation where `distinct` has few values to spare.
#pragma once

#include "compiler/passes/normal_model.hpp"

namespace viewc {

/// A stated consistency is only the least. In a permutation, or nearly one, Hall intervals are so
/// common that looking for them pays, so `value` becomes `bounds` there.
void strengthen_permutations(NormalModel& model);

}  // namespace viewc
