// The one kind of statement that search makes: a variable lies inside a range, or outside it.
#pragma once

#include "runtime/core/variables.hpp"

namespace viewc {

struct Literal {
  Int lo;
  Int hi;
  VarId var;
  bool inside;

  static Literal within(VarId var, Int lo, Int hi) { return {lo, hi, var, true}; }
  static Literal equal(VarId var, Int value) { return within(var, value, value); }
  static Literal at_most(VarId var, Int hi) { return within(var, -max_value, hi); }
  static Literal at_least(VarId var, Int lo) { return within(var, lo, max_value); }

  Literal operator!() const { return {lo, hi, var, !inside}; }

  [[nodiscard, gnu::always_inline]] bool impose(Variables& store) const {
    if (inside) return store.narrow(var, lo, hi);
    if (lo == -max_value) return store.set_min(var, hi + 1);
    return lo == hi ? store.remove(var, lo) : store.remove_range(var, lo, hi);
  }

  /// Whether every value of the domain satisfies it.
  bool holds(const Variables& store) const {
    const Range bounds = store.bounds(var);
    if (inside) return lo <= bounds.lo && bounds.hi <= hi;
    return lo > bounds.hi || store.value_at_or_above(var, lo) > hi;
  }
};

}  // namespace viewc
