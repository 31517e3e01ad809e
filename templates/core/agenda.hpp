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

/// The runs of a variable's subscriptions. With those to fixing at both ends, what any one change
/// wakes lies side by side.
enum SubscriptionRun : Index {
  fixed_before,
  min_only,
  both_bounds,
  whole_domain,
  max_only,
  fixed_after,
  run_count
};

struct SubscriptionRuns {
  Index starts[run_count + 1];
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

  [[gnu::always_inline]] void notify(VarId var, bool min_moved, bool max_moved, bool fixed) const {
    const Index* const starts = runs[var].starts;
    // A hole wakes `whole_domain` alone, and each further event adds runs on one side.
    const Index first = whole_domain - (min_moved | max_moved) - min_moved - (fixed & !max_moved);
    const Index end = max_only + max_moved + (fixed & max_moved);
    const Agenda agenda = *this;  // A copy, so that the loop keeps the pointers in registers.
    const Subscription* const last = subscriptions + starts[end];
#pragma GCC unroll 1
    for (const Subscription* next = subscriptions + starts[first]; next != last; ++next) {
      agenda.wake(next->batch, next->tasks);
    }
  }
};

}  // namespace viewc
