#pragma once

#include <cstdint>

namespace viewc {

/// The least that a constraint's propagation must reach; `automatic` leaves it to the compiler.
enum class Consistency : std::uint8_t { automatic, value, bounds, domain };

}  // namespace viewc
