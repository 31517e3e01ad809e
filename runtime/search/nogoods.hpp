// Keeps search out of what it has finished before a restart. These are the reduced nld-nogoods of
// Lecoutre, Sais, Tabary and Vidal (2007). Those of one restart share their conditions, so one
// position in its path watches them all (Lee, Schulte and Zhu, 2016).
#pragma once

#include <span>
#include <vector>

#include "runtime/core/space.hpp"
#include "runtime/search/subproblem.hpp"

namespace viewc {

class Nogoods {
 public:
  /// Replaces the nogoods, which the caller keeps alive. No level of the trail may be open.
  void reset(std::span<const Nogood> nogoods);

  bool active() const { return live_count_ != 0; }

  /// Imposes what follows from the conditions that hold; false on a failure.
  [[nodiscard]] bool propagate(Space& space);

 private:
  struct Watch {
    const Path* path;
    Int next;  ///< Trailed: the first step that has not been passed.
  };

  std::vector<Watch> watches_;
  std::vector<Watch*> live_;  ///< The first `live_count_` can still prune.
  Int live_count_ = 0;        ///< Trailed.
};

}  // namespace viewc
