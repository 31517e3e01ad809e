// Checks a propagator against brute force. A test gives a predicate and a way to post:
//
//   check_propagator(300, [](Random& random) {
//     return Instance{.operands = std::vector<Range>(random.below(5), {-2, 3}),
//                     .holds = [](const Tuple& values) { return ...; },
//                     .post = [](Space& space, const Operands& operands) { ... },
//                     .claims = Level::bounds_z};
//   });
//
// A random search with backtracking must find exactly the solutions, which shows soundness and
// exactness on fixed operands. At its nodes, fixpoints and the claimed consistency are checked.
#pragma once

#include <cstdlib>
#include <string>

#include "tests/support/catch.hpp"
#include "tests/support/random_operands.hpp"

namespace viewc::testing {

struct Instance {
  /// Where each operand's values are drawn from. A wide range gives a sparse domain.
  std::vector<Range> operands;
  Predicate holds;
  std::function<void(Space&, const Operands&)> post;
  /// Checked when every operand is a variable of its own; not bounds_r.
  Level claims = Level::none;
  Shapes shapes = Shapes::any;
  /// Whether the propagator may be posted on far wider domains, which then shrink to the drawn
  /// ones.
  bool widen = true;
  /// Whether the fixpoint depends on the domains alone, so that posting afresh prunes no more.
  bool monotonic = true;
  Int max_tuples = 400;
};

/// One instance on one draw of operands.
class PropagatorTrial {
 public:
  PropagatorTrial(const Instance& instance, Random& random)
      : instance_(instance),
        random_(random),
        operands_(random, instance.operands, instance.shapes, instance.max_tuples),
        widened_(instance.widen && random.one_in(4)) {}

  /// The first fault, or nothing.
  std::string run() {
    std::vector<Tuple> expected;
    any_tuple(operands_.domains, [&](const Tuple& variables) {
      if (instance_.holds(operands_.values(variables))) expected.push_back(variables);
      return false;
    });
    if (start()) search();
    std::sort(expected.begin(), expected.end());
    std::sort(found_.begin(), found_.end());
    const auto [missed, extra] = std::ranges::mismatch(expected, found_);
    if (extra != found_.end() && (missed == expected.end() || *extra < *missed)) {
      report("accepted " + text(*extra));
    } else if (missed != expected.end()) {
      report("lost " + text(*missed));
    }
    return fault_;
  }

  std::size_t solution_count() const { return found_.size(); }

 private:
  /// Brute force is dear, so only the first nodes and a sample of the others get every check.
  static constexpr int audited_nodes = 6;
  static constexpr double largest_audited_box = 20'000;

  static std::string text(const Tuple& values) {
    std::string result = "{";
    for (const Int value : values) result += " " + std::to_string(value);
    return result + " }";
  }
  static std::string text(const Domains& domains) {
    std::string result;
    for (const auto& values : domains) result += text(values);
    return result;
  }

  void report(const std::string& what) {
    if (!fault_.empty()) return;
    fault_ = what + "\nvariables " + text(operands_.domains) + (widened_ ? " widened" : "");
    fault_ += "\noperands";
    for (const OperandRecipe& recipe : operands_.recipes) fault_ += " " + recipe.text();
  }

  Range starting_bounds(VarId var) {
    const Range widest = operands_.widest(var);
    if (random_.one_in(3)) return widest;
    const Int margin = random_.one_in(2) ? 3 : 100;
    return {std::max(widest.lo, operands_.domains[var].front() - random_.between(0, margin)),
            std::min(widest.hi, operands_.domains[var].back() + random_.between(0, margin))};
  }

  /// Posts the constraint and leaves the drawn domains; false if that fails.
  bool start() {
    const auto count = static_cast<VarId>(operands_.domains.size());
    for (VarId var = 0; var < count; ++var) {
      const Range range = widened_ ? starting_bounds(var) : Range{};
      space_.new_variable(widened_ ? IntSet(range.lo, range.hi)
                                   : IntSet::of_values(operands_.domains[var]));
    }
    instance_.post(space_, operands_.build(space_));
    if (!widened_) return true;

    // A cycle through a repeated variable may take a step for each value of a huge domain.
    space_.should_stop = [polls = 0]() mutable { return ++polls > 3; };
    const Propagation result = space_.propagate();
    space_.should_stop = nullptr;
    if (result == Propagation::failed) return false;
    if (result == Propagation::interrupted) schedule_all();
    space_.push_level();
    for (VarId var = 0; var < count; ++var) {
      if (!space_.restrict_to(var, IntSet::of_values(operands_.domains[var]))) return false;
    }
    return true;
  }

  void schedule_all() {
    for (TaskId task = 0; task < space_.task_count(); ++task) space_.schedule(task);
  }

