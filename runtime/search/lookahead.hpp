// Finds the value of a variable that leaves the best bound on the objective, by trying values
// (bound-impact value selection: Fages and Prud'homme, 2017).
#pragma once

#include "runtime/search/problem.hpp"

namespace viewc {

/// Tries every value if there are at most `most_trials`, and else the two bounds. Ties go to the
/// least value. The space is at a fixpoint, and is left as it was.
Int cheapest_value(const Problem& problem, Space& space, VarId var, Int most_trials);

}  // namespace viewc
