#include "compiler/api/fingerprint.hpp"

namespace viewc::api {
namespace {

class Fingerprint {
 public:
  /// The mixing function of SplitMix64 (Steele, Lea and Flood, 2014).
  template <class Number>
  void add(Number number) {
    state_ += 0x9e3779b97f4a7c15 + static_cast<std::uint64_t>(number);
    state_ = (state_ ^ state_ >> 30) * 0xbf58476d1ce4e5b9;
    state_ = (state_ ^ state_ >> 27) * 0x94d049bb133111eb;
    state_ ^= state_ >> 31;
  }

  void add(const IntSet& set) {
    add(set.ranges().size());
    for (const Range range : set.ranges()) {
      add(range.lo);
      add(range.hi);
    }
  }

  void add_all(const auto& numbers) {
    add(numbers.size());
    for (const auto number : numbers) add(number);
  }

  std::uint64_t value() const { return state_; }

 private:
  std::uint64_t state_ = 0;
};

}  // namespace

std::uint64_t fingerprint(const ModelData& model) {
  Fingerprint print;
  const Graph& graph = model.graph;
  print.add(graph.size());
  for (ExprId id = 0; id < graph.size(); ++id) {
    print.add(graph.op(id));
    switch (graph.op(id)) {
      case Op::constant: print.add(graph.value(id)); break;
      case Op::variable: print.add(graph.var(id)); break;
      case Op::set: print.add(graph.set_of(id)); break;
      default: print.add_all(graph.arguments(id));
    }
  }
  print.add(model.variables.size());
  for (const ModelVariable& variable : model.variables) {
    print.add(variable.domain);
    print.add(variable.distinguishing);
  }
  print.add(model.constraints.size());
  for (const ModelConstraint& constraint : model.constraints) {
    print.add(constraint.expr);
    print.add(constraint.consistency);
  }
  print.add(model.goal);
  print.add(model.objective);
  for (const auto& phase : model.strategy.phases) print.add_all(phase.variables);
  return print.value();
}

}  // namespace viewc::api
