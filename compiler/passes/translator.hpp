// Rewrites the nodes of a graph, as a front end wrote them, into normal form.
#pragma once

#include <functional>
#include <vector>

#include "compiler/passes/algebra.hpp"

namespace viewc {

class Translator {
 public:
  /// A total value, and the Boolean that says whether the original has one.
  struct Result {
    ExprId value = no_expr;
    ExprId defined = Algebra::one;
  };

  /// `leaf` gives the normal node for a variable of `source`.
  Translator(const Graph& source, Algebra& algebra, std::function<ExprId(VarId)> leaf);

  // First say what is needed, then call `count_uses`, then `translate` each node in ascending
  // order.

  void use(ExprId id) { uses_[id] += uses_[id] < 2 ? 1 : 0; }
  /// Needs a node without counting as one of its users.
  void keep(ExprId id) { kept_[id] = true; }
  void count_uses();
  bool is_used(ExprId id) const { return uses_[id] > 0; }

  /// Does nothing for a node that is not needed, or that its one user takes apart.
  void translate(ExprId id);
  Result& operator[](ExprId id) { return results_[id]; }

  /// A global constraint over normal arguments, in other operators.
  static ExprId decomposed(Algebra& algebra, Op op, const std::vector<ExprId>& arguments);

 private:
  void prefetch(ExprId id) const;
  bool is_inlined(ExprId id) const { return in_sum_[id] && uses_[id] == 1 && !kept_[id]; }
  bool is_exclusive(ExprId id) const { return uses_[id] <= 1; }
  /// The value of an argument; the condition that it is defined joins `conditions_`.
  ExprId take(ExprId argument);
  std::vector<ExprId> take_all(ExprId id);
  void gather(Terms& terms, ExprId id, Int weight, std::size_t longest);
  void gather_arguments(Terms& terms, ExprId id, std::size_t longest);
  Affine difference(ExprId id, Int offset);
  ExprId junction(ExprId id);
  ExprId if_then_else(ExprId id);
  ExprId value_of(ExprId id);
  ExprId is_nonzero(ExprId value) { return algebra_.negation(algebra_.member(value, {0, 0})); }

  const Graph& source_;
  Algebra& algebra_;
  std::function<ExprId(VarId)> leaf_;
  std::vector<unsigned char> uses_;  ///< 0, 1, or 2 for more.
  std::vector<bool> kept_;
  std::vector<bool> in_sum_;  ///< An addition whose user is a sum or a comparison.
  std::vector<Result> results_;
  std::vector<ExprId> conditions_;
  Terms pending_;
};

}  // namespace viewc
