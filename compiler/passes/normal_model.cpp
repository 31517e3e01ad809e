#include "compiler/passes/normal_model.hpp"

#include <algorithm>
#include <limits>

namespace viewc {

void NormalModel::require(ModelConstraint constraint) {
  constexpr std::size_t any_number = std::numeric_limits<std::size_t>::max();
  std::vector<ExprId> pending;
  for (ExprId id = constraint.expr;; id = pending.back(), pending.pop_back()) {
    if (id >= required_.size()) required_.resize(2 * std::size_t{algebra.graph().size()});
    const bool negated = algebra.op(id) == Op::logical_not;
    const Op inner = algebra.op(negated ? algebra.argument(id, 0) : id);
    if (required_[id] && constraint.consistency == Consistency::automatic) {
      // It is there already.
    } else if (const auto value = algebra.constant_value(id)) {
      if (*value == 0) algebra.fail();
    } else if (inner == (negated ? Op::any : Op::all)) {
      algebra.expand(pending, Op::all, id, any_number);
    } else if (negated && inner == Op::all) {
      std::vector<ExprId> literals;
      algebra.expand(literals, Op::any, id, any_number);
      pending.push_back(algebra.junction(Op::any, std::move(literals)));
    } else if (algebra.op(algebra.subject(id)) == Op::variable) {
      const Restriction only = *algebra.restriction(id);
      algebra.restrict(algebra.graph().var(only.core), only.allowed);
    } else {
      constraints.push_back({id, constraint.origin, constraint.consistency});
    }
    required_[id] = true;
    if (pending.empty()) return;
  }
}

bool ranks_by_constraints(const BasicStrategy<ExprId>& strategy) {
  return strategy.phases.empty() || std::ranges::any_of(strategy.phases, [](const auto& phase) {
           return phase.select == VariableChoice::occurrence ||
                  phase.select == VariableChoice::most_constrained ||
                  phase.select == VariableChoice::dom_w_deg;
         });
}

}  // namespace viewc
