#include "runtime/views/precompiled.hpp"
#include "templates/lanes/linear_lanes.hpp"
#include "templates/lanes/product_lanes.hpp"

namespace viewc {
namespace {

template <class Block>
Precompiled stock_block() {
  return Precompiled::of<Block>(constraint_kernel<Block>());
}

template <class Lane, int Count>
Precompiled stock_block_with(int factors) {
  return factors == 1   ? stock_block<LinearLanes<Lane, Count>>()
         : factors == 2 ? stock_block<ProductLanes<Lane, Count, 2>>()
                        : stock_block<ProductLanes<Lane, Count, 3>>();
}

}  // namespace

Precompiled stock_lanes(BlockType type) {
  if (type.lane_bits == 16) {
    return type.lane_count == 16 ? stock_block_with<Int16, 16>(type.factors)
                                 : stock_block_with<Int16, 32>(type.factors);
  }
  return type.lane_count == 8 ? stock_block_with<Int32, 8>(type.factors)
                              : stock_block_with<Int32, 16>(type.factors);
}

}  // namespace viewc
