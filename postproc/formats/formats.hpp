#pragma once

#include "postproc/order/order.hpp"

namespace steelpost::postproc {

// No length or coordinate in an order is larger.
inline constexpr double kFarthestMm = 1e6;

struct SourceText {
  std::string name;
  std::string text;  // UTF-8; a reader may write over it
};

enum class ReadOutcome : std::uint8_t { read, empty, foreign };

// Tells the format from the content, and adds the file's items and findings. An empty or foreign file adds nothing:
// whether that is an error depends on how it was named.
ReadOutcome read_order(const std::string& name, std::string bytes, Order& order);

}  // namespace steelpost::postproc
