// How many failures each run may have before search restarts.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "runtime/search/strategy.hpp"

namespace viewc {

/// More failures than any search will see; it leaves room to add a count to it.
inline constexpr std::uint64_t never_restart = std::uint64_t{1} << 62;

class RestartSchedule {
 public:
  explicit RestartSchedule(Restarts restarts) : restarts_(restarts) {}

  /// Whether some run will be long enough to finish any search.
  bool unbounded() const {
    return restarts_.kind != Restarts::Kind::constant &&
           (restarts_.kind != Restarts::Kind::geometric || restarts_.base > 1);
  }

  void advance() { ++run_; }

  /// At least 1, even after `doublings`.
  std::uint64_t cutoff(int doublings = 0) const {
    const double failures = std::max(1.0, factor() * static_cast<double>(restarts_.scale));
    const double stretched = std::ldexp(failures, doublings);
    return restarts_.kind == Restarts::Kind::none || stretched >= never_restart
               ? never_restart
               : static_cast<std::uint64_t>(stretched);
  }

 private:
  /// 1, 1, 2, 1, 1, 2, 4, ... (Luby, Sinclair and Zuckerman, 1993), from position 1.
  static std::uint64_t luby(std::uint64_t position) {
    while (!std::has_single_bit(position + 1)) position -= std::bit_floor(position) - 1;
    return (position + 1) / 2;
  }

  double factor() const {
    switch (restarts_.kind) {
      case Restarts::Kind::linear: return static_cast<double>(run_);
      case Restarts::Kind::geometric: return std::pow(restarts_.base, run_ - 1);
      case Restarts::Kind::luby: return static_cast<double>(luby(run_));
      default: return 1;
    }
  }

  Restarts restarts_;
  std::uint64_t run_ = 1;
};

}  // namespace viewc
