#pragma once

#include <functional>
#include <thread>

#include "app/station/base/site.hpp"
#include "app/station/floor/board.hpp"

namespace steelpost::station::shop {

// The thread that keeps the link to one machine's controller, or that simulates the machine.
class Runner {
 public:
  Runner(Site& site, const Identity& identity, Board& board, std::function<void()> wake_clerk);
  // A linked controller loses its host, and so holds at its next restart point.
  ~Runner();

 private:
  class Loop;

  Board& board_;
  bool stops_ = false;  // under the board's lock
  std::thread thread_;
};

}  // namespace steelpost::station::shop
