// The items that a propagator still has to look at. Retired items move behind the live ones, so
// backtracking restores one count (Briggs and Torczon's sparse set). The order is not restored.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "templates/core/store.hpp"

namespace viewc {

template <class Item>
class ShrinkingList {
 public:
  ShrinkingList() = default;
  explicit ShrinkingList(std::vector<Item> items)
      : items_(std::move(items)), live_(items_.size()) {}

  std::size_t size() const { return live_; }
  bool empty() const { return live_ == 0; }
  Item& operator[](std::size_t position) { return items_[position]; }
  /// The live items, which may be reordered.
  Item* begin() { return items_.data(); }
  Item* end() { return items_.data() + live_; }

  /// Asks once about each live item. Those that stay keep their order.
  template <class Predicate>
  void retire_if(Store& store, Predicate is_done) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < live_; ++i) {
      if (is_done(items_[i])) continue;
      if (kept != i) std::swap(items_[kept], items_[i]);
      ++kept;
    }
    if (kept != live_) store.set_trailed(live_, kept);
  }

 private:
  std::vector<Item> items_;
  std::size_t live_ = 0;
};

/// The addresses of `items`, for a list of items that are large or have trailed members.
template <class Item>
std::vector<Item*> addresses_of(std::vector<Item>& items) {
  std::vector<Item*> addresses;
  addresses.reserve(items.size());
  for (Item& item : items) addresses.push_back(&item);
  return addresses;
}

}  // namespace viewc
