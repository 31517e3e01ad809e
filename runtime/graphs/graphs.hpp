// Constraints that are propagated on a graph, of successors or of variables and values. They have
// MiniZinc's meaning, with indices from 0.
#pragma once

#include <vector>

#include "runtime/core/operand.hpp"

namespace viewc {

/// The successors form one cycle through all nodes, and no node follows itself.
void post_circuit(Space& space, const Operands& successors);

/// The nodes that do not follow themselves, if there are any, form one cycle.
void post_subcircuit(Space& space, const Operands& successors);

/// `cover[k]` occurs `counts[k]` times in `x`. The cover may repeat a value, and `x` may leave it.
void post_global_cardinality(Space& space, const Operands& x, const std::vector<Int>& cover,
                             const Operands& counts);

/// `cover[k]` occurs between `low[k]` and `up[k]` times in `x`.
void post_global_cardinality(Space& space, const Operands& x, const std::vector<Int>& cover,
                             const std::vector<Int>& low, const std::vector<Int>& up);

/// `x` takes `count` different values.
void post_nvalue(Space& space, Operand count, const Operands& x);

}  // namespace viewc
