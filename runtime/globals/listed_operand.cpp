#include "runtime/globals/listed_operand.hpp"

namespace viewc::globals {

ListedOperand::ListedOperand(Space& space, Operand operand, std::vector<Int> values)
    : operand_(operand) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  for (const Int value : values) {
    if (blocks_.empty() || value - blocks_.back().base >= mask_bits) {
      blocks_.push_back({value, 0, blocks_.empty() ? 0 : slot_count()});
    }
    blocks_.back().listed |= bit_at(value - blocks_.back().base);
  }
  if (!operand.is_variable()) return;
  bool possible = operand.narrow(space, values.front(), values.back());
  for (std::size_t i = 1; possible && i < values.size(); ++i) {
    possible = operand.remove_range(space, values[i - 1] + 1, values[i] - 1);
  }
  if (!possible) space.fail();
  is_one_mask_ = blocks_.size() == 1;
}

ListedOperand::Place ListedOperand::place_of(Int listed_value) const {
  const auto starts_by = [&](const Block& block) { return block.base <= listed_value; };
  const auto block = std::partition_point(blocks_.begin(), blocks_.end(), starts_by) - 1;
  return {static_cast<Index>(block - blocks_.begin()),
          static_cast<Index>(listed_value - block->base)};
}

void ListedOperand::read_blocks(Store& store) {
  const Range range = operand_.bounds(store);
  for (Block& block : blocks_) {
    const bool in_range = block.base <= range.hi && range.lo - block.base < mask_bits;
    block.present = in_range ? values_at(store, operand_, block.base) & block.listed : 0;
  }
}

bool ListedOperand::prune_blocks(Store& store) const {
  const Block* first = blocks_.data();
  const Block* last = &blocks_.back();
  while (first != last && first->kept == 0) ++first;
  while (first != last && last->kept == 0) --last;
  if (first->kept == 0 || !operand_.narrow(store, first->base + lowest_bit(first->kept),
                                           last->base + highest_bit(last->kept))) {
    return false;
  }
  for (const Block* block = first; block <= last; ++block) {
    if (operand_.is_variable() && block->kept == block->present) continue;
    if (!operand_.remove(store, block->base, ~block->kept)) return false;
  }
  return true;
}

}  // namespace viewc::globals
