#include "compiler/tiering/batches.hpp"

#include <algorithm>
#include <numeric>

namespace viewc {
namespace {

// Bounds Clang's memory, and the work that goes on after an interruption.
constexpr std::size_t max_batch_shapes = 32;
constexpr std::size_t max_hot_batch_shapes = 6;

// A shape matters if it does this share of the work, or has taken this long.
constexpr double hot_share = 0.01;
constexpr double hot_seconds = 0.01;

// A shape this many times cooler than the hottest must not hold it up.
constexpr std::uint64_t hot_batch_spread = 8;

}  // namespace

std::vector<std::vector<ShapeId>> split_into_batches(std::span<const ShapeId> shapes,
                                                     std::size_t cores) {
  const std::size_t per_round = cores * max_batch_shapes;
  const std::size_t rounds = (shapes.size() + per_round - 1) / per_round;
  std::vector<std::vector<ShapeId>> batches(std::min(rounds * cores, shapes.size()));
  for (std::size_t i = 0; i < shapes.size(); ++i) batches[i % batches.size()].push_back(shapes[i]);
  return batches;
}

std::vector<ShapeId> next_hot_batch(std::span<const std::uint64_t> heat,
                                    const std::vector<bool>& installed, double search_seconds) {
  const double total = std::accumulate(heat.begin(), heat.end(), 0.0);
  std::vector<ShapeId> batch;
  for (ShapeId shape = 0; shape < heat.size(); ++shape) {
    if (installed[shape] || heat[shape] == 0) continue;
    const double share = static_cast<double>(heat[shape]) / total;
    if (share >= hot_share || share * search_seconds >= hot_seconds) batch.push_back(shape);
  }
  std::sort(batch.begin(), batch.end(), [&](ShapeId a, ShapeId b) { return heat[a] > heat[b]; });
  batch.resize(std::min(batch.size(), max_hot_batch_shapes));
  while (!batch.empty() && heat[batch.back()] < heat[batch.front()] / hot_batch_spread) {
    batch.pop_back();
  }
  return batch;
}

}  // namespace viewc
