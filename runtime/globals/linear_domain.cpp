// Two tasks: one narrows the bounds, and a later one finds the values that have a support, by
// whichever is cheaper of trying every combination and Trick's (2003) table of partial sums.
#include "runtime/globals/linear_domain.hpp"

#include <numeric>

#include "runtime/globals/operand_tools.hpp"

namespace viewc {
namespace {

using namespace globals;

struct WeightedTerm {
  Int weight;
  Operand operand;

  Interval<Wide> products(Range range) const {
    const Wide at_lo = Wide{weight} * range.lo;
    const Wide at_hi = Wide{weight} * range.hi;
    return {lesser(at_lo, at_hi), greater(at_lo, at_hi)};
  }
};

struct LinearEquation {
  std::vector<WeightedTerm> terms;
  Wide total;

  Status propagate(Store& store) const {
    Wide room_up = total;  // How far the sum must rise from its least value.
    Wide room_down = -total;
    for (const WeightedTerm& term : terms) {
      const auto products = term.products(term.operand.bounds(store));
      room_up -= products.lo;
      room_down += products.hi;
    }
    if (room_up < 0 || room_down < 0) return Status::failed;
    for (const WeightedTerm& term : terms) {
      // Bounds that an earlier term has tightened only make these cuts weaker.
      const Range range = term.operand.bounds(store);
      const Wide step = magnitude(Wide{term.weight});
      const Int width = range.hi - range.lo;
      if (step * width <= lesser(room_up, room_down)) continue;
      const auto rise = static_cast<Int>(lesser<Wide>(width, room_up / step));
      const auto fall = static_cast<Int>(lesser<Wide>(width, room_down / step));
      const bool rises = term.weight > 0;
      if (!term.operand.narrow(store, range.hi - (rises ? fall : rise),
                               range.lo + (rises ? rise : fall))) {
        return Status::failed;
      }
    }
    return Status::ok;
  }
};

class LinearSupports {
 public:
  LinearSupports(const LinearEquation& equation, Status settled)
      : equation_(equation), settled_(settled) {}

  Status propagate(Store& store) {
    read_terms(store);
    if (open_.size() < 2) return settled_;  // The bounds settle these.
    double combinations = 1;
    double values = 0;
    Wide span = 0;
    for (const Open& open : open_) {
      if (&open != &open_.back()) combinations *= static_cast<double>(open.size);
      combinations = lesser(combinations, most_steps);
      values += static_cast<double>(open.size);
      span += open.products.hi - open.products.lo;
    }
    const double enumeration_steps = steps_per_combination * combinations;
    const double table_steps = values * (static_cast<double>(span) / mask_bits + 1);
    if (lesser(enumeration_steps, table_steps) > most_steps) return settled_;
    const bool possible = enumeration_steps < table_steps ? enumerate(store) : tabulate(store);
    return possible && prune(store) ? settled_ : Status::failed;
  }

 private:
  static constexpr double most_steps = 1 << 20;
  static constexpr double steps_per_combination = 8;

  struct Candidate {
    Int value;
    bool supported;
  };
  struct Open {
    const WeightedTerm* term;
    Interval<Wide> products;
    Int size;
    std::size_t first = 0;  ///< Its candidates, ascending.
    std::size_t end = 0;
  };

  /// Finds the open terms, the largest last, and what they must add up to.
  void read_terms(Store& store) {
    open_.clear();
    candidates_.clear();
    rest_ = equation_.total;
    for (const WeightedTerm& term : equation_.terms) {
      const Range range = term.operand.bounds(store);
      if (range.fixed()) {
        rest_ -= Wide{term.weight} * range.lo;
        continue;
      }
      open_.push_back({&term, term.products(range), term.operand.size(store)});
      if (open_.size() > 1 && open_.back().size < open_.end()[-2].size) {
        std::swap(open_.back(), open_.end()[-2]);
      }
    }
  }

  std::span<Candidate> candidates_of(const Open& open) {
    return {candidates_.data() + open.first, candidates_.data() + open.end};
  }

  void list_candidates(Store& store, Open& open) {
    const Operand& operand = open.term->operand;
    open.first = candidates_.size();
    all_windows(store, operand, operand.bounds(store), [&](Int base, Mask values) {
      for (const int bit : Bits{values}) candidates_.push_back({base + bit, false});
      return true;
    });
    open.end = candidates_.size();
  }

  /// Solves for the last term, whose domain may be huge, under each choice for the others.
  bool enumerate(Store& store) {
    for (Open& open : std::span(open_).first(open_.size() - 1)) list_candidates(store, open);
    Open& last = open_.back();
    last.first = candidates_.size();
    const bool possible = extend(store, 0, rest_);
    last.end = candidates_.size();
    std::ranges::sort(candidates_of(last), {}, &Candidate::value);
    return possible;
  }

