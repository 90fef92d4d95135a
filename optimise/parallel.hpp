#pragma once

#include <cstddef>
#include <functional>

namespace steelpost::optimise {

// Calls `work` once for each index below `count`, on all cores. A call may write only what belongs to its index, so the
// result does not depend on the cores. Called from within such a call, it uses the cores that are idle.
void for_each_index(std::size_t count, const std::function<void(std::size_t)>& work);

}  // namespace steelpost::optimise
