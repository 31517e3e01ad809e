// Operands that take different values.
#pragma once

#include "runtime/core/consistency.hpp"
#include "runtime/core/operand.hpp"

namespace viewc {

/// At every level, a fixed operand's value leaves the others. `bounds` adds bounds(Z) consistency.
void post_distinct(Space& space, const Operands& operands, Consistency consistency);

/// The `exempt` values may repeat. It is domain consistent under both `bounds` and `domain`.
void post_distinct_except(Space& space, const Operands& operands, const IntSet& exempt,
                          Consistency consistency);

}  // namespace viewc
