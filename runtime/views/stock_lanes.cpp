#include "runtime/views/precompiled.hpp"
#include "templates/lanes/linear_lanes.hpp"
#include "templates/lanes/product_lanes.hpp"

namespace viewc {

Precompiled stock_lanes(std::string_view name) {
#define VIEWC_LANES(...) \
  if (name == #__VA_ARGS__) return Precompiled::of<__VA_ARGS__>(constraint_kernel<__VA_ARGS__>())
  VIEWC_LANES(LinearLanes<Int16, 16>);
  VIEWC_LANES(LinearLanes<Int16, 32>);
  VIEWC_LANES(LinearLanes<Int32, 8>);
  VIEWC_LANES(LinearLanes<Int32, 16>);
  VIEWC_LANES(ProductLanes<Int16, 16, 2>);
  VIEWC_LANES(ProductLanes<Int16, 16, 3>);
  VIEWC_LANES(ProductLanes<Int16, 32, 2>);
  VIEWC_LANES(ProductLanes<Int16, 32, 3>);
  VIEWC_LANES(ProductLanes<Int32, 8, 2>);
  VIEWC_LANES(ProductLanes<Int32, 8, 3>);
  VIEWC_LANES(ProductLanes<Int32, 16, 2>);
  VIEWC_LANES(ProductLanes<Int32, 16, 3>);
#undef VIEWC_LANES
  return {};
}

}  // namespace viewc
