// Weighted degree (Boussemart, Hemery, Lecoutre and Sais, 2004), kept by variable: it starts as the
// number of tasks on the variable, and grows whenever one of them fails.
#pragma once

#include <vector>

#include "runtime/core/space.hpp"

namespace viewc {

class Weights {
 public:
  /// Each failure counts `growth` times as much as the one before.
  Weights(const Space& space, Index model_variables, double growth);

  Index degree(VarId var) const { return degrees_[var]; }
  double weight(VarId var) const { return weights_[var]; }

  void bump(VarId var) { weights_[var] += increment_; }
  /// Bumps the task's variables, and those from which its auxiliary variables are computed.
  void blame(TaskId task);

 private:
  void bump_scope(TaskId task, VarId below, int depth);

  const Space& space_;
  Index model_variables_;
  double growth_;
  double increment_ = 1;
  std::vector<Index> degrees_;
  std::vector<double> weights_;
  std::vector<TaskId> definers_;  ///< By variable: the first task in which it is the latest.
  Int bumps_left_ = 0;
};

}  // namespace viewc
