#include "runtime/search/value_choice.hpp"

namespace viewc {
namespace {

/// The value that has `rank` smaller ones.
Int value_of_rank(const Variables& store, VarId var, Int rank) {
  const Domain& domain = store.domains[var];
  if (domain.small()) {
    Mask bits = domain.bits;
    for (; rank > 0; --rank) bits = without_lowest(bits);
    return domain.lo + lowest_bit(bits);
  }
  if (!domain.holed()) return domain.lo + rank;
  Range range = store.bounds(var);
  while (!range.fixed()) {
    const Int middle = range.lo + (range.hi - range.lo) / 2;
    range = store.size_through(var, middle) > rank ? Range{range.lo, middle}
                                                   : Range{middle + 1, range.hi};
  }
  return range.lo;
}

Int median_value(const Variables& store, VarId var) {
  return value_of_rank(store, var, (store.size(var) - 1) / 2);
}

/// The value nearest to half of `twice_target`, which lies within the bounds.
Int value_nearest_half(const Variables& store, VarId var, Int twice_target) {
  const Int below = store.value_at_or_below(var, floor_div<Int>(twice_target, 2));
  const Int above = store.value_at_or_above(var, ceil_div<Int>(twice_target, 2));
  return twice_target <= below + above ? below : above;
}

Literal first_interval(const Variables& store, VarId var) {
  const Range bounds = store.bounds(var);
  const Int last = store.last_of_run(var, bounds.lo);
  return Literal::at_most(var, last < bounds.hi ? last : split_point(bounds));
}

}  // namespace

Literal take_value(const Variables& store, VarId var, Int value) {
  if (value == store.min(var)) return Literal::at_most(var, value);
  return value == store.max(var) ? Literal::at_least(var, value) : Literal::equal(var, value);
}

Int nearest_value(const Variables& store, VarId var, Int target) {
  return value_nearest_half(store, var,
                            2 * greater(store.min(var), lesser(target, store.max(var))));
}

Int random_value(const Variables& store, VarId var, SearchRandom& random) {
  return value_of_rank(store, var, random.below(store.size(var)));
}

Literal first_branch(const Variables& store, VarId var, ValueChoice choice, SearchRandom& random) {
  const Range bounds = store.bounds(var);
  const auto take = [&](Int value) { return take_value(store, var, value); };
  const auto half = [&](bool lower) {
    return lower ? Literal::at_most(var, split_point(bounds))
                 : Literal::at_least(var, split_point(bounds) + 1);
  };
  switch (choice) {
    case ValueChoice::min: break;
    case ValueChoice::max: return take(bounds.hi);
    case ValueChoice::median: return take(median_value(store, var));
    case ValueChoice::middle: return take(value_nearest_half(store, var, bounds.lo + bounds.hi));
    case ValueChoice::random: return take(random_value(store, var, random));
    case ValueChoice::split: return half(true);
    case ValueChoice::reverse_split: return half(false);
    case ValueChoice::split_random: return half(random.chance(0.5));
    case ValueChoice::interval: return first_interval(store, var);
    case ValueChoice::outdomain_min: return !take(bounds.lo);
    case ValueChoice::outdomain_max: return !take(bounds.hi);
    case ValueChoice::outdomain_median: return !take(median_value(store, var));
    case ValueChoice::outdomain_random: return !take(random_value(store, var, random));
  }
  return take(bounds.lo);
}

}  // namespace viewc
