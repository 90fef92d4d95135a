#pragma once

#include <cstdint>

// The mps2-an500's CMSDK peripherals, and the core's. image.ld places them.
namespace steelpost::mps2 {

using Register = volatile std::uint32_t;

inline constexpr std::uint32_t kClockMhz = 25;

struct Timer {
  Register control, value, reload;
};

struct Uart {
  Register data, state, control, interrupts, divider;
};

struct Watchdog {
  Register load, value, control, clear;
};

struct SysTick {
  Register control, reload, value;
};

extern "C" {
extern Timer timer0;
extern Uart uart0;
extern Watchdog watchdog;
extern SysTick systick;
extern Register watchdog_lock, interrupts_enabled, reset_control;
extern volatile std::uint8_t systick_priority;

void sleep_until_interrupt();
}

}  // namespace steelpost::mps2
