// The search that a model asks for. `Id` names an expression in a model and a variable in a plan.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "templates/core/integers.hpp"

namespace viewc {

enum class Goal : std::uint8_t { satisfy, minimize, maximize };

/// MiniZinc's variable choices. Ties go to the earliest.
enum class VariableChoice : std::uint8_t {
  input_order,
  first_fail,
  anti_first_fail,
  smallest,
  largest,
  occurrence,
  most_constrained,
  max_regret,
  dom_w_deg,
  impact,
  random_order,
};

/// MiniZinc's value choices, without `indomain_`.
enum class ValueChoice : std::uint8_t {
  min,
  max,
  median,
  middle,
  random,
  split,
  reverse_split,
  split_random,
  interval,
  outdomain_min,
  outdomain_max,
  outdomain_median,
  outdomain_random,
};

struct Restarts {
  enum class Kind : std::uint8_t { none, constant, linear, geometric, luby };
  Kind kind = Kind::none;
  Int scale = 100;
  double base = 1.5;  ///< Of the geometric sequence.
};

template <class Id>
struct BasicStrategy {
  struct Phase {
    std::vector<Id> variables;
    VariableChoice select = VariableChoice::input_order;
    ValueChoice value = ValueChoice::min;
  };
  struct Hint {
    Id variable;
    Int value;
  };
  /// Large neighbourhood search: at a restart each variable keeps its best value with this chance.
  struct Neighbourhood {
    std::vector<Id> variables;
    int keep_percent = 80;
  };

  std::vector<Phase> phases;  ///< None: free search.
  std::optional<Restarts> restarts;
  std::vector<Hint> warm_start;
  std::optional<Neighbourhood> neighbourhood;
};

using Strategy = BasicStrategy<VarId>;

}  // namespace viewc
