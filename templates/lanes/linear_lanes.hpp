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
  Vector rises;  ///< By the copy of the bounds: how far each row can rise from its least sum,
  Vector falls;  ///< and fall from its greatest.
  const Vector* columns;

  static LinearLanes read(Reader& reader) {
    const auto variables = LaneVariables<Lane>::read(reader);
    const Vector* const limits = L::read(reader, 2);
    return {variables, limits[1], -limits[0], L::read(reader, column_size * variables.count)};
  }

  VIEWC_WHOLE_VECTORS Status propagate(Store& store) {
    Vector up = rises;
    Vector down = falls;
    Mask open = 0;
    for (Mask rest = x.open; rest != 0; rest = without_lowest(rest)) {
      const int i = lowest_bit(rest);
      const Domain& domain = store.domains[x.ids[i]];
      move(i, static_cast<Lane>(domain.lo - x.lo[i]), static_cast<Lane>(x.hi[i] - domain.hi), up,
           down);
      open |= domain.lo != domain.hi ? rest & -rest : 0;
    }
    const Status status = settle(store, open, up, down);
    rises = up;
    falls = down;
    return status;
  }

  void subscribe(const Triggers& triggers, Events /*events*/) const { x.subscribe(triggers); }

 private:
  [[gnu::always_inline]] void move(int i, Lane raised, Lane lowered, Vector& up, Vector& down) {
    const Vector* const column = columns + column_size * i;
    x.lo[i] += raised;
    x.hi[i] -= lowered;
    up -= column[gain] * raised + column[loss] * lowered;
    down -= column[gain] * lowered + column[loss] * raised;
  }

  [[gnu::always_inline]] Status settle(Store& store, Mask open, Vector& up, Vector& down) {
    Mask narrowed = 0;
    for (int round = 0; round < most_lane_rounds; ++round) {
      if (L::where((up | down) < 0) != 0) return Status::failed;
      const Vector slack = up < down ? up : down;
      Mask cut = 0;
      for (Mask rest = open; rest != 0; rest = without_lowest(rest)) {
        const int i = lowest_bit(rest);
        const Vector* const column = columns + column_size * i;
        const Vector reach = (column[gain] | column[loss]) * static_cast<Lane>(x.hi[i] - x.lo[i]);
        cut |= L::where(reach > slack) != 0 ? rest & -rest : 0;
      }
      if (cut == 0) return x.publish(store, narrowed, open, true);
      narrowed |= cut;
      for (; cut != 0; cut = without_lowest(cut)) {
        const int i = lowest_bit(cut);
        if (!narrow(i, up, down)) return Status::failed;
        open &= ~(Mask{x.lo[i] == x.hi[i]} << i);
      }
    }
    return x.publish(store, narrowed, open, false);
  }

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
    if (raised + lowered > width) return false;
    move(i, raised, lowered, up, down);
    return L::where((up | down) < 0) == 0;
  }
};

}  // namespace viewc
