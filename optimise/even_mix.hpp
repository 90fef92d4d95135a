#pragma once

#include <cstddef>
#include <cstdint>

namespace steelpost::optimise {

// Sorted by this, every stretch of a list has low, middle and high ranks in even shares: it steps by the golden ratio.
constexpr std::uint32_t even_mix_key(std::size_t rank) { return static_cast<std::uint32_t>(rank) * 0x9E3779B9U; }

}  // namespace steelpost::optimise
