// Turns `max(a, b) <= z` into `a <= z` and `b <= z`, and likewise a lower bound on a minimum. The
// pruning is the same, but a change wakes only its own part, and each part is entailed by itself.
#pragma once

#include <vector>

#include "compiler/plan/placement.hpp"

namespace viewc {

/// The parts of the Boolean; none if it has another form, or if the extreme has a variable.
std::vector<ExprId> split_extreme(Algebra& algebra, const Placement& placement, ExprId boolean);

}  // namespace viewc
