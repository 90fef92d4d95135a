#pragma once

#include "kernel/link/feeder.hpp"

namespace steelpost::hil {

// A simulated machine makes no real piece, so its count need not outlast the program.
class MemoryJournal final : public kernel::link::Journal {
 public:
  bool write(const kernel::link::Ledger& ledger) override {
    last = ledger;
    return true;
  }

  kernel::link::Ledger last;
};

}  // namespace steelpost::hil
