// A part of the search space, in a form that can move between workers and into a file.
#pragma once

#include <memory>
#include <vector>

#include "runtime/search/literal.hpp"

namespace viewc {

struct Step {
  Literal literal;
  bool open = false;  ///< The literal's negation is still to be searched.
};

using Path = std::vector<Step>;

/// The path at which a restart cut a run short. Each closed step must hold wherever all the open
/// steps before it do, since its negation has been searched there.
using Nogood = std::shared_ptr<const Path>;

/// The node at the end of the path and the alternative of each open step, less the nogoods.
struct Subproblem {
  Path path;
  std::vector<Nogood> nogoods;
};

}  // namespace viewc
