// An immutable set of integers, held as sorted ranges that neither overlap nor touch.
#pragma once

#include <span>
#include <vector>

#include "templates/core/integers.hpp"

namespace viewc {

class IntSet {
 public:
  IntSet() = default;
  IntSet(Int lo, Int hi);
  /// Takes ranges in any order; they may overlap or be empty.
  static IntSet of_ranges(std::vector<Range> ranges);
  static IntSet of_values(std::span<const Int> values);

  bool empty() const { return ranges_.empty(); }
  bool is_interval() const { return ranges_.size() == 1; }
  /// These two need a set that is not empty.
  Int min() const { return ranges_.front().lo; }
  Int max() const { return ranges_.back().hi; }
  Wide size() const;
  bool contains(Int value) const;
  std::span<const Range> ranges() const { return ranges_; }

  IntSet intersection(const IntSet& other) const;
  IntSet difference(const IntSet& other) const;

  friend bool operator==(const IntSet&, const IntSet&) = default;

 private:
  std::vector<Range> ranges_;
};

}  // namespace viewc
