#pragma once

#include <algorithm>
#include <span>

namespace steelpost::kernel {

// Heap sort needs neither recursion nor memory. `before` must break every tie, or targets could disagree.
template <typename Value, typename Before>
void sort_totally(std::span<Value> values, Before before) {
  std::make_heap(values.begin(), values.end(), before);
  std::sort_heap(values.begin(), values.end(), before);
}

}  // namespace steelpost::kernel
