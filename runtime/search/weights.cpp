#include "runtime/search/weights.hpp"

#include <algorithm>

namespace viewc {
namespace {

// These keep the cost of a failure near that of the task that failed.
constexpr int deepest_definition = 3;
constexpr Int most_indirect_bumps = 64;

constexpr double largest_increment = 1e100;

}  // namespace

Weights::Weights(const Space& space, Index model_variables, double growth)
    : space_(space),
      model_variables_(model_variables),
      growth_(growth),
      degrees_(space.variable_count()),
      weights_(space.variable_count()),
      definers_(space.variable_count(), no_task) {
  for (TaskId task = space.task_count(); task-- > 0;) {
    const auto scope = space.variables_of_task(task);
    for (const VarId var : scope) ++degrees_[var];
    if (scope.size() > 1) definers_[std::ranges::max(scope)] = task;
  }
  std::ranges::transform(degrees_, weights_.begin(),
                         [](Index degree) { return std::max<double>(degree, 0.5); });
}

void Weights::blame(TaskId task) {
  if (task != no_task) {
    bumps_left_ = most_indirect_bumps;
    bump_scope(task, space_.variable_count(), 0);
  }
  increment_ *= growth_;
  if (increment_ > largest_increment) {
    for (double& weight : weights_) weight = std::max(weight / increment_, 1 / largest_increment);
    increment_ = 1;
  }
}

void Weights::bump_scope(TaskId task, VarId below, int depth) {
  for (const VarId var : space_.variables_of_task(task)) {
    if (var >= below) continue;
    if (depth > 0 && --bumps_left_ < 0) return;
    bump(var);
    if (var >= model_variables_ && depth < deepest_definition && definers_[var] != no_task) {
      bump_scope(definers_[var], var, depth + 1);
    }
  }
}

}  // namespace viewc
