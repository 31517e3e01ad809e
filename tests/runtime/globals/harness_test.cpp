// The checkers themselves: the paper's taxonomy, and faults that the harness must notice.
#include "tests/support/propagator_harness.hpp"

namespace viewc::testing {
namespace {

/// What is left of the domains of 2x + 3y = z (example "Propagator completeness taxonomy").
Domains taxonomy_closure(Level level, const Domains& domains) {
  const Relation relation{[](const Tuple& t) { return 2 * t[0] + 3 * t[1] == t[2]; },
                          [](const std::vector<Range>& box) {
                            return 2 * box[0].lo + 3 * box[1].lo <= box[2].hi &&
                                   2 * box[0].hi + 3 * box[1].hi >= box[2].lo;
                          }};
  return closure(relation, level, domains);
}

void check_stronger(Level stronger, Level weaker, const Domains& before, const Domains& after) {
  CHECK(taxonomy_closure(stronger, before) == after);
  CHECK(taxonomy_closure(weaker, before) == before);
}

enum class Flaw { none, prunes_too_much, accepts_equal, sleeps, prunes_one_side, false_entailment };

struct FlawedLess {
  Operand x;
  Operand y;
  Flaw flaw;

  Status propagate(Store& store) const {
    const Int gap = flaw == Flaw::prunes_too_much ? 2 : flaw == Flaw::accepts_equal ? 0 : 1;
    if (!x.set_max(store, y.max(store) - gap)) return Status::failed;
    if (flaw != Flaw::prunes_one_side && !y.set_min(store, x.min(store) + gap)) {
      return Status::failed;
    }
    return flaw == Flaw::false_entailment && x.fixed(store) ? Status::entailed : Status::ok;
  }
};

bool harness_notices(Flaw flaw) {
  const Instance instance{.operands = {{-2, 3}, {-2, 3}},
                          .holds = [](const Tuple& t) { return t[0] < t[1]; },
                          .post =
                              [flaw](Space& space, const Operands& operands) {
                                auto& less = space.make<FlawedLess>(operands[0], operands[1], flaw);
                                const TaskId task = space.add_task(less, Cost::constant);
                                less.x.subscribe(space, task, on_min | on_fixed);
                                less.y.subscribe(space, task,
                                                 flaw == Flaw::sleeps ? on_fixed : on_bounds);
                              },
                          .claims = Level::domain};
  for (int seed = 0; seed < 300; ++seed) {
    Random random(seed);
    if (!PropagatorTrial(instance, random).run().empty()) return true;
  }
  return false;
}

}  // namespace

TEST_CASE("the five consistencies differ on 2x + 3y = z as the paper shows") {
  const Domains inner_value = {{0, 1}, {0}, {0, 1, 2}};
  const Domains hole = {{0, 1}, {0, 1}, {0, 3}};
  const Domains hole_pruned = {{0}, {0, 1}, {0, 3}};
  check_stronger(Level::domain, Level::bounds_d, inner_value, {{0, 1}, {0}, {0, 2}});
  check_stronger(Level::domain, Level::range, hole, hole_pruned);
  check_stronger(Level::bounds_d, Level::bounds_z, hole, hole_pruned);
  check_stronger(Level::bounds_d, Level::range, hole, hole_pruned);
  check_stronger(Level::range, Level::bounds_z, {{0}, {0, 1}, {0, 2, 3}}, hole_pruned);
  check_stronger(Level::range, Level::bounds_d, {{0}, {0, 1}, {0, 1, 3}}, hole_pruned);
  check_stronger(Level::bounds_z, Level::bounds_r, {{0, 1}, {0, 1}, {1, 2, 3}},
                 {{0, 1}, {0, 1}, {2, 3}});
}

TEST_CASE("the harness passes a right propagator and notices each kind of fault") {
  CHECK_FALSE(harness_notices(Flaw::none));
  CHECK(harness_notices(Flaw::prunes_too_much));
  CHECK(harness_notices(Flaw::accepts_equal));
  CHECK(harness_notices(Flaw::sleeps));
  CHECK(harness_notices(Flaw::prunes_one_side));
  CHECK(harness_notices(Flaw::false_entailment));
}

}  // namespace viewc::testing
