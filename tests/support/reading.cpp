#include "tests/support/reading.hpp"

#include "postproc/formats/formats.hpp"

namespace steelpost::test {

postproc::Order read_text(const std::string& text, const std::string& name) {
  postproc::Order order;
  REQUIRE(postproc::read_order(name, text, order) == postproc::ReadOutcome::read);
  return order;
}

std::string codes_of(const postproc::Order& order) {
  std::string codes;
  for (const postproc::Finding& each : order.findings) {
    if (each.severity >= postproc::Severity::warning) codes += (codes.empty() ? "" : " ") + std::string(each.code);
  }
  return codes;
}

const drivers::Bar& bar_of(const postproc::Order& order, std::size_t item) {
  REQUIRE_MESSAGE(item < order.items.size(), codes_of(order));
  const auto* bar = order.items[item].workpiece.find<drivers::Bar>();
  REQUIRE_MESSAGE(bar != nullptr, codes_of(order));
  return *bar;
}

std::string with_info(const std::string& text, const std::string& info) {
  return replaced(text, "<Order>", tag("DocInfo", info) + "<Order>");
}

std::string mode(const std::string& id, const std::string& value) {
  return tag("Mode", tag("ID", id) + tag("Val", value));
}

}  // namespace steelpost::test
