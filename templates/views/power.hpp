// x to the power y, saturating. A negative exponent gives 1 / pow(x, -y), and 0 when x is.
#pragma once

#include "templates/views/bisect.hpp"
#include "templates/views/saturation.hpp"

namespace viewc {

struct Exponential {
  /// The extremes lie at the ends of either range, at a change of sign, or one exponent further in.
  template <class N>
  static constexpr Interval<N> image(Interval<N> x, Interval<N> y) {
    const N bases[] = {x.lo, x.hi, -1, 0, 1};
    const N exponents[] = {y.lo, y.hi, y.lo + 1, y.hi - 1, -1, 0, 1};
    Interval<N> hull{largest<N>, -largest<N>};
    for (const N exponent : exponents) {
      if (!y.contains(exponent)) continue;
      for (const N base : bases) {
        if (!x.contains(base)) continue;
        const auto value = static_cast<N>(at(base, exponent));
        hull = {lesser(hull.lo, value), greater(hull.hi, value)};
      }
      if (y.fixed()) break;
    }
    return hull;
  }

 private:
  static constexpr Wide at(Wide base, Wide exponent) {
    if (exponent == 0) return 1;
    const Wide sign = base < 0 && (exponent & 1) != 0 ? -1 : 1;
    if (magnitude(base) == 1) return sign;
    if (base == 0 || exponent < 0) return 0;
    Wide result = 1;
    for (; exponent > 0 && result < saturation_limit; --exponent) {
      result = clamped_product(result, magnitude(base));
    }
    return sign * result;
  }
};

template <class X, class Y>
using Power = Bisected<Exponential, X, Y>;

}  // namespace viewc
