// The first pass: simplifies a model, finds its ranges, and turns undefinedness into conditions.
#pragma once

#include "compiler/passes/normal_model.hpp"
#include "compiler/plan/plan_options.hpp"
#include "compiler/support/interrupt.hpp"

namespace viewc {

/// Global constraints remain only where they must hold and all their operands fit variables.
/// Throws InputError, naming the subexpression, if arithmetic cannot be kept exact.
NormalModel normalize(const ModelData& model, const PlanOptions& options, Interrupt& interrupt);

}  // namespace viewc
