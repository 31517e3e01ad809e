#pragma once

#include "compiler/plan/global_arguments.hpp"

namespace viewc {

/// The part of post_global for the propagators in runtime/scheduling and runtime/graphs:
/// cumulative, disjunctive, diffn, bin_packing_load, circuit, subcircuit, global_cardinality and
/// nvalue, in all their forms.
void post_scheduling_global(Space& space, Op op, const std::vector<GlobalArgument>& arguments,
                            Consistency consistency);

}  // namespace viewc