  bool extend(Store& store, std::size_t position, Wide rest) {
    const Open& open = open_[position];
    const Int weight = open.term->weight;
    if (position + 1 == open_.size()) {
      if (!open.products.contains(rest) || rest % weight != 0) return false;
      const auto value = static_cast<Int>(rest / weight);
      if (!open.term->operand.contains(store, value)) return false;
      candidates_.push_back({value, true});
      return true;
    }
    bool possible = false;
    for (std::size_t i = open.first; i != open.end; ++i) {
      if (extend(store, position + 1, rest - Wide{weight} * candidates_[i].value)) {
        candidates_[i].supported = possible = true;
      }
    }
    return possible;
  }

  /// Row k holds the sums of the first k terms, each term counted from its least product. A forward
  /// pass finds those that can be reached, and a backward pass keeps those that reach the total.
  bool tabulate(Store& store) {
    Wide goal = rest_;
    Wide span = 0;
    for (Open& open : open_) {
      list_candidates(store, open);
      goal -= open.products.lo;
      span += open.products.hi - open.products.lo;
    }
    if (goal < 0 || goal > span) return false;
    const std::size_t words = static_cast<std::size_t>(goal) / mask_bits + 1;
    const std::size_t stride = words + 1;  // A spare word takes what a shift carries over.
    sums_.assign((open_.size() + 2) * stride, 0);
    const auto for_each_shift = [&](const Open& open, auto visit) {
      for (Candidate& candidate : candidates_of(open)) {
        const auto shift =
            static_cast<std::size_t>(Wide{open.term->weight} * candidate.value - open.products.lo);
        for (std::size_t from = 0, to = shift / mask_bits; to < words; ++from, ++to) {
          visit(candidate, from, to, static_cast<int>(shift % mask_bits));
        }
      }
    };

    Mask* row = sums_.data();
    row[0] = 1;
    for (const Open& open : open_) {
      for_each_shift(open, [&](Candidate&, std::size_t from, std::size_t to, int shift) {
        row[stride + to] |= row[from] << shift;
        row[stride + to + 1] |= row[from] >> 1 >> (mask_bits - 1 - shift);
      });
      row += stride;
    }
    if ((row[words - 1] & bit_at(static_cast<Int>(goal))) == 0) return false;

    Mask* useful = row + stride;
    useful[words - 1] = bit_at(static_cast<Int>(goal));
    for (auto open = open_.rbegin(); open != open_.rend(); ++open) {
      Mask* const earlier = row;  // This row is no longer needed.
      std::fill_n(earlier, stride, 0);
      row -= stride;
      for_each_shift(*open, [&](Candidate& candidate, std::size_t from, std::size_t to, int shift) {
        const Mask origins = useful[to] >> shift | useful[to + 1] << 1 << (mask_bits - 1 - shift);
        earlier[from] |= origins & row[from];
        candidate.supported |= (origins & row[from]) != 0;
      });
      useful = earlier;
    }
    return true;
  }

  bool prune(Store& store) {
    for (const Open& open : open_) {
      const Operand& operand = open.term->operand;
      Int previous = -max_value - 1;
      for (const Candidate& candidate : candidates_of(open)) {
        if (!candidate.supported) continue;
        const bool possible = candidate.value - previous <= mask_bits
                                  ? candidate.value - previous <= 1 ||
                                        operand.remove(store, previous + 1,
                                                       bit_at(candidate.value - previous - 1) - 1)
                                  : operand.remove_range(store, previous + 1, candidate.value - 1);
        if (!possible) return false;
        previous = candidate.value;
      }
      if (!operand.set_max(store, previous)) return false;
    }
    return true;
  }

  const LinearEquation& equation_;
  Status settled_;
  Wide rest_ = 0;
  std::vector<Open> open_;
  std::vector<Candidate> candidates_;
  std::vector<Mask> sums_;
};

}  // namespace

void post_linear_domain(Space& space, std::vector<Int> weights, Operands terms, Int total) {
  auto& equation = space.make<LinearEquation>(std::vector<WeightedTerm>(), Wide{total});
  Mask divisor = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (weights[i] == 0) continue;
    equation.terms.push_back({weights[i], terms[i]});
    divisor = std::gcd(divisor, static_cast<Mask>(magnitude(Wide{weights[i]})));
  }
  if (divisor > 1) {
    if (equation.total % divisor != 0) return space.fail();
    equation.total /= divisor;
    for (WeightedTerm& term : equation.terms) {
      term.weight = static_cast<Int>(Wide{term.weight} / divisor);
    }
  }
  auto& supports = space.make<LinearSupports>(equation, settled_status(space, terms));
  subscribe_all(space, space.add_task(equation, Cost::linear), terms, on_bounds);
  subscribe_all(space, space.add_task(supports, Cost::heavy), terms, on_domain);
}

}  // namespace viewc
