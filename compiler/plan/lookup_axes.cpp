#include "compiler/plan/lookup_axes.hpp"

#include <algorithm>

namespace viewc {
namespace {

constexpr Wide most_cells_per_entry = 2;

/// Products and sums of a few such numbers fit 64 bits.
bool is_modest(Wide number) { return magnitude(number) < (Wide{1} << 30); }

std::optional<LookupAxis> axis_of(const Algebra& algebra, ExprId expr, Wide weight) {
  const auto [lo, hi] = algebra.range(expr);
  if (!is_modest(lo) || !is_modest(hi) || !is_modest(weight)) return std::nullopt;
  return LookupAxis{expr, static_cast<Int>(weight), {static_cast<Int>(lo), static_cast<Int>(hi)}};
}

}  // namespace

std::optional<LookupAxes> lookup_axes(const Algebra& algebra, ExprId element) {
  const auto entries = algebra.graph().arguments(algebra.argument(element, 0));
  if (!std::ranges::all_of(entries, [&](ExprId id) { return algebra.op(id) == Op::constant; })) {
    return std::nullopt;
  }
  const Affine index = algebra.affine(algebra.argument(element, 1));
  const auto spanned_by = [&](Term first, Term second) -> std::optional<LookupAxes> {
    const auto row = axis_of(algebra, first.expr, Wide{first.weight} * index.weight);
    const auto column = axis_of(algebra, second.expr, Wide{second.weight} * index.weight);
    if (!row || !column ||
        Wide{row->length()} * column->length() > most_cells_per_entry * entries.size()) {
      return std::nullopt;
    }
    return LookupAxes{*row, *column, index.offset};
  };
  if (algebra.op(index.core) == Op::linear && algebra.graph().arguments(index.core).size() == 3) {
    const Terms terms = algebra.terms(index.core);
    if (const auto matrix = spanned_by(terms[0], terms[1])) return matrix;
  }
  return spanned_by({Algebra::zero, 0}, {index.core, 1});
}

std::vector<Int> lookup_cells(const Algebra& algebra, ExprId element, const LookupAxes& axes) {
  const auto entries = algebra.graph().arguments(algebra.argument(element, 0));
  std::vector<Int> cells;
  for (Int row = axes.row.range.lo; row <= axes.row.range.hi; ++row) {
    for (Int column = axes.column.range.lo; column <= axes.column.range.hi; ++column) {
      const Int index = axes.row.weight * row + axes.column.weight * column + axes.offset;
      cells.push_back(
          algebra.graph().value(entries[std::clamp<Int>(index, 0, std::ssize(entries) - 1)]));
    }
  }
  return cells;
}

}  // namespace viewc
