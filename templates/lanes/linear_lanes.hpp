// A dense system least <= weights * x <= most, one row in each lane, to bounds(R) consistency.
// A round costs a few vector operations for each open variable, however many rows it is in.
#pragma once

#include "templates/lanes/lanes.hpp"

namespace viewc {

template <class Lane, int Count>
struct LinearLanes {
  using L = Lanes<Lane, Count>;
  using Vector = typename L::Vector;

  /// The vectors of one variable: its positive weights, and the magnitudes of its negative ones.
  enum Column : Index { gain, loss, column_size };

  LaneVariables<Lane> x;
  const Vector* limits;  ///< The least and the most.
  const Vector* columns;

  static LinearLanes read(Reader& reader) {
    const auto variables = LaneVariables<Lane>::read(reader);
    return {variables, L::read(reader, 2), L::read(reader, column_size * variables.count)};
  }

  Status propagate(Store& store) {
    Vector down = -limits[0];  // How far each row can fall from its greatest sum,
    Vector up = limits[1];     // and rise from its least.
    Mask open = 0;
    for (Index i = 0; i < x.count; ++i) {
      const Domain& domain = store.domains[x.ids[i]];
      const Lane lo = x.lo[i] = static_cast<Lane>(domain.lo);
      const Lane hi = x.hi[i] = static_cast<Lane>(domain.hi);
      const Vector* const column = columns + column_size * i;
      up -= column[gain] * lo - column[loss] * hi;
      down += column[gain] * hi - column[loss] * lo;
      open |= Mask{lo != hi} << i;
    }

    Mask narrowed = 0;
    for (int round = 0; round < most_lane_rounds; ++round) {
      if (L::where((up | down) < 0) != 0) return Status::failed;
      Mask cut = 0;
      for (Mask rest = open; rest != 0; rest = without_lowest(rest)) {
        const int i = lowest_bit(rest);
        const Vector* const column = columns + column_size * i;
        const Vector reach = (column[gain] | column[loss]) * static_cast<Lane>(x.hi[i] - x.lo[i]);
        cut |= Mask{L::where((reach > up) | (reach > down)) != 0} << i;
      }
      if (cut == 0) return x.publish(store, narrowed, true);
      narrowed |= cut;
      for (; cut != 0; cut = without_lowest(cut)) {
        const int i = lowest_bit(cut);
        if (!narrow(i, up, down)) return Status::failed;
        open &= ~(Mask{x.lo[i] == x.hi[i]} << i);
      }
    }
    return x.publish(store, narrowed, false);
  }

  void subscribe(const Triggers& triggers, Events /*events*/) const { x.subscribe(triggers); }

 private:
  /// The longest step, up to `width`, that costs no row more than it has; by bisection.
  [[gnu::always_inline]] static Lane longest_step(const Vector* column, const Vector& for_gain,
                                                  const Vector& for_loss, Lane width) {
    Lane step = 0;
    for (Mask bit = Mask{1} << highest_bit(width); bit != 0; bit >>= 1) {
      const Lane longer = lesser(static_cast<Lane>(step | bit), width);
      const Vector excess = (column[gain] * longer > for_gain) | (column[loss] * longer > for_loss);
      step = L::where(excess) == 0 ? longer : step;
    }
    return step;
  }

  [[gnu::always_inline]] bool narrow(int i, Vector& up, Vector& down) {
    const Vector* const column = columns + column_size * i;
    const auto width = static_cast<Lane>(x.hi[i] - x.lo[i]);
    const auto lowered = static_cast<Lane>(width - longest_step(column, up, down, width));
    const auto raised = static_cast<Lane>(width - longest_step(column, down, up, width));
    x.lo[i] += raised;
    x.hi[i] -= lowered;
    up -= column[gain] * raised + column[loss] * lowered;
    down -= column[gain] * lowered + column[loss] * raised;
    return x.lo[i] <= x.hi[i] && (L::where((up | down) < 0) == 0);
  }
};

}  // namespace viewc