  Domains domains_in(const Space& space) const {
    Domains domains = operands_.domains;
    for (VarId var = 0; var < domains.size(); ++var) {
      std::erase_if(domains[var], [&](Int value) { return !space.contains(var, value); });
    }
    return domains;
  }

  void search() {
    if (space_.propagate() != Propagation::stable || !fault_.empty()) return;
    if (++nodes_ <= audited_nodes || random_.one_in(8)) audit(domains_in(space_));
    branch();
  }

  /// Splits a random domain in one of two ways. Sometimes it splits again before it propagates.
  void branch() {
    std::vector<VarId> open;
    Tuple variables;
    for (VarId var = 0; var < operands_.domains.size(); ++var) {
      if (!space_.fixed(var)) open.push_back(var);
      variables.push_back(space_.min(var));
    }
    if (open.empty()) return found_.push_back(variables);
    const VarId var = open[random_.below(open.size())];
    const std::vector<Int>& drawn = operands_.domains[var];
    const Int value = space_.value_at_or_above(
        var, std::min(drawn[random_.below(drawn.size())], space_.max(var)));
    const bool by_value = value == space_.max(var) || random_.one_in(2);
    const bool flipped = random_.one_in(2);
    const VarId other = open[random_.below(open.size())];
    const Int pivot = space_.min(other);
    const int parts = other != var && random_.one_in(4) ? 4 : 2;
    for (int part = 0; part < parts; ++part) {
      space_.push_level();
      const bool left = (part % 2 == 0) != flipped;
      bool alive = by_value ? (left ? space_.assign(var, value) : space_.remove(var, value))
                            : (left ? space_.set_max(var, value) : space_.set_min(var, value + 1));
      if (parts == 4) alive &= part < 2 ? space_.assign(other, pivot) : space_.remove(other, pivot);
      if (alive) search();
      space_.clear_agenda();
      space_.pop_level();
    }
  }

  void audit(const Domains& domains) {
    space_.push_level();
    schedule_all();
    if (space_.propagate() != Propagation::stable || domains_in(space_) != domains) {
      report("a false fixpoint or a missing subscription at " + text(domains));
    }
    space_.pop_level();
    if (!operands_.plain) return;
    if (instance_.monotonic && !is_stable_when_posted_on(domains)) {
      report("posting afresh prunes more at " + text(domains));
    }
    if (!reaches_claim(domains)) report("not as consistent as claimed at " + text(domains));
  }

  bool is_stable_when_posted_on(const Domains& domains) const {
    Space fresh;
    for (const auto& values : domains) fresh.new_variable(IntSet::of_values(values));
    instance_.post(fresh, operands_.build(fresh));
    return fresh.propagate() == Propagation::stable && domains_in(fresh) == domains;
  }

  bool reaches_claim(Domains domains) const {
    double box = 1;
    for (const OperandRecipe& recipe : operands_.recipes) {
      for (Int& value : domains[recipe.x]) value += recipe.offset;
      box *= static_cast<double>(domains[recipe.x].back() - domains[recipe.x].front() + 1);
    }
    const bool searches_box =
        instance_.claims == Level::bounds_z || instance_.claims == Level::range;
    return (searches_box && box > largest_audited_box) ||
           is_consistent({instance_.holds}, instance_.claims, domains);
  }

  const Instance& instance_;
  Random& random_;
  RandomOperands operands_;
  bool widened_;
  Space space_;
  std::vector<Tuple> found_;
  int nodes_ = 0;
  std::string fault_;
};

/// Checks `count` instances, each made from its own seed; VIEWC_TEST_SCALE multiplies the count.
inline void check_propagator(int count, const std::function<Instance(Random&)>& make_instance) {
  if (const char* scale = std::getenv("VIEWC_TEST_SCALE")) count *= std::stoi(scale);
  std::size_t solutions = 0;
  for (int seed = 0; seed < count; ++seed) {
    Random random(seed);
    const Instance instance = make_instance(random);
    PropagatorTrial trial(instance, random);
    const std::string fault = trial.run();
    if (!fault.empty()) FAIL("seed " << seed << ": " << fault);
    solutions += trial.solution_count();
  }
  REQUIRE(solutions > 0);  // Otherwise a propagator that always fails would pass.
}

/// The `count` items from `first` on; it splits a tuple or the operands into a global's arguments.
template <class T>
std::vector<T> slice(const std::vector<T>& items, std::size_t first, std::size_t count) {
  const auto start = items.begin() + static_cast<std::ptrdiff_t>(first);
  return {start, start + static_cast<std::ptrdiff_t>(count)};
}

}  // namespace viewc::testing
