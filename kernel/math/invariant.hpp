#pragma once

namespace steelpost::kernel {

// For bugs, never for input. It stays on in every build, and needs no library.
constexpr void invariant(bool holds) {
  if (!holds) __builtin_trap();
}

}  // namespace steelpost::kernel
