#include "compiler/plan/split_extreme.hpp"

#include <algorithm>

namespace viewc {
namespace {

/// Sums this small cannot pass 62 bits when an operand takes the place of its extreme.
constexpr int most_bits = 60;

}  // namespace

std::vector<ExprId> split_extreme(Algebra& algebra, const Placement& placement, ExprId boolean) {
  const bool negated = algebra.op(boolean) == Op::logical_not;
  const ExprId test = negated ? algebra.argument(boolean, 0) : boolean;
  if (algebra.op(test) != Op::less_equal) return {};
  const ExprId core = algebra.argument(test, 0);
  if (placement.has_variable(core) || algebra.reach(core).bits > most_bits) return {};

  // From here on, the terms add up to at most 0.
  Terms terms = algebra.op(core) == Op::linear ? algebra.terms(core) : Terms{{core, 1}};
  const Int bound = algebra.graph().value(algebra.argument(test, 1));
  terms.push_back({Algebra::one, negated ? -bound - 1 : -bound});
  for (Term& term : terms) term.weight *= negated ? -1 : 1;

  const auto extreme = std::ranges::find_if(terms, [&](Term term) {
    return term.expr != Algebra::one && !placement.has_variable(term.expr);
  });
  if (terms.size() > 3 || extreme == terms.end() || magnitude(extreme->weight) != 1 ||
      algebra.op(extreme->expr) != (extreme->weight > 0 ? Op::max : Op::min) ||
      !std::all_of(extreme + 1, terms.end() - 1,
                   [&](Term term) { return placement.has_variable(term.expr); })) {
    return {};
  }
  const std::vector<ExprId> operands = algebra.arguments(extreme->expr);
  if (std::ranges::any_of(operands,
                          [&](ExprId id) { return algebra.reach(id).bits > most_bits; })) {
    return {};
  }
  std::vector<ExprId> parts;
  for (const ExprId operand : operands) {
    extreme->expr = operand;
    parts.push_back(algebra.at_most_zero(algebra.combine(terms)));
  }
  return parts;
}

}  // namespace viewc
