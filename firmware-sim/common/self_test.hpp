#pragma once

namespace steelpost::firmware {

// Runs the kernel's expansions on fixed inputs, and prints a line for each with a hash of every bit that came out.
// A port whose lines differ from the host's has the wrong floating-point flags.
void print_self_test(void (*print)(const char* text));

}  // namespace steelpost::firmware
