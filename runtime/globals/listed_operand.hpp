// An operand that must take one of a list of values, such as a column of a table. The values are
// grouped in blocks of one window each, so the gaps between them cost nothing.
#pragma once

#include "runtime/globals/operand_tools.hpp"

namespace viewc::globals {

class ListedOperand {
 public:
  struct Block {
    Int base;
    Mask listed;
    Index first_slot;  ///< The value base + i has the slot first_slot + i, for arrays by value.
    Mask present = 0;  ///< Set by `read`.
    Mask kept = 0;     ///< Set by the caller before `prune`.
  };
  struct Place {
    Index block;
    Index bit;
  };

  /// Takes at least one value, all within ±max_value. Fails the space if the operand has none.
  ListedOperand(Space& space, Operand operand, std::vector<Int> values);

  const Operand& operand() const { return operand_; }
  std::span<Block> blocks() { return blocks_; }
  Index slot_count() const {
    return blocks_.back().first_slot + highest_bit(blocks_.back().listed) + 1;
  }
  Place place_of(Int listed_value) const;
  Index slot_of(Int listed_value) const {
    const Place place = place_of(listed_value);
    return blocks_[place.block].first_slot + place.bit;
  }

  /// Notes in each block the listed values that the operand still has.
  void read(Store& store) {
    if (!is_one_mask_) return read_blocks(store);
    blocks_[0].present = values_within(store, operand_, blocks_[0].base);
  }

  /// Removes the values that are not kept; every kept value was present.
  [[nodiscard]] bool prune(Store& store) const {
    if (!is_one_mask_) return prune_blocks(store);
    return keep_within(store, operand_, blocks_[0].base, blocks_[0].kept);
  }

 private:
  void read_blocks(Store& store);
  bool prune_blocks(Store& store) const;

  Operand operand_;
  std::vector<Block> blocks_;
  bool is_one_mask_ = false;
};

}  // namespace viewc::globals
