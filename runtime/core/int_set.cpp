#include "runtime/core/int_set.hpp"

#include <algorithm>

namespace viewc {

IntSet::IntSet(Int lo, Int hi) {
  if (lo <= hi) ranges_.push_back({lo, hi});
}

IntSet IntSet::of_ranges(std::vector<Range> ranges) {
  std::sort(ranges.begin(), ranges.end(), [](Range a, Range b) { return a.lo < b.lo; });
  IntSet set;
  for (const Range range : ranges) {
    if (range.empty()) continue;
    if (!set.empty() && range.lo <= Wide{set.max()} + 1) {
      set.ranges_.back().hi = std::max(set.max(), range.hi);
    } else {
      set.ranges_.push_back(range);
    }
  }
  return set;
}

IntSet IntSet::of_values(std::span<const Int> values) {
  std::vector<Range> ranges;
  ranges.reserve(values.size());
  for (const Int value : values) ranges.push_back({value, value});
  return of_ranges(std::move(ranges));
}

Wide IntSet::size() const {
  Wide size = 0;
  for (const Range range : ranges_) size += Wide{range.hi} - range.lo + 1;
  return size;
}

bool IntSet::contains(Int value) const {
  const auto found = std::partition_point(ranges_.begin(), ranges_.end(),
                                          [value](Range range) { return range.hi < value; });
  return found != ranges_.end() && found->lo <= value;
}

IntSet IntSet::intersection(const IntSet& other) const {
  IntSet common;
  auto mine = ranges_.begin();
  auto theirs = other.ranges_.begin();
  while (mine != ranges_.end() && theirs != other.ranges_.end()) {
    const Range overlap{std::max(mine->lo, theirs->lo), std::min(mine->hi, theirs->hi)};
    if (!overlap.empty()) common.ranges_.push_back(overlap);
    ++(mine->hi < theirs->hi ? mine : theirs);
  }
  return common;
}

IntSet IntSet::difference(const IntSet& other) const {
  if (empty()) return {};
  IntSet complement;
  Wide next = min();
  for (const Range range : other.ranges_) {
    if (range.lo > next) complement.ranges_.push_back({static_cast<Int>(next), range.lo - 1});
    next = std::max(next, Wide{range.hi} + 1);
  }
  if (next <= max()) complement.ranges_.push_back({static_cast<Int>(next), max()});
  return intersection(complement);
}

}  // namespace viewc
