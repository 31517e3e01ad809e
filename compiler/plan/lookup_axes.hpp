// Reads an element over constants as a lookup by one or two subexpressions of its index.
#pragma once

#include <optional>

#include "compiler/passes/algebra.hpp"

namespace viewc {

struct LookupAxis {
  ExprId expr;
  Int weight;
  Range range;

  Index length() const { return static_cast<Index>(range.hi - range.lo + 1); }
};

/// The index is the sum of the weighted axes and the offset. A list has the constant 0 as its row.
struct LookupAxes {
  LookupAxis row;
  LookupAxis column;
  Int offset;

  bool is_matrix() const { return row.expr != Algebra::zero; }
};

/// Nothing if an entry is not constant, or if the axes span far more cells than there are entries.
std::optional<LookupAxes> lookup_axes(const Algebra& algebra, ExprId element);

/// The entry for each pair of values of the axes, row by row.
std::vector<Int> lookup_cells(const Algebra& algebra, ExprId element, const LookupAxes& axes);

}  // namespace viewc
