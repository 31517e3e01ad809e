// The five consistencies of section 2.3 of the paper, by brute force.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <vector>

#include "templates/core/integers.hpp"

namespace viewc::testing {

using Tuple = std::vector<Int>;
/// For each position, its values in ascending order.
using Domains = std::vector<std::vector<Int>>;
using Predicate = std::function<bool(const Tuple&)>;

/// | level    | values that need a support | where a support may lie |
/// | domain   | all                        | in the domains          |
/// | bounds_d | the bounds                 | in the domains          |
/// | range    | all                        | in the integer box      |
/// | bounds_z | the bounds                 | in the integer box      |
/// | bounds_r | the bounds                 | in the real box         |
enum class Level { none, bounds_r, bounds_z, range, bounds_d, domain };

struct Relation {
  Predicate holds;
  /// Whether the relaxation to the reals has a solution in a box; only bounds_r needs it.
  std::function<bool(const std::vector<Range>&)> holds_in_real_box;
};

/// Visits the Cartesian product until `visit` returns true, and says whether it did.
inline bool any_tuple(const Domains& domains, const Predicate& visit) {
  Tuple tuple;
  for (const auto& values : domains) {
    if (values.empty()) return false;
    tuple.push_back(values.front());
  }
  std::vector<std::size_t> places(domains.size());
  while (!visit(tuple)) {
    std::size_t i = 0;
    for (; i < domains.size() && ++places[i] == domains[i].size(); ++i) {
      places[i] = 0;
      tuple[i] = domains[i].front();
    }
    if (i == domains.size()) return false;
    tuple[i] = domains[i][places[i]];
  }
  return true;
}

inline std::vector<Int> values_between(Int lo, Int hi) {
  std::vector<Int> values;
  for (Int value = lo; value <= hi; ++value) values.push_back(value);
  return values;
}

inline bool has_support(const Relation& relation, Level level, Domains domains,
                        std::size_t position, Int value) {
  domains[position] = {value};
  if (level == Level::bounds_r) {
    std::vector<Range> box;
    for (const auto& values : domains) box.push_back({values.front(), values.back()});
    return relation.holds_in_real_box(box);
  }
  if (level == Level::range || level == Level::bounds_z) {
    for (auto& values : domains) values = values_between(values.front(), values.back());
  }
  return any_tuple(domains, relation.holds);
}

/// The greatest subdomains that are consistent at `level`; all empty if there are none.
inline Domains closure(const Relation& relation, Level level, Domains domains) {
  const bool every_value = level == Level::domain || level == Level::range;
  for (bool changed = level != Level::none; changed;) {
    changed = false;
    for (std::size_t i = 0; i < domains.size(); ++i) {
      for (const Int value : std::vector<Int>(domains[i])) {
        const bool is_bound = value == domains[i].front() || value == domains[i].back();
        if ((!every_value && !is_bound) || has_support(relation, level, domains, i, value))
          continue;
        std::erase(domains[i], value);
        if (domains[i].empty()) return Domains(domains.size());
        changed = true;
      }
    }
  }
  return domains;
}

inline bool is_consistent(const Relation& relation, Level level, const Domains& domains) {
  return closure(relation, level, domains) == domains;
}

}  // namespace viewc::testing
