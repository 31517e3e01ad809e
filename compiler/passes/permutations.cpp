#include "compiler/passes/permutations.hpp"

namespace viewc {

void strengthen_permutations(NormalModel& model) {
  const Algebra& algebra = model.algebra;
  for (ModelConstraint& constraint : model.constraints) {
    if (constraint.consistency != Consistency::value) continue;
    if (algebra.op(constraint.expr) != Op::distinct) continue;
    const auto operands = algebra.graph().arguments(algebra.argument(constraint.expr, 0));
    Interval<Wide> hull{max_value, -max_value};
    for (const ExprId id : operands) {
      hull = {lesser(hull.lo, algebra.range(id).lo), greater(hull.hi, algebra.range(id).hi)};
    }
    const Wide count = std::ssize(operands);
    if (hull.hi < hull.lo + count + count / 4) constraint.consistency = Consistency::bounds;
  }
}

}  // namespace viewc
