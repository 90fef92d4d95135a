#pragma once

#include "kernel/control/signals.hpp"

namespace steelpost::firmware {

// The machine's wires, as the Linux loop sees them. No function may wait or allocate.
class Io {
 public:
  Io() = default;
  Io(const Io&) = delete;
  Io& operator=(const Io&) = delete;
  virtual ~Io() = default;

  virtual kernel::Inputs read() = 0;
  virtual void write(const kernel::Outputs& outputs) = 0;
  // What the outputs held before this program started.
  [[nodiscard]] virtual kernel::OutputValues found() const { return {}; }
};

}  // namespace steelpost::firmware
