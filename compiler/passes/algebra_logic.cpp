// Comparisons and connectives in normal form.
#include <algorithm>
#include <limits>

#include "compiler/passes/algebra.hpp"

namespace viewc {
namespace {

constexpr Int least_int = std::numeric_limits<Int>::min();
constexpr Int greatest_int = std::numeric_limits<Int>::max();

/// The cores for which `value` lies in `set`; nothing if they pass 64 bits.
std::optional<IntSet> preimage(Affine value, const IntSet& set) {
  std::vector<Range> ranges;
  for (const Range range : set.ranges()) {
    const Wide from = Wide{value.weight > 0 ? range.lo : range.hi} - value.offset;
    const Wide to = Wide{value.weight > 0 ? range.hi : range.lo} - value.offset;
    const Wide lo = ceil_div<Wide>(from, value.weight);
    const Wide hi = floor_div<Wide>(to, value.weight);
    if (lo > hi) continue;
    if (lo < least_int || hi > greatest_int) return std::nullopt;
    ranges.push_back({static_cast<Int>(lo), static_cast<Int>(hi)});
  }
  return IntSet::of_ranges(std::move(ranges));
}

}  // namespace

ExprId Algebra::equals(ExprId core, Int value) {
  const auto [lo, hi] = range(core);
  if (value < lo || value > hi) return zero;
  if (op(core) == Op::variable && !domain(graph_.var(core)).contains(value)) return zero;
  if (lo == hi) return one;
  if (reach(core).is_boolean()) return value == 1 ? core : negation(core);
  return verbatim(Op::equal, {{core, constant(value)}});
}

ExprId Algebra::at_most(ExprId core, Int bound) {
  if (range(core).hi <= bound) return one;
  if (range(core).lo > bound) return zero;
  if (reach(core).is_boolean()) return negation(core);
  return verbatim(Op::less_equal, {{core, constant(bound)}});
}

ExprId Algebra::is_zero(Affine value) {
  if (value.weight == 0) return value.offset == 0 ? one : zero;
  return value.offset % value.weight == 0 ? equals(value.core, -value.offset / value.weight) : zero;
}

ExprId Algebra::at_most_zero(Affine value) {
  if (value.weight == 0) return value.offset <= 0 ? one : zero;
  if (value.weight > 0) return at_most(value.core, floor_div(-value.offset, value.weight));
  return negation(at_most(value.core, ceil_div(-value.offset, value.weight) - 1));
}

ExprId Algebra::member(ExprId a, const IntSet& set) {
  if (const auto known = constant_value(a)) return set.contains(*known) ? one : zero;
  if (set.is_interval() && set.min() <= range(a).lo && range(a).hi <= set.max()) return one;
  const Affine value = affine(a);
  if (value.core == a) return core_member(a, set);
  const std::optional<IntSet> cores = preimage(value, set);
  return cores ? core_member(value.core, *cores) : core_member(a, set);
}

ExprId Algebra::core_member(ExprId core, const IntSet& allowed) {
  if (allowed.empty()) return zero;
  if (allowed.size() == 1) return equals(core, allowed.min());
  if (!reach(core).fits()) {
    if (allowed.max() < greatest_int) return verbatim(Op::member, {{core, set(allowed)}});
    // The view stores the value after each range.
    const ExprId below = core_member(core, allowed.difference({greatest_int, greatest_int}));
    return junction(Op::any, {below, equals(core, greatest_int)});
  }
  const IntSet possible = values(core);
  const IntSet inside = possible.intersection(allowed);
  const IntSet outside = possible.difference(inside);
  if (inside.empty() || outside.empty()) return inside.empty() ? zero : one;
  if (inside.max() < outside.min()) return at_most(core, inside.max());
  if (outside.max() < inside.min()) return negation(at_most(core, outside.max()));
  if (inside.size() == 1) return equals(core, inside.min());
  if (outside.size() == 1) return negation(equals(core, outside.min()));
  return verbatim(Op::member, {{core, set(inside)}});
}

ExprId Algebra::negation(ExprId boolean) {
  const Affine value = affine(boolean);
  if (value.offset == -max_value) return verbatim(Op::logical_not, {{boolean}});
  return make({value.core, -value.weight, 1 - value.offset});
}

ExprId Algebra::junction(Op all_or_any, std::vector<ExprId> operands) {
  const Int deciding = all_or_any == Op::any ? 1 : 0;
  std::erase_if(operands, [&](ExprId id) { return constant_value(id) == 1 - deciding; });
  std::ranges::sort(operands);
  operands.erase(std::ranges::unique(operands).begin(), operands.end());
  for (const ExprId id : operands) {
    if (constant_value(id) == deciding ||
        (op(id) == Op::logical_not && std::ranges::binary_search(operands, argument(id, 0)))) {
      return constant(deciding);
    }
  }
  if (operands.size() <= 1) return operands.empty() ? constant(1 - deciding) : operands[0];
  return verbatim(all_or_any, operands);
}

void Algebra::expand(std::vector<ExprId>& operands, Op all_or_any, ExprId boolean,
                     std::size_t most) {
  const bool negated = op(boolean) == Op::logical_not;
  const ExprId inner = negated ? argument(boolean, 0) : boolean;
  const Op dual = all_or_any == Op::all ? Op::any : Op::all;
  if (op(inner) != (negated ? dual : all_or_any) || graph_.arguments(inner).size() > most) {
    return operands.push_back(boolean);
  }
  for (const ExprId id : arguments(inner)) operands.push_back(negated ? negation(id) : id);
}

ExprId Algebra::parity(const std::vector<ExprId>& operands) {
  bool flip = false;
  std::vector<ExprId> plain;
  for (const ExprId id : operands) {
    const std::optional<Int> value = constant_value(id);
    flip ^= value ? *value == 1 : op(id) == Op::logical_not;
    if (!value) plain.push_back(op(id) == Op::logical_not ? argument(id, 0) : id);
  }
  std::ranges::sort(plain);
  std::vector<ExprId> unpaired;
  for (const ExprId id : plain) {
    !unpaired.empty() && unpaired.back() == id ? unpaired.pop_back() : unpaired.push_back(id);
  }
  ExprId odd = unpaired.empty() ? zero : unpaired[0];
  if (unpaired.size() == 2) odd = negation(is_zero(combine({{odd, 1}, {unpaired[1], -1}})));
  if (unpaired.size() > 2) odd = verbatim(Op::parity, unpaired);
  return flip ? negation(odd) : odd;
}

ExprId Algebra::subject(ExprId boolean) const {
  const ExprId test = op(boolean) == Op::logical_not ? argument(boolean, 0) : boolean;
  return compares_core(op(test)) ? argument(test, 0) : test;
}

std::optional<FixedGap> Algebra::fixed_gap(ExprId boolean) const {
  if (op(boolean) != Op::equal) return std::nullopt;
  const ExprId difference = argument(boolean, 0);
  if (op(difference) != Op::linear || graph_.arguments(difference).size() != 3) return std::nullopt;
  const auto weights = graph_.arguments(argument(difference, 0));
  if (graph_.value(weights[0]) != -1 || graph_.value(weights[1]) != 1) return std::nullopt;
  return FixedGap{argument(difference, 1), argument(difference, 2),
                  graph_.value(argument(boolean, 1))};
}

std::optional<std::array<ExprId, 2>> Algebra::equated(ExprId boolean) const {
  const std::optional<FixedGap> gap = fixed_gap(boolean);
  if (!gap || gap->value != 0) return std::nullopt;
  return std::array{gap->from, gap->to};
}

std::optional<Restriction> Algebra::restriction(ExprId boolean) const {
  const bool negated = op(boolean) == Op::logical_not;
  const ExprId test = negated ? argument(boolean, 0) : boolean;
  if (op(test) == Op::variable) return Restriction{test, negated ? IntSet(0, 0) : IntSet(1, 1)};
  if (!compares_core(op(test))) return std::nullopt;
  const ExprId core = argument(test, 0);
  const ExprId with = argument(test, 1);
  const IntSet named = op(test) == Op::member  ? graph_.set_of(with)
                       : op(test) == Op::equal ? IntSet(graph_.value(with), graph_.value(with))
                                               : IntSet(-max_value, graph_.value(with));
  const bool confined = !negated && op(test) != Op::less_equal && named.min() >= -max_value &&
                        named.max() <= max_value;
  if (!reach(core).fits() && !confined) return std::nullopt;
  const IntSet possible = values(core);
  return Restriction{core, negated ? possible.difference(named) : possible.intersection(named)};
}

}  // namespace viewc
