// Seeded random operands for propagator tests: variables with holes and offsets, repeated
// variables, and opaque views that are as weak as Operand's contract allows.
#pragma once

#include <cstdint>
#include <string>

#include "runtime/core/operand.hpp"
#include "tests/support/consistency.hpp"

namespace viewc::testing {

/// SplitMix64 (Steele, Lea and Flood 2014), which gives the same cases with every library.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  Int between(Int lo, Int hi) {
    std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
    return lo + static_cast<Int>((mixed ^ mixed >> 31) % static_cast<std::uint64_t>(hi - lo + 1));
  }
  std::size_t below(std::size_t count) { return between(0, static_cast<Int>(count) - 1); }
  bool one_in(Int count) { return between(1, count) == 1; }

  std::vector<Int> values(std::size_t count, Int lo, Int hi) {
    std::vector<Int> result(count);
    for (Int& value : result) value = between(lo, hi);
    return result;
  }

  /// Where `width` consecutive values start: mostly near zero, sometimes at either extreme.
  Int origin(Int width) {
    if (!one_in(6)) return between(-4, 2);
    return one_in(2) ? -max_value : max_value - width + 1;
  }

  /// A range that is mostly narrow, sometimes a few words wide, and sometimes all there is.
  Range value_range() {
    if (one_in(8)) return {-max_value, max_value};
    const Int width = one_in(3) ? between(60, 200) : between(2, 6);
    const Int lo = origin(width);
    return {lo, lo + width - 1};
  }

 private:
  std::uint64_t state_;
};

/// How an operand follows from the variables x and y.
struct OperandRecipe {
  enum class Kind {
    variable,   ///< x + offset
    negation,   ///< -x, opaque but exact
    sum,        ///< x + y, on bounds only
    forgetful,  ///< x, but it keeps no update
  };

  Kind kind = Kind::variable;
  VarId x = 0;
  VarId y = 0;
  Int offset = 0;

  Int value(const Tuple& variables) const {
    if (kind == Kind::negation) return -variables[x];
    return variables[x] + (kind == Kind::sum ? variables[y] : offset);
  }

  std::string text() const {
    const std::string name = "v" + std::to_string(x);
    if (kind == Kind::negation) return "-" + name;
    if (kind == Kind::forgetful) return "forgetful(" + name + ")";
    return name + "+" + (kind == Kind::sum ? "v" + std::to_string(y) : std::to_string(offset));
  }

  Operand build(Space& space) const {
    if (kind == Kind::variable) return Operand(x, offset);
    using Self = const OperandRecipe*;
    const ViewCalls calls{
        [](const void* self, Store& store) { return static_cast<Self>(self)->bounds(store); },
        [](const void* self, Store& store, Int lo, Int hi) {
          return static_cast<Self>(self)->narrow(store, lo, hi);
        },
        [](const void* self, Store& store, Int base) {
          return static_cast<Self>(self)->values(store, base);
        },
        [](const void* self, Store& store, Int base, Mask unwanted) {
          return static_cast<Self>(self)->remove(store, base, unwanted);
        }};
    const OperandRecipe& view = space.make<OperandRecipe>(*this);
    return Operand(space.make<ViewSlot>(calls, &view, [&view](Space& in, TaskId task, Events on) {
      view.subscribe(in, task, on);
    }));
  }

  Range bounds(Store& store) const {
    if (kind == Kind::negation) return {-store.max(x), -store.min(x)};
    if (kind == Kind::forgetful) return store.bounds(x);
    return {store.min(x) + store.min(y), store.max(x) + store.max(y)};
  }

  bool narrow(Store& store, Int lo, Int hi) const {
    if (kind == Kind::negation) return store.narrow(x, -hi, -lo);
    const Range range = bounds(store);
    if (hi < lo || hi < range.lo || lo > range.hi) return false;
    return kind == Kind::forgetful || (store.narrow(x, lo - store.max(y), hi - store.min(y)) &&
                                       store.narrow(y, lo - store.max(x), hi - store.min(x)));
  }

  Mask values(Store& store, Int base) const {
    const Range range = bounds(store);
    const Mask window = window_of<Wide>(range.lo, range.hi, base);
    if (window == 0 || kind == Kind::sum) return window;
    return kind == Kind::forgetful ? store.values(x, base)
                                   : mirrored(store.values(x, -base - (mask_bits - 1)));
  }

  bool remove(Store& store, Int base, Mask unwanted) const {
    if ((values(store, base) & unwanted) == 0) return true;
    if (kind == Kind::negation) return store.remove(x, -base - (mask_bits - 1), mirrored(unwanted));
    const auto is_unwanted = [&](Int value) { return shifted(unwanted, Wide{base} - value) & 1; };
    Range range = bounds(store);
    while (range.lo <= range.hi && is_unwanted(range.lo) != 0) ++range.lo;
    while (range.lo <= range.hi && is_unwanted(range.hi) != 0) --range.hi;
    return narrow(store, range.lo, range.hi);
  }

