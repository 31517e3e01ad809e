#include "runtime/search/nogoods.hpp"

#include <utility>

namespace viewc {

void Nogoods::reset(std::span<const Nogood> nogoods) {
  watches_.clear();
  live_.clear();
  for (const Nogood& nogood : nogoods) watches_.push_back({nogood.get(), 0});
  for (Watch& watch : watches_) live_.push_back(&watch);
  live_count_ = std::ssize(live_);
}

bool Nogoods::propagate(Space& space) {
  Int live = live_count_;
  for (Int i = live - 1; i >= 0; --i) {
    Watch& watch = *live_[i];
    const Path& path = *watch.path;
    Int next = watch.next;
    for (; next < std::ssize(path); ++next) {
      const Step& step = path[next];
      if (step.open && !step.literal.holds(space)) break;
      if (!step.open && !step.literal.impose(space)) return false;
    }
    if (next == std::ssize(path) || (!path[next].literal).holds(space)) {
      std::swap(live_[i], live_[--live]);
    } else if (next != watch.next) {
      space.set_trailed(watch.next, next);
    }
  }
  if (live != live_count_) space.set_trailed(live_count_, live);
  return true;
}

}  // namespace viewc
