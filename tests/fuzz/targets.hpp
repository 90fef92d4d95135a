#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// Each target takes any bytes, and gives the first promise that was broken, or nothing. None opens a file.
namespace steelpost::fuzz {

// An order, and then the files that it names, each after a line that is a form feed and its name.
std::string try_order(std::string_view input);
std::string try_control(std::string_view input);
std::string try_stock(std::string_view input);
std::string try_plant(std::string_view input);
std::string try_job(std::string_view input);
// A script of what befalls a host, a controller and the line between them.
std::string try_link(std::string_view input);

// Changes a byte of one block's program, and has `try_job` start at that block. False where the bytes are no job.
bool change_block(std::span<std::uint8_t> bytes, unsigned seed);

// What the link's host feeds: three small bars.
const std::vector<std::uint8_t>& small_job();

struct Target {
  std::string_view name;  // also of its folder in inputs/
  std::string (*run)(std::string_view input);
};

// A format is told by its content, so the orders' targets differ only in their seeds.
inline constexpr std::array kTargets{
    Target{"job", try_job},         Target{"link", try_link},   Target{"pxml", try_order},
    Target{"control", try_control}, Target{"bvbs", try_order},  Target{"unitechnik", try_order},
    Target{"nc", try_order},        Target{"xnc", try_order},   Target{"xas", try_order},
    Target{"pss", try_order},       Target{"stock", try_stock}, Target{"plant", try_plant},
};

}  // namespace steelpost::fuzz
