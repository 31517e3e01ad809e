// The integer types and the arithmetic that views share. Like every header under templates/, this
// one includes no standard header: parsing those would take longer than compiling a model.
#pragma once

namespace viewc {

using Int32 = __INT32_TYPE__;
using Int = __INT64_TYPE__;
using Wide = __int128;
using Index = __UINT32_TYPE__;
using VarId = Index;

/// Variables range within ±max_value, so the distance between two values fits in an Int.
inline constexpr Int max_value = (Int{1} << 62) - 1;

/// A closed interval; empty when hi < lo.
template <class N>
struct Interval {
  N lo;
  N hi;

  constexpr bool fixed() const { return lo == hi; }
  constexpr bool empty() const { return hi < lo; }
  constexpr bool contains(N value) const { return lo <= value && value <= hi; }
  friend constexpr bool operator==(Interval a, Interval b) { return a.lo == b.lo && a.hi == b.hi; }
};

using Range = Interval<Int>;

template <class N>
constexpr N lesser(N a, N b) {
  return b < a ? b : a;
}

template <class N>
constexpr N greater(N a, N b) {
  return a < b ? b : a;
}

template <class N>
constexpr N magnitude(N a) {
  return a < 0 ? -a : a;
}

template <class N>
constexpr N floor_div(N a, N b) {
  return a / b - static_cast<N>(a % b != 0 && (a < 0) != (b < 0));
}

template <class N>
constexpr N ceil_div(N a, N b) {
  return a / b + static_cast<N>(a % b != 0 && (a < 0) == (b < 0));
}

}  // namespace viewc
