#include "runtime/search/lookahead.hpp"

#include "runtime/search/solution.hpp"

namespace viewc {

Int cheapest_value(const Problem& problem, Space& space, VarId var, Int most_trials) {
  const Range bounds = space.bounds(var);
  const bool tries_all = space.size(var) <= most_trials;
  const Int unbeatable = least_cost(problem, space);
  Int cheapest = bounds.lo;
  Int least = infinite_cost;
  for (Int value = bounds.lo;;) {
    space.push_level();
    const Propagation result = space.assign(var, value) ? space.propagate() : Propagation::failed;
    if (result == Propagation::stable && least_cost(problem, space) < least) {
      least = least_cost(problem, space);
      cheapest = value;
    }
    space.pop_level();
    if (value == bounds.hi || least == unbeatable || result == Propagation::interrupted) {
      return cheapest;
    }
    value = tries_all ? space.value_at_or_above(var, value + 1) : bounds.hi;
  }
}

}  // namespace viewc
