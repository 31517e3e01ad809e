// Memory that is handed out in order and freed all at once, so that propagators built one after
// another lie side by side.
#pragma once

#include <cstddef>
#include <memory_resource>
#include <new>
#include <type_traits>
#include <utility>
#include <vector>

namespace viewc {

class Arena {
 public:
  Arena() = default;
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena() { clear(); }

  void* allocate(std::size_t bytes, std::size_t alignment) {
    return memory_.allocate(bytes == 0 ? 1 : bytes, alignment);
  }

  template <class T, class... Arguments>
  T& make(Arguments&&... arguments) {
    T* object = new (allocate(sizeof(T), alignof(T))) T{std::forward<Arguments>(arguments)...};
    if constexpr (!std::is_trivially_destructible_v<T>) {
      owned_.push_back({object, [](void* owned) { static_cast<T*>(owned)->~T(); }});
    }
    return *object;
  }

  void clear() {
    for (; !owned_.empty(); owned_.pop_back()) owned_.back().destroy(owned_.back().object);
    memory_.release();
  }

 private:
  struct Owned {
    void* object;
    void (*destroy)(void*);
  };

  std::pmr::monotonic_buffer_resource memory_;
  std::vector<Owned> owned_;
};

}  // namespace viewc
