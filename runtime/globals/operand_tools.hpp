// What the global propagators share: loops over bits and values, and quick paths for variables.
#pragma once

#include <span>

#include "runtime/core/operand.hpp"

namespace viewc::globals {

/// The positions of a mask's bits, lowest first: `for (const int bit : Bits{mask})`.
struct Bits {
  Mask rest;

  Bits begin() const { return *this; }
  Bits end() const { return {0}; }
  int operator*() const { return lowest_bit(rest); }
  void operator++() { rest = without_lowest(rest); }
  bool operator==(const Bits&) const = default;
};

constexpr Mask bit_at(Int position) { return Mask{1} << (position & (mask_bits - 1)); }
constexpr bool is_single(Mask mask) { return without_lowest(mask) == 0; }
constexpr Index words_for(std::size_t bits) {
  return static_cast<Index>((bits + mask_bits - 1) / mask_bits);
}
constexpr bool fits_window(Range range) { return range.hi - range.lo < mask_bits; }

/// Trails a word only if it changes.
template <class Word>
void update_trailed(Store& store, Word& word, Word value) {
  if (word != value) store.set_trailed(word, value);
}

/// A variable plus a constant, whose values all lie in a window that it shares with others.
struct WindowVariable {
  VarId var;
  Int origin;  ///< The position in the window of the variable's value 0.

  WindowVariable(const Operand& variable, Int base)
      : var(variable.variable()), origin(variable.offset() - base) {}

  Mask values(const Store& store) const {
    return store.domains[var].bits << (store.domains[var].lo + origin);
  }
  [[nodiscard]] bool keep(Store& store, Mask kept) const {
    Domain& domain = store.domains[var];
    const Mask bits = domain.bits & kept >> (domain.lo + origin);
    return bits == domain.bits || store.keep_bits(domain, bits);
  }
};

/// Operand::values, for an operand that has no value outside the window at `base`.
inline Mask values_within(Store& store, const Operand& operand, Int base) {
  return operand.is_variable() ? WindowVariable(operand, base).values(store)
                               : operand.values(store, base);
}

/// Removes all but `kept` from such an operand.
[[nodiscard]] inline bool keep_within(Store& store, const Operand& operand, Int base, Mask kept) {
  return operand.is_variable() ? WindowVariable(operand, base).keep(store, kept)
                               : operand.remove(store, base, ~kept);
}

/// Operand::values for a `base` within ±max_value; in line unless it is a view or has wide holes.
[[gnu::always_inline]] inline Mask values_at(Store& store, const Operand& operand, Int base) {
  if (!operand.is_variable()) return operand.values(store, base);
  const Domain& domain = store.domains[operand.variable()];
  if (domain.holed()) return operand.values(store, base);
  const Int first = domain.lo + operand.offset() - base;
  if (!domain.small()) return window_of(first, domain.hi + operand.offset() - base, Int{0});
  const Mask moved = domain.bits << (greater<Int>(first, 0) & 63) >> (greater<Int>(-first, 0) & 63);
  return moved & -Mask{magnitude(first) < mask_bits};
}

/// Calls `visit(base, mask)` for windows that cover the values within `range`, skipping wide gaps,
/// until it returns false; says whether it never did. `visit` may change the operand.
template <class Visit>
bool all_windows(Store& store, const Operand& operand, Range range, Visit visit) {
  for (Int base = operand.next_value(store, range.lo); base <= range.hi;) {
    const Mask values = values_at(store, operand, base);
    if (range.hi - base < mask_bits) {
      return visit(base, values & bits_through(static_cast<int>(range.hi - base)));
    }
    if (!visit(base, values)) return false;
    base = operand.next_value(store, base + mask_bits);
  }
  return true;
}

/// The least interval that holds the values of all the operands, of which there is one at least.
Range hull_of(Store& store, std::span<const Operand> operands);

/// What an idempotent algorithm may report about these operands: `fixpoint` if they are variables
/// and no open one occurs twice, so that each update persists and touches no other; else `ok`.
Status settled_status(Store& store, std::span<const Operand> operands);

/// Subscribes to `events`, and to the bounds of views too, which may then accept an earlier update.
void subscribe_all(Space& space, TaskId task, std::span<const Operand> operands, Events events);

Operands joined(Operands first, const Operands& second);

}  // namespace viewc::globals
