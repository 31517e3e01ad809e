// The stated value choices. None walks through the values, so all suit huge domains.
#pragma once

#include "runtime/search/literal.hpp"
#include "runtime/search/random.hpp"
#include "runtime/search/strategy.hpp"

namespace viewc {

/// The first branch on a variable that is not fixed.
Literal first_branch(const Variables& store, VarId var, ValueChoice choice, SearchRandom& random);

/// `var == value`. At a bound it is an inequality, which makes paths shorter and nogoods stronger.
Literal take_value(const Variables& store, VarId var, Int value);

/// The value of the domain nearest to `target`; the lower one of two.
Int nearest_value(const Variables& store, VarId var, Int target);

Int random_value(const Variables& store, VarId var, SearchRandom& random);

/// The last value of the lower half of the bounds, rounded toward zero as in Gecode.
inline Int split_point(Range bounds) {
  return bounds.hi == bounds.lo + 1 ? bounds.lo : (bounds.lo + bounds.hi) / 2;
}

}  // namespace viewc
