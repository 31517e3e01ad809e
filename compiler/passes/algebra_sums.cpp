// Sums in normal form. Weights stay within ±max_value; what would exceed that stays a term of its
// own.
#include <algorithm>
#include <numeric>

#include "compiler/passes/algebra.hpp"

namespace viewc {
namespace {

/// Longer chains of binary additions are split in halves, which bounds their depth.
constexpr std::size_t longest_chain = 32;

bool is_weight(Wide value) { return magnitude(value) <= max_value; }

}  // namespace

Affine Algebra::affine(ExprId id) const {
  if (range(id).fixed() && reach(id).fits()) return {one, 0, static_cast<Int>(range(id).lo)};
  if (op(id) == Op::logical_not) return {argument(id, 0), -1, 1};
  if (op(id) != Op::linear) return {id, 1, 0};
  const auto parts = graph_.arguments(id);
  const auto weight = [&](Index position) { return graph_.value(argument(parts[0], position)); };
  if (parts.size() == 2) return {parts[1], weight(0), 0};
  if (parts.size() == 3 && parts[2] == one) return {parts[1], weight(0), weight(1)};
  return {id, 1, 0};
}

Terms Algebra::terms(ExprId id) const {
  const auto parts = graph_.arguments(id);
  const auto weights = graph_.arguments(parts[0]);
  Terms result(weights.size());
  for (std::size_t i = 0; i < result.size(); ++i) {
    result[i] = {parts[i + 1], graph_.value(weights[i])};
  }
  return result;
}

void Algebra::expand(Terms& sum, ExprId id, Int weight, std::size_t most) const {
  const Affine value = affine(id);
  const Wide scale = Wide{weight} * value.weight;
  const Wide offset = Wide{weight} * value.offset;
  if (op(value.core) == Op::linear && graph_.arguments(value.core).size() - 1 <= most &&
      is_weight(scale) && is_weight(offset)) {
    const Terms inner = terms(value.core);
    if (std::ranges::all_of(inner, [&](Term term) { return is_weight(scale * term.weight); })) {
      for (const Term term : inner)
        sum.push_back({term.expr, static_cast<Int>(scale) * term.weight});
      sum.push_back({one, static_cast<Int>(offset)});
      return;
    }
  }
  sum.push_back({id, weight});
}

Affine Algebra::combine(Terms sum) {
  Wide offset = 0;
  for (std::size_t i = 0, count = sum.size(); i < count; ++i) {
    if (!is_weight(sum[i].weight)) {
      sum[i] = {folded(Op::product, {{sum[i].expr, constant(sum[i].weight)}}), 1};
    }
    const Affine value = affine(sum[i].expr);
    const Wide scale = Wide{sum[i].weight} * value.weight;
    const Wide shift = Wide{sum[i].weight} * value.offset;
    if (!is_weight(scale) || !is_weight(shift)) continue;
    sum[i] = {value.core, static_cast<Int>(scale)};
    if (is_weight(offset + shift)) {
      offset += shift;
    } else {
      sum.push_back({constant(static_cast<Int>(shift)), 1});
    }
  }

  std::ranges::sort(sum, {}, &Term::expr);
  std::size_t kept = 0;
  for (const Term term : sum) {
    if (kept > 0 && sum[kept - 1].expr == term.expr &&
        is_weight(Wide{sum[kept - 1].weight} + term.weight)) {
      sum[kept - 1].weight += term.weight;
    } else {
      sum[kept++] = term;
    }
  }
  sum.resize(kept);
  std::erase_if(sum, [](Term term) { return term.weight == 0; });
  if (sum.empty()) return {one, 0, static_cast<Int>(offset)};

  Int factor = 0;
  for (const Term term : sum) factor = std::gcd(factor, term.weight);
  if (sum.back().weight < 0) factor = -factor;
  for (Term& term : sum) term.weight /= factor;
  return {core_of(sum), factor, static_cast<Int>(offset)};
}

ExprId Algebra::core_of(std::span<const Term> terms) {
  if (terms.size() == 1 && terms[0].weight == 1) return terms[0].expr;
  if (terms.size() > 4 * longest_part) {
    Terms parts;
    for (; terms.size() >= 2 * longest_part; terms = terms.subspan(longest_part)) {
      parts.push_back({core_of(terms.first(longest_part)), 1});
    }
    parts.push_back({core_of(terms), 1});
    return core_of(parts);
  }
  if (!binary_sums_ || terms.size() <= 2) return linear_node(terms);
  const std::size_t front = terms.size() > longest_chain ? terms.size() / 2 : terms.size() - 1;
  const Term first{core_of(terms.first(front)), 1};
  const Term second =
      front + 1 == terms.size() ? terms.back() : Term{core_of(terms.subspan(front)), 1};
  return linear_node({{first, second}});
}

ExprId Algebra::linear_node(std::span<const Term> terms) {
  std::vector<ExprId> parts(terms.size() + 1);
  for (std::size_t i = 0; i < terms.size(); ++i) parts[i] = constant(terms[i].weight);
  parts[0] = verbatim(Op::list, std::span(parts).first(terms.size()));
  for (std::size_t i = 0; i < terms.size(); ++i) parts[i + 1] = terms[i].expr;
  return folded(Op::linear, parts);
}

ExprId Algebra::make(Affine value) {
  const auto [core, weight, offset] = value;
  if (weight == 0) return constant(offset);
  if (weight == 1 && offset == 0) return core;
  if (weight == -1 && offset == 1 && reach(core).is_boolean() && !range(core).fixed()) {
    return verbatim(Op::logical_not, {{core}});
  }
  const Term terms[] = {{core, weight}, {one, offset}};
  return linear_node(std::span(terms).first(offset == 0 ? 1 : 2));
}

}  // namespace viewc
