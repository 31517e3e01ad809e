#include "runtime/globals/operand_tools.hpp"

namespace viewc::globals {

Range hull_of(Store& store, std::span<const Operand> operands) {
  Range hull{max_value, -max_value};
  for (const Operand& operand : operands) {
    const Range range = operand.bounds(store);
    hull = {lesser(hull.lo, range.lo), greater(hull.hi, range.hi)};
  }
  return hull;
}

Status settled_status(Store& store, std::span<const Operand> operands) {
  std::vector<VarId> open;
  for (const Operand& operand : operands) {
    if (!operand.is_variable()) return Status::ok;
    if (!operand.fixed(store)) open.push_back(operand.variable());
  }
  std::sort(open.begin(), open.end());
  return std::adjacent_find(open.begin(), open.end()) == open.end() ? Status::fixpoint : Status::ok;
}

void subscribe_all(Space& space, TaskId task, std::span<const Operand> operands, Events events) {
  for (const Operand& operand : operands) {
    operand.subscribe(space, task, operand.is_variable() ? events : events | on_bounds);
  }
}

Operands joined(Operands first, const Operands& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace viewc::globals