  void subscribe(Space& space, TaskId task, Events events) const {
    if (kind == Kind::negation && (events & on_bounds) != 0) events = events | on_bounds;
    space.subscribe(task, x, events);
    if (kind == Kind::sum) space.subscribe(task, y, events);
  }
};

/// What the operands of a test may be, from the least to the most general.
enum class Shapes { bare_variables, variables, any };

/// Variables, and operands over them whose values lie in given ranges.
class RandomOperands {
 public:
  /// The product of the domains' sizes is at most `max_tuples`.
  RandomOperands(Random& random, const std::vector<Range>& ranges, Shapes shapes, Int max_tuples)
      : plain(random.one_in(2)) {
    for (const Range range : ranges) recipes.push_back(draw_recipe(random, range, shapes));
    while (tuple_count() > max_tuples) {
      std::vector<Int>& values = domains[random.below(domains.size())];
      if (values.size() > 1)
        values.erase(values.begin() + random.between(0, std::ssize(values) - 1));
    }
  }

  /// The operands' values for an assignment of the variables.
  Tuple values(const Tuple& variables) const {
    Tuple tuple;
    for (const OperandRecipe& recipe : recipes) tuple.push_back(recipe.value(variables));
    return tuple;
  }

  Operands build(Space& space) const {
    Operands operands;
    for (const OperandRecipe& recipe : recipes) operands.push_back(recipe.build(space));
    return operands;
  }

  /// The widest bounds for a variable that keep every operand within ±max_value.
  Range widest(VarId var) const {
    Range range{-max_value, max_value};
    for (const OperandRecipe& recipe : recipes) {
      if (recipe.kind == OperandRecipe::Kind::sum && (recipe.x == var || recipe.y == var)) {
        return {domains[var].front(), domains[var].back()};
      }
      if (recipe.x != var) continue;
      range.lo = std::max(range.lo, -max_value - recipe.offset);
      range.hi = std::min(range.hi, max_value - recipe.offset);
    }
    return range;
  }

  /// Every operand is a variable of its own, plus a constant.
  bool plain;
  Domains domains;
  std::vector<OperandRecipe> recipes;

 private:
  double tuple_count() const {
    double count = 1;
    for (const auto& values : domains) count *= static_cast<double>(values.size());
    return count;
  }

  VarId draw_variable(Random& random, Int lo, Int hi) {
    std::vector<Int> values;
    if (random.one_in(8)) {
      values = {random.between(lo, hi)};
    } else if (hi - lo < 12 || random.one_in(2)) {
      const bool whole = hi - lo < 12 && !random.one_in(3);
      const Int first = whole ? lo : random.between(lo, hi);
      values = values_between(first, std::min(hi, first + (whole ? 11 : random.between(1, 6))));
      const std::vector<Int> ends = {values.front(), values.back()};
      if (random.one_in(2)) std::erase_if(values, [&](Int) { return random.one_in(3); });
      if (values.empty()) values = ends;
    } else {
      values = random.values(random.between(2, 6), lo, hi);
      if (random.one_in(3)) values.insert(values.end(), {lo, hi});
    }
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
    domains.push_back(values);
    return static_cast<VarId>(domains.size() - 1);
  }

  OperandRecipe draw_recipe(Random& random, Range range, Shapes shapes) {
    using Kind = OperandRecipe::Kind;
    const bool has_room = range.lo > -max_value + 8 && range.hi < max_value - 8;
    const bool shifts = shapes != Shapes::bare_variables && has_room && random.one_in(3);
    const Int offset = shifts ? random.between(-2, 2) : 0;
    if (!plain && !domains.empty() && random.one_in(3)) {
      const auto var = static_cast<VarId>(random.below(domains.size()));
      if (range.contains(domains[var].front() + offset) &&
          range.contains(domains[var].back() + offset)) {
        const bool hidden = shapes == Shapes::any && offset == 0 && random.one_in(4);
        return {hidden ? Kind::forgetful : Kind::variable, var, 0, offset};
      }
    }
    switch (plain || shapes != Shapes::any ? 0 : random.between(0, 5)) {
      case 1: return {Kind::negation, draw_variable(random, -range.hi, -range.lo)};
      case 2: return {Kind::forgetful, draw_variable(random, range.lo, range.hi)};
      case 3: {
        const Int spread = std::min<Int>(2, (range.hi - range.lo + 1) / 2);
        const VarId x = draw_variable(random, range.lo, range.hi - spread);
        return {Kind::sum, x, draw_variable(random, 0, spread)};
      }
      default: break;
    }
    return {Kind::variable, draw_variable(random, range.lo - offset, range.hi - offset), 0, offset};
  }
};

}  // namespace viewc::testing
