// Finds runs of sums over the same few variables, and packs each run into vector lanes.
#pragma once

#include "compiler/plan/plan.hpp"

namespace viewc {

/// Adds the blocks to the plan, and takes their constraints out of its model and returns them.
std::vector<ModelConstraint> plan_lane_blocks(Plan& plan, Interrupt& interrupt);

}  // namespace viewc
