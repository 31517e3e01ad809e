// Which propagators wait to run. A propagator is one bit, so a subscription wakes up to 64 at once.
#pragma once

#include "templates/core/masks.hpp"

namespace viewc {

/// What a propagator waits for (section 4.3 of the paper). Combine with `|`.
enum Events : unsigned {
  on_nothing = 0,
  on_min = 1,
  on_max = 2,
  on_bounds = on_min | on_max,
  on_fixed = 4,
  on_hole = 8,
  on_domain = on_bounds | on_hole,
};

constexpr Events operator|(Events a, Events b) { return Events(unsigned{a} | unsigned{b}); }

/// What a propagator reports.
enum class Status {
  failed,    ///< No solution is left.
  ok,        ///< It runs again on any event it subscribed to, those that it caused included.
  fixpoint,  ///< Its own changes need not wake it. Updates through views may not persist, and a
             ///< variable may occur twice: claim this only after reading the operands again.
  entailed,  ///< It can never prune or fail again below this node.
};

/// Wakes the propagators `tasks` of one batch.
struct Subscription {
  Mask tasks;
  Index batch;
};

/// Where a variable's subscriptions start. The order makes each kind of change one run of them.
struct SubscriptionRuns {
  Index min_only, bounds, domain, max_only, fixed, end;
};

/// Up to 64 propagators of one cost.
struct Batch {
  Mask waiting;
  Mask alive;  ///< Not entailed.
};

struct Agenda {
  Batch* batches;
  Mask* waiting_batches;  ///< One bit a batch.
  Subscription* subscriptions;
  const SubscriptionRuns* runs;  ///< By variable.

  void wake(Index batch, Mask tasks) const {
    const Mask woken = tasks & batches[batch].alive;
    batches[batch].waiting |= woken;
    waiting_batches[batch / mask_bits] |= Mask{woken != 0} << (batch % mask_bits);
  }

  void wake_run(Index first, Index end) const {
    const Agenda agenda = *this;  // A copy, so that the loop keeps the pointers in registers.
#pragma GCC unroll 1
    for (Index i = first; i != end; ++i) {
      agenda.wake(agenda.subscriptions[i].batch, agenda.subscriptions[i].tasks);
    }
  }

  void notify(VarId var, bool min_moved, bool max_moved, bool fixed) const {
    const SubscriptionRuns& of = runs[var];
    const Index first = min_moved ? of.min_only : max_moved ? of.bounds : of.domain;
    if (fixed && !max_moved) wake_run(of.fixed, of.end);
    wake_run(first, !max_moved ? of.max_only : fixed ? of.end : of.fixed);
  }
};

}  // namespace viewc
