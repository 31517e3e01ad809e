// SplitMix64 (Steele, Lea and Flood, 2014). Unlike the standard distributions, it gives the same
// numbers with every library.
#pragma once

#include <cstdint>

#include "templates/core/integers.hpp"

namespace viewc {

class SearchRandom {
 public:
  explicit SearchRandom(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
  }

  /// One of 0 to `count` - 1.
  Int below(Int count) { return static_cast<Int>(Wide{next()} * count >> 64); }

  bool chance(double probability) {
    return static_cast<double>(next() >> 11) * 0x1p-53 < probability;
  }

 private:
  std::uint64_t state_;
};

}  // namespace viewc
